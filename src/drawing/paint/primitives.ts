// Paints single shapes: a node, an arc, a label or a tag.

import { type Box, direction, heightOf, stepFrom, widthOf } from "../../model/geometry/plane.ts";
import type { Route } from "../../model/geometry/route.ts";
import type { Outline } from "../../model/geometry/shapes.ts";
import type { ArcKind, Place, Point, Transition } from "../../model/types.ts";
import type { Label } from "../scene/figures.ts";
import { type Context2D, DETAIL, faded, type Graphics } from "./graphics.ts";

const ARROW_LENGTH = 9;
const ARROW_HALF_WIDTH = 3.4;
const INHIBITOR_RADIUS = 3.8;

export function traceCircle(context: Context2D, { x, y }: Point, radius: number): void {
  context.moveTo(x + radius, y);
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

export function traceLine(context: Context2D, points: readonly Point[]): void {
  context.moveTo(points[0].x, points[0].y);
  for (let at = 1; at < points.length; at++) context.lineTo(points[at].x, points[at].y);
}

export function traceBox(context: Context2D, box: Box, radius = 0): void {
  context.roundRect(box.minX, box.minY, widthOf(box), heightOf(box), radius);
}

/** Runs `trace` with the origin at the outline's centre and the axes along its sides. */
function inFrameOf(
  context: Context2D,
  { x, y, rotation }: Outline,
  trace: (x: number, y: number) => void,
): void {
  if (rotation === 0) {
    trace(x, y);
    return;
  }
  context.save();
  context.translate(x, y);
  context.rotate((rotation * Math.PI) / 180);
  trace(0, 0);
  context.restore();
}

export function traceOutline(context: Context2D, outline: Outline, margin = 0): void {
  const [across, down] = [outline.halfWidth + margin, outline.halfHeight + margin];
  if (outline.round) traceCircle(context, outline, across);
  else {
    inFrameOf(context, outline, (x, y) => {
      if (margin > 0) context.roundRect(x - across, y - down, 2 * across, 2 * down, margin);
      else context.rect(x - across, y - down, 2 * across, 2 * down);
    });
  }
}

/** Sets the colour and width for the lines of the net. Far away they stay a pixel wide. */
export function setInk(
  { context, palette, scale }: Graphics,
  width: number,
  colour = palette.ink,
): void {
  context.strokeStyle = colour;
  context.fillStyle = colour;
  context.lineWidth = Math.max(width, 0.8 / scale);
}

function isSolid(node: Place | Transition): boolean {
  if (node.type === "place") return false;
  return node.timing.kind === "immediate" || node.timing.delay.kind === "deterministic";
}

/** A place or transition as the textbooks draw it. A three-phase transition has three stripes. */
export function paintNode(
  { context, palette }: Graphics,
  node: Place | Transition,
  outline: Outline,
): void {
  const solid = isSolid(node);
  context.beginPath();
  traceOutline(context, outline);
  context.fillStyle = solid ? palette.ink : palette.paper;
  context.fill();
  if (!solid) context.stroke();
  const isDivided = node.type === "place" ? node.queueing : node.timing.kind === "three-phase";
  if (!isDivided) return;
  const { halfWidth, halfHeight } = outline;
  context.beginPath();
  inFrameOf(context, outline, (x, y) => {
    for (const offset of outline.round ? [0] : [-0.42 * halfWidth, 0.42 * halfWidth]) {
      context.moveTo(x + offset, y - halfHeight);
      context.lineTo(x + offset, y + halfHeight);
    }
  });
  if (solid) context.strokeStyle = palette.paper;
  context.stroke();
  if (solid) context.strokeStyle = palette.ink;
}

/** In the context's current colours, with an arrowhead or the circle of an inhibitor. */
export function paintArc({ context, zoom }: Graphics, route: Route, kind: ArcKind): void {
  const tip = route[route.length - 1];
  const hasHead = zoom >= DETAIL.arrowheads;
  // The last stretch of a curve can be shorter than the arrowhead.
  const before = route.findLast(({ x, y }) => Math.abs(x - tip.x) + Math.abs(y - tip.y) > 8);
  const back = direction(tip, before ?? route[0]);
  const length = kind === "inhibitor" ? 2 * INHIBITOR_RADIUS + 0.5 : ARROW_LENGTH - 2;
  const kept = route.slice(0, route.indexOf(before ?? route[0]) + 1);
  context.beginPath();
  traceLine(context, hasHead ? [...kept, stepFrom(tip, back, length)] : route);
  if (hasHead && kind === "inhibitor") {
    traceCircle(context, stepFrom(tip, back, INHIBITOR_RADIUS + 0.5), INHIBITOR_RADIUS);
  }
  context.stroke();
  if (!hasHead || kind === "inhibitor") return;
  const base = stepFrom(tip, back, ARROW_LENGTH);
  const side = { x: -back.y, y: back.x };
  context.beginPath();
  traceLine(context, [
    tip,
    stepFrom(base, side, ARROW_HALF_WIDTH),
    stepFrom(base, side, -ARROW_HALF_WIDTH),
  ]);
  context.fill();
}

export function setFont(
  { context, palette }: Graphics,
  size: number,
  colour: string,
  weight = 400,
): void {
  context.font = `${weight} ${size}px ${palette.font}`;
  context.fillStyle = colour;
  context.textAlign = "center";
  context.textBaseline = "middle";
}

export function paintLabel({ context }: Graphics, { text, x, y, width }: Label): void {
  context.fillText(text, x, y, width);
}

/** Runs `paint` with the origin moved. */
export function offsetBy({ context }: Graphics, { x, y }: Point, paint: () => void): void {
  context.translate(x, y);
  paint();
  context.translate(-x, -y);
}

/** A few words on a coloured lozenge, centred on a point. Returns its half-width. */
export function paintTag(
  { context, palette }: Graphics,
  at: Point,
  text: string,
  colour: string,
  scale = 1,
): number {
  context.font = `600 ${10.5 * scale}px ${palette.font}`;
  const half = context.measureText(text).width / 2 + 7 * scale;
  context.beginPath();
  context.roundRect(at.x - half, at.y - 9 * scale, 2 * half, 18 * scale, 9 * scale);
  context.fillStyle = palette.paper;
  context.fill();
  context.fillStyle = faded(colour, 0.22);
  context.fill();
  context.strokeStyle = colour;
  context.lineWidth = scale;
  context.stroke();
  context.fillStyle = palette.ink;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.fillText(text, at.x, at.y + 0.5 * scale);
  return half;
}
