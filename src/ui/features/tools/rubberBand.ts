import { faded } from "../../../drawing/paint/graphics.ts";
import { traceBox } from "../../../drawing/paint/primitives.ts";
import type { Figure } from "../../../drawing/scene/figures.ts";
import { type Box, boxAround, encloses, holds } from "../../../model/geometry/plane.ts";
import type { Id } from "../../../model/types.ts";
import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import { select, useView } from "../../shared/state/view.ts";
import type { Gesture, Pointer } from "../../shared/tools/tool.ts";

export function paintRubberBand({ context, palette, zoom }: CanvasGraphics, box: Box): void {
  context.beginPath();
  traceBox(context, box);
  context.fillStyle = faded(palette.accent, 0.07);
  context.fill();
  context.strokeStyle = palette.accent;
  context.lineWidth = 1 / zoom;
  context.stroke();
}

function isInside(box: Box, figure: Figure): boolean {
  if (figure.type === "node") return holds(box, figure.element);
  return figure.type !== "arc" && encloses(box, figure.type === "instance" ? figure.frame : figure);
}

/** Selects the nodes and notes in a rubber band. A mere click selects `clicked`, if there is one. */
export function rubberBandSelection(start: Pointer, clicked: Id | undefined): Gesture {
  const kept = start.shift ? [...useView.getState().selection] : [];
  let box = boxAround([start]);
  return {
    move(pointer) {
      box = boxAround([start, pointer]);
    },
    paint: (graphics) => paintRubberBand(graphics, box),
    release({ dragged }) {
      const caught = shownSheet()
        .search(box)
        .filter((figure) => isInside(box, figure) && !isLocked(figure.element));
      select([
        ...kept,
        ...(dragged ? caught.map(({ element }) => element.id) : clicked ? [clicked] : []),
      ]);
      return undefined;
    },
  };
}
