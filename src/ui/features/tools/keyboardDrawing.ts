import { hitAt } from "../../../drawing/scene/hit-test.ts";
import { type NodeKind, newNode } from "../../../model/edits/drawing.ts";
import { centreOf } from "../../../model/geometry/plane.ts";
import { onGrid } from "../../../model/geometry/shapes.ts";
import type { Arc, Place, Point, Transition } from "../../../model/types.ts";
import { useCamera, viewOf } from "../../shared/canvas/camera.ts";
import { editableSelection, shownSheet } from "../../shared/canvas/scene.ts";
import { edit } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet, reveal, select } from "../../shared/state/view.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { arcBetween, withColours } from "./arcBetween.ts";

// What the tools do on Enter, for drawing without a pointer.

const STEP = 120;

type Node = Place | Transition;

/** In the order in which they were selected. */
export function selectedNodes(): Node[] {
  return editableSelection().filter((each) => each.type === "place" || each.type === "transition");
}

export function middleOfView(): Point {
  return onGrid(centreOf(viewOf(useCamera.getState())));
}

function arcFrom(tail: Node, head: Node, inhibits = false): Arc {
  return arcBetween({ path: tail.id, node: tail }, { path: head.id, node: head }, inhibits, []);
}

/** Beside the selected node, with an arc from it if their kinds allow; else in the middle of the view. */
export function addNode(kind: NodeKind): void {
  const last = selectedNodes().at(-1);
  let at = last ? { x: last.x + STEP, y: last.y } : middleOfView();
  while (hitAt(shownSheet(), at, STEP / 4, ({ type }) => type === "node"))
    at = { ...at, y: at.y + STEP };
  const node = newNode(nameIndex(), currentSheet(), kind, at);
  const arcs = last && last.type !== node.type ? [arcFrom(last, node)] : [];
  edit(`Draw ${node.name}`, withColours(node, ...arcs));
  reveal([node.id]);
}

export function connectSelection(inhibits: boolean): void {
  const [tail, head, third] = selectedNodes();
  if (!head || third || tail.type === head.type) {
    notify({
      message:
        "Select a place and a transition, the arc's tail first. The Outline tab has a box for each.",
    });
    return;
  }
  const arc = arcFrom(tail, head, inhibits);
  edit("Draw an arc", withColours(arc));
  select([arc.id]);
}
