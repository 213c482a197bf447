// The select tool's drag gestures: moving nodes, labels and bends, and resizing notes.

import type { Figure } from "../../../drawing/scene/figures.ts";
import type { Change } from "../../../model/draft.ts";
import { moved } from "../../../model/edits/arrange.ts";
import { minus, plus } from "../../../model/geometry/plane.ts";
import { along } from "../../../model/geometry/route.ts";
import type { Arc, Note, Point } from "../../../model/types.ts";
import { editableSelection, preview } from "../../shared/canvas/scene.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import type { Gesture, Pointer } from "../../shared/tools/tool.ts";
import { paintGuides, type Snapped, snap } from "./snap.ts";

/** Shows the change that `to` gives for each position, and makes the last one. */
function dragging(label: string, to: (pointer: Pointer) => Change, onClick?: () => void): Gesture {
  return {
    move(pointer) {
      if (pointer.dragged) preview(to(pointer));
    },
    release(pointer) {
      if (pointer.dragged) edit(label, to(pointer));
      else onClick?.();
      return undefined;
    },
  };
}

/** Moves the selection so that `anchor`, a point of what was grabbed, snaps. */
export function movingSelection(start: Pointer, anchor: Point, onClick: () => void): Gesture {
  const elements = editableSelection();
  const ids = new Set(elements.map(({ id }) => id));
  let snapped: Snapped | undefined;
  const to = (pointer: Pointer): Change => {
    snapped = snap(plus(anchor, minus(pointer, start)), pointer, ids);
    return moved(currentDraft(), elements, minus(snapped, anchor));
  };
  return { ...dragging("Move", to, onClick), paint: (graphics) => paintGuides(graphics, snapped) };
}

export function movingLabel(start: Pointer, figure: Exclude<Figure, { type: "note" }>): Gesture {
  const base = figure.type === "arc" ? along(figure.route, 0.5).point : figure.element;
  const offset = minus(figure.label ?? base, base);
  return dragging("Move a label", (pointer) => {
    const { x, y } = plus(offset, minus(pointer, start));
    return { put: [{ ...figure.element, label: { x: Math.round(x), y: Math.round(y) } }] };
  });
}

/** Moves bend `index` of an arc, or makes a new one there. */
export function movingBend(arc: Arc, index: number, isNew: boolean): Gesture {
  let snapped: Snapped | undefined;
  const to = (pointer: Pointer): Change => {
    snapped = snap(pointer, pointer);
    return {
      put: [
        {
          ...arc,
          bends: (arc.bends ?? []).toSpliced(index, isNew ? 0 : 1, { x: snapped.x, y: snapped.y }),
        },
      ],
    };
  };
  return { ...dragging("Bend an arc", to), paint: (graphics) => paintGuides(graphics, snapped) };
}

export function resizingNote(note: Note): Gesture {
  return dragging("Resize a note", (pointer) => {
    const { x, y } = minus(snap(pointer, pointer), note);
    return { put: [{ ...note, width: Math.max(40, x), height: Math.max(20, y) }] };
  });
}
