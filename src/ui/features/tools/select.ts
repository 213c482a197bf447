import { MousePointer2 } from "lucide-react";
import { DETAIL } from "../../../drawing/paint/graphics.ts";
import { cellAt, stepOf } from "../../../drawing/scene/cells.ts";
import type { ArcFigure, Figure } from "../../../drawing/scene/figures.ts";
import { boxOfLabel } from "../../../drawing/scene/figures.ts";
import { type Hit, hitAt, type Terminal } from "../../../drawing/scene/hit-test.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import {
  boxAt,
  direction,
  distance,
  distanceToSegment,
  holds,
  stepFrom,
} from "../../../model/geometry/plane.ts";
import { distanceToOutline, edgePoint } from "../../../model/geometry/shapes.ts";
import type { Point } from "../../../model/types.ts";
import { useCamera } from "../../shared/canvas/camera.ts";
import { paintHandle } from "../../shared/canvas/paint/highlight.ts";
import { isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import { edit } from "../../shared/state/document.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { enter, select, useView } from "../../shared/state/view.ts";
import { editInPlace } from "../../shared/tools/inlineEditor.ts";
import type { Gesture, Pointer, Tool } from "../../shared/tools/tool.ts";
import { editBadgeAt } from "../clusters/badges.ts";
import { drawingArc, terminalAt } from "./arc.ts";
import { movingBend, movingLabel, movingSelection, resizingNote } from "./drags.ts";
import { panning } from "./hand.ts";
import { rubberBandSelection } from "./rubberBand.ts";

/** Just outside a node, a ring this many pixels wide starts an arc. */
const RING = { from: 5, to: 16 };

function soleSelected(): Figure | undefined {
  const { selection } = useView.getState();
  const figure = selection.size === 1 ? shownSheet().figure([...selection][0]) : undefined;
  return figure && !isLocked(figure.element) ? figure : undefined;
}

function handlesOf(figure: Figure | undefined): readonly Point[] {
  if (figure?.type === "note") return [{ x: figure.maxX, y: figure.maxY }];
  return figure?.type === "arc" ? (figure.element.bends ?? []) : [];
}

/** Of arcs that lie on each other, the selected one. */
function hitUnlocked(pointer: Pointer): Hit | undefined {
  const among = (accepts: (figure: Figure) => boolean): Hit | undefined =>
    hitAt(
      shownSheet(),
      pointer,
      pointer.tolerance,
      (figure) => !isLocked(figure.element) && accepts(figure),
    );
  const { selection } = useView.getState();
  const hit = among(() => true);
  if (hit?.figure.type !== "arc" || hit.part !== "body") return hit;
  return among(({ type, element }) => type === "arc" && selection.has(element.id)) ?? hit;
}

function captionAt(pointer: Pointer): Figure | undefined {
  return shownSheet()
    .search(boxAt(pointer, 0))
    .find(
      (figure) =>
        figure.type === "node" &&
        !isLocked(figure.element) &&
        figure.caption &&
        holds(boxOfLabel(figure.caption), pointer),
    );
}

/** The node whose ring the pointer is in, or the port that it is on. Labels and arcs come first. */
function arcSource(pointer: Pointer, hit: Hit | undefined): Terminal | undefined {
  const { zoom } = useCamera.getState();
  if (hit?.figure.type === "instance" && hit.terminal) return terminalAt(pointer);
  if (pointer.isTouch || zoom < DETAIL.names || (hit && hit.part !== "ground")) return undefined;
  const near = hitAt(
    shownSheet(),
    pointer,
    RING.to / zoom,
    ({ type, element }) => type === "node" && !isLocked(element),
  )?.terminal;
  return near && distanceToOutline(pointer, near.outline) >= RING.from / zoom ? near : undefined;
}

function segmentAt({ element, route }: ArcFigure, point: Point): number {
  const corners = [route[0], ...(element.bends ?? []), route[route.length - 1]];
  const gaps = corners.slice(1).map((corner, at) => distanceToSegment(point, corners[at], corner));
  return gaps.indexOf(Math.min(...gaps));
}

function pressHandle(pointer: Pointer): Gesture | "done" | undefined {
  const figure = soleSelected();
  const index = handlesOf(figure).findIndex(
    (handle) => distance(handle, pointer) <= 1.6 * pointer.tolerance,
  );
  if (index < 0 || !figure) return undefined;
  if (figure.type === "note") return resizingNote(figure.element);
  if (figure.type !== "arc") return undefined;
  if (!pointer.double) return movingBend(figure.element, index, false);
  const bends = figure.element.bends?.toSpliced(index, 1);
  edit("Remove a bend", {
    put: [withField(figure.element, "bends", bends?.length ? bends : undefined)],
  });
  return "done";
}

function open({ figure, cell, part }: Hit, field: "name" | "value"): Gesture | undefined {
  if (figure.type === "instance" && part !== "label") {
    enter([...useView.getState().entered, stepOf(figure, cell ?? cellAt(figure, 0, 0))]);
    return undefined;
  }
  select([figure.element.id]);
  showPanel("inspector");
  // The press is still to give the canvas the focus.
  return { move() {}, release: () => void editInPlace(figure.element.id, field) };
}

function pressFigure(pointer: Pointer, { figure, part }: Hit): Gesture | undefined {
  const { selection } = useView.getState();
  const { id } = figure.element;
  if (pointer.shift) {
    select(selection.has(id) ? [...selection].filter((other) => other !== id) : [...selection, id]);
    return undefined;
  }
  if (!selection.has(id) || part === "label") select([id]);
  if (part === "label" && figure.type !== "note") return movingLabel(pointer, figure);
  if (figure.type === "arc") return movingBend(figure.element, segmentAt(figure, pointer), true);
  return movingSelection(pointer, figure.element, () => select([id]));
}

export const selectTool: Tool = {
  id: "select",
  label: "Select",
  icon: MousePointer2,
  key: "V",
  press(pointer) {
    const handled = pressHandle(pointer) ?? (editBadgeAt(pointer) ? "done" : undefined);
    if (handled) return handled === "done" ? undefined : handled;
    const hit = hitUnlocked(pointer);
    const captioned = pointer.double && (!hit || hit.part === "ground") && captionAt(pointer);
    if (captioned) return open({ figure: captioned, part: "label" }, "value");
    if (hit && pointer.double) return open(hit, "name");
    const source = arcSource(pointer, hit);
    if (source) {
      // A mere click beside a node is a click on nothing, not the start of an arc.
      const drawing = drawingArc(source, pointer, false);
      return {
        ...drawing,
        release: (now) =>
          now.dragged ? drawing.release(now) : void select(hit ? [hit.figure.element.id] : []),
      };
    }
    const clicked = hit?.figure.element.id;
    if (hit && (hit.part !== "ground" || useView.getState().selection.has(hit.figure.element.id)))
      return pressFigure(pointer, hit);
    return pointer.isTouch
      ? panning(pointer, () => select(clicked ? [clicked] : []))
      : rubberBandSelection(pointer, clicked);
  },
  paint(graphics, pointer) {
    for (const handle of handlesOf(soleSelected())) paintHandle(graphics, handle, 4);
    if (!pointer || graphics.zoom < DETAIL.names) return;
    const hit = hitUnlocked(pointer);
    const source = arcSource(pointer, hit);
    const outline = (source ?? hit?.terminal)?.outline;
    if (!outline) return;
    const edge = edgePoint(
      outline,
      outline,
      distance(outline, pointer) > 1 ? pointer : { x: outline.x + 1, y: outline.y },
    );
    paintHandle(
      graphics,
      stepFrom(edge, direction(outline, edge), (RING.from + RING.to) / 2 / graphics.zoom),
      4,
      source !== undefined,
    );
  },
};
