// The tools that add places, transitions, tokens and notes.

import { CircleDot, type LucideIcon, StickyNote } from "lucide-react";
import { NODE_WIDTH } from "../../../drawing/paint/net.ts";
import { paintNode, setInk } from "../../../drawing/paint/primitives.ts";
import { hitAt } from "../../../drawing/scene/hit-test.ts";
import { blankNode, type NodeKind, newNode, onSheet } from "../../../model/edits/drawing.ts";
import { holdingOf, withHolding } from "../../../model/edits/properties/nodes.ts";
import { boxAround, heightOf, widthOf } from "../../../model/geometry/plane.ts";
import { outlineOf } from "../../../model/geometry/shapes.ts";
import type { Place, Point } from "../../../model/types.ts";
import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet, select } from "../../shared/state/view.ts";
import { editInPlace } from "../../shared/tools/inlineEditor.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import type { Gesture, Pointer, Tool } from "../../shared/tools/tool.ts";
import { notify } from "../../shared/widgets/notices.ts";
import * as icons from "./icons.ts";
import { addNode, middleOfView, selectedNodes } from "./keyboardDrawing.ts";
import { paintRubberBand } from "./rubberBand.ts";
import { paintGuides, snap } from "./snap.ts";

export function paintNodePreview(graphics: CanvasGraphics, kind: NodeKind, at: Point): void {
  const node = blankNode(kind, at);
  graphics.context.globalAlpha = 0.45;
  setInk(graphics, NODE_WIDTH);
  paintNode(graphics, node, outlineOf(node));
  graphics.context.globalAlpha = 1;
}

/** A gesture that is no more than its last click. */
function clicking(onClick: (pointer: Pointer) => void): Gesture {
  return {
    move() {},
    release(pointer) {
      onClick(pointer);
      return undefined;
    },
  };
}

function nodeTool(kind: NodeKind, label: string, icon: LucideIcon, key: string): Tool {
  const taken = (pointer: Pointer): string | undefined =>
    hitAt(shownSheet(), snap(pointer, pointer), 12, ({ type }) => type === "node")?.terminal?.path;
  return {
    id: kind,
    label,
    icon,
    key,
    cursor: "crosshair",
    hint: "Click to place one, or press Enter. Escape goes back to selecting.",
    touchHint: "Tap to place one.",
    byKeyboard: () => addNode(kind),
    press: () =>
      clicking((pointer) => {
        const under = taken(pointer);
        const node = under
          ? undefined
          : newNode(nameIndex(), currentSheet(), kind, snap(pointer, pointer));
        if (node) edit(`Draw ${node.name}`, { put: [node] });
        select([node?.id ?? under ?? ""]);
      }),
    paint(graphics, pointer) {
      if (!pointer || taken(pointer)) return;
      paintGuides(graphics, snap(pointer, pointer));
      paintNodePreview(graphics, kind, snap(pointer, pointer));
    },
  };
}

export const NODE_TOOLS: readonly Tool[] = [
  nodeTool("place", "Place", icons.PlaceIcon, "P"),
  nodeTool("queueing", "Queueing place", icons.QueueingIcon, "Q"),
  nodeTool("immediate", "Immediate transition", icons.ImmediateIcon, "I"),
  nodeTool("exponential", "Exponential transition", icons.ExponentialIcon, "T"),
  nodeTool("deterministic", "Deterministic transition", icons.DeterministicIcon, "D"),
  nodeTool("three-phase", "Three-phase transition", icons.ThreePhaseIcon, "F"),
];

function addToken(place: Place, by: number): void {
  const holding = holdingOf(place, place.tokens[0]?.colour);
  select([place.id]);
  if (!/^\d+$/.test(holding.initial)) {
    notify({
      message: `The tokens of ${place.name} are given as ${holding.initial}. Change that in the inspector.`,
    });
    return;
  }
  const initial = String(Math.max(0, Number(holding.initial) + by));
  if (initial !== holding.initial)
    edit(`Tokens of ${place.name}`, { put: [withHolding(place, { ...holding, initial })] });
}

export const tokenTool: Tool = {
  id: "token",
  label: "Token",
  icon: CircleDot,
  key: "K",
  cursor: "pointer",
  hint: "Click a place to add a token, with Shift to take one away.",
  touchHint: "Tap a place to add a token.",
  byKeyboard() {
    const node = selectedNodes().at(-1);
    if (node?.type === "place") addToken(node, 1);
  },
  press: () =>
    clicking((pointer) => {
      const place = hitAt(shownSheet(), pointer, pointer.tolerance)?.figure.element;
      if (place?.type === "place" && !isLocked(place)) addToken(place, pointer.shift ? -1 : 1);
    }),
};

const NOTE_SIZE = { width: 180, height: 60 };

function addNote(corner: Point, size: typeof NOTE_SIZE): void {
  const id = currentDraft().freshId();
  edit("Add a note", {
    put: [{ type: "note", id, ...onSheet(currentSheet()), ...corner, ...size, text: "Note" }],
  });
  select([id]);
  chooseTool("select");
  showPanel("inspector");
  editInPlace(id);
}

export const noteTool: Tool = {
  id: "note",
  label: "Note",
  icon: StickyNote,
  key: "N",
  cursor: "crosshair",
  hint: "Click, or drag out a box.",
  touchHint: "Tap, or drag out a box.",
  byKeyboard: () => addNote(middleOfView(), NOTE_SIZE),
  press(start) {
    const from = snap(start, start);
    let to = from;
    return {
      move(pointer) {
        to = snap(pointer, pointer);
      },
      paint: (graphics) => paintRubberBand(graphics, boxAround([from, to])),
      release({ dragged }) {
        const box = boxAround([from, to]);
        const size = dragged
          ? { width: Math.max(40, widthOf(box)), height: Math.max(30, heightOf(box)) }
          : NOTE_SIZE;
        addNote({ x: box.minX, y: box.minY }, size);
        return undefined;
      },
    };
  },
};
