import { MoveUpRight } from "lucide-react";
import { ARC_WIDTH } from "../../../drawing/paint/net.ts";
import { paintArc, setInk } from "../../../drawing/paint/primitives.ts";
import { hitAt, type Terminal } from "../../../drawing/scene/hit-test.ts";
import { inEveryCell } from "../../../drawing/scene/visible.ts";
import { type NodeKind, newNode } from "../../../model/edits/drawing.ts";
import { between, distance } from "../../../model/geometry/plane.ts";
import { routeOf } from "../../../model/geometry/route.ts";
import { circleAt, onGrid } from "../../../model/geometry/shapes.ts";
import type { Point } from "../../../model/types.ts";
import { paintHalo } from "../../shared/canvas/paint/highlight.ts";
import { isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import { edit } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet, select } from "../../shared/state/view.ts";
import type { Gesture, Pointer, Tool } from "../../shared/tools/tool.ts";
import { type ArcEnd, arcBetween, withColours } from "./arcBetween.ts";
import { InhibitorIcon } from "./icons.ts";
import { connectSelection } from "./keyboardDrawing.ts";
import { paintNodePreview } from "./nodes.ts";
import { paintGuides, snap } from "./snap.ts";

/** An arc that ends nearer than this to its start, on nothing, makes no node. */
const LEAST_LENGTH = 36;

/** With Shift held, a port of an array stands for that port of every cell. */
export function terminalAt(pointer: Pointer, tolerance = pointer.tolerance): Terminal | undefined {
  const terminal = hitAt(
    shownSheet(),
    pointer,
    tolerance,
    ({ element }) => !isLocked(element),
  )?.terminal;
  return terminal && pointer.shift ? { ...terminal, path: inEveryCell(terminal.path) } : terminal;
}

function otherKind({ node }: ArcEnd): NodeKind {
  if (node.type === "transition") return "place";
  return node.queueing ? "immediate" : "exponential";
}

/**
 * Dragging ends the arc where it is let go. After a click, each further click adds a bend until one
 * hits a node. An arc never joins two of a kind: the missing node is made, at its end or between.
 */
export function drawingArc(from: Terminal, start: Pointer, inhibits: boolean): Gesture {
  const bends: Point[] = [];
  let pointer = start;
  let isClicking = false;
  const target = (): Terminal | undefined => {
    const found = terminalAt(pointer, pointer.tolerance + 4);
    return found?.path === from.path || (inhibits && found?.node.type === from.node.type)
      ? undefined
      : found;
  };
  const middle = (to: Terminal): Point => bends.at(-1) ?? onGrid(between(from.outline, to.outline));

  function end(to: Terminal | undefined): void {
    if (to && to.node.type !== from.node.type) {
      const arc = arcBetween(from, to, inhibits, bends);
      edit("Draw an arc", withColours(arc));
      select([arc.id]);
      return;
    }
    const node = newNode(
      nameIndex(),
      currentSheet(),
      otherKind(from),
      to ? middle(to) : snap(pointer, pointer),
    );
    const made = { path: node.id, node };
    const arcs = [
      arcBetween(from, made, inhibits, to ? bends.slice(0, -1) : bends),
      ...(to ? [arcBetween(made, to, false, [])] : []),
    ];
    edit(`Draw ${node.name}`, withColours(node, ...arcs));
    select([node.id]);
  }

  return {
    move(now) {
      pointer = now;
    },
    release(now) {
      pointer = now;
      const to = target();
      const isNear = distance(now, from.outline) < LEAST_LENGTH;
      if (to || (!isNear && (!isClicking || now.double))) {
        if (now.double && !to) bends.pop();
        end(to);
        return undefined;
      }
      if (isNear && (isClicking || now.dragged)) return undefined;
      const { x, y } = snap(now, now);
      if (isClicking) bends.push({ x, y });
      isClicking = true;
      return "more";
    },
    paint(graphics) {
      const to = target();
      const free = snap(pointer, pointer);
      if (!to && distance(pointer, from.outline) < LEAST_LENGTH) return;
      if (to) paintHalo(graphics, to.outline, graphics.palette.accent);
      else paintGuides(graphics, free);
      setInk(graphics, ARC_WIDTH, graphics.palette.accent);
      paintArc(
        graphics,
        routeOf(from.outline, to?.outline ?? circleAt(free, isClicking ? 1 : 14), { bends }),
        inhibits ? "inhibitor" : "input",
      );
      if (to ? to.node.type === from.node.type : !isClicking)
        paintNodePreview(graphics, otherKind(from), to ? middle(to) : free);
    },
  };
}

function connecting(
  inhibits: boolean,
): Pick<Tool, "cursor" | "hint" | "touchHint" | "byKeyboard" | "press" | "paint"> {
  return {
    cursor: "crosshair",
    hint: "Drag from a node to another, or to empty space for a new one. Click instead to add bends.",
    touchHint: "Drag from a node to another, or to empty space for a new one.",
    byKeyboard: () => connectSelection(inhibits),
    press(pointer) {
      const from = terminalAt(pointer);
      return from && drawingArc(from, pointer, inhibits);
    },
    paint(graphics, pointer) {
      const from = pointer && terminalAt(pointer);
      if (from) paintHalo(graphics, from.outline, graphics.palette.accent);
    },
  };
}

export const arcTool: Tool = {
  id: "arc",
  label: "Arc",
  icon: MoveUpRight,
  key: "A",
  ...connecting(false),
};
export const inhibitorTool: Tool = {
  id: "inhibitor",
  label: "Inhibitor arc",
  icon: InhibitorIcon,
  key: "O",
  ...connecting(true),
};
