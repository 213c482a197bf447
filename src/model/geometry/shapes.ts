import type { Note, Place, Point, Transition } from "../types.ts";
import {
  type Box,
  boxAt,
  centreOf,
  direction,
  distance,
  heightOf,
  minus,
  plus,
  rotated,
  stepFrom,
  widthOf,
} from "./plane.ts";

export const GRID = 20;
const PLACE_RADIUS = 18;
const TRANSITION_HEIGHT = 36;
const TIMED_WIDTH = 16;
const IMMEDIATE_WIDTH = 6;

/** The edge of a node, at which its arcs end: a circle, or a turned rectangle. */
export interface Outline extends Point {
  readonly round: boolean;
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly rotation: number;
}

export function circleAt({ x, y }: Point, radius: number): Outline {
  return { x, y, round: true, halfWidth: radius, halfHeight: radius, rotation: 0 };
}

export function barAt({ x, y }: Point, width: number, height: number, rotation = 0): Outline {
  return { x, y, round: false, halfWidth: width / 2, halfHeight: height / 2, rotation };
}

export function outlineOf(node: Place | Transition): Outline {
  if (node.type === "place") return circleAt(node, PLACE_RADIUS);
  const width = node.timing.kind === "immediate" ? IMMEDIATE_WIDTH : TIMED_WIDTH;
  return barAt(node, width, TRANSITION_HEIGHT, node.rotation);
}

export function outlineOfBox(box: Box): Outline {
  return barAt(centreOf(box), widthOf(box), heightOf(box));
}

export function outlineMoved(outline: Outline, by: Point): Outline {
  return { ...outline, x: outline.x + by.x, y: outline.y + by.y };
}

export function boxOfOutline(outline: Outline): Box {
  const { halfWidth, halfHeight, rotation } = outline;
  if (rotation === 0) return boxAt(outline, halfWidth, halfHeight);
  const unit = rotated({ x: 1, y: 0 }, rotation);
  const [cos, sin] = [Math.abs(unit.x), Math.abs(unit.y)];
  return boxAt(outline, halfWidth * cos + halfHeight * sin, halfWidth * sin + halfHeight * cos);
}

export function boxOfNote({ x, y, width, height }: Note): Box {
  return { minX: x, minY: y, maxX: x + width, maxY: y + height };
}

/** Zero inside. */
export function distanceToOutline(point: Point, outline: Outline): number {
  if (outline.round) return Math.max(0, distance(point, outline) - outline.halfWidth);
  const { x, y } = rotated(minus(point, outline), -outline.rotation);
  const beyond = (offset: number, half: number): number => Math.max(0, Math.abs(offset) - half);
  return Math.hypot(beyond(x, outline.halfWidth), beyond(y, outline.halfHeight));
}

/** Where a ray from a point within the outline leaves it. */
export function edgePoint(outline: Outline, from: Point, toward: Point): Point {
  const { halfWidth, halfHeight, rotation } = outline;
  const start = rotated(minus(from, outline), -rotation);
  const unit = rotated(direction(from, toward), -rotation);
  if (outline.round) {
    const along = start.x * unit.x + start.y * unit.y;
    const room = along * along - start.x * start.x - start.y * start.y + halfWidth * halfWidth;
    return plus(outline, stepFrom(start, unit, Math.sqrt(Math.max(0, room)) - along));
  }
  const x = Math.max(-halfWidth, Math.min(halfWidth, start.x));
  const y = Math.max(-halfHeight, Math.min(halfHeight, start.y));
  const reach = (at: number, speed: number, half: number): number =>
    Math.abs(speed) < 1e-9 ? Infinity : (Math.sign(speed) * half - at) / speed;
  const length = Math.min(reach(x, unit.x, halfWidth), reach(y, unit.y, halfHeight));
  return plus(outline, rotated(stepFrom({ x, y }, unit, length), rotation));
}

export function onGrid({ x, y }: Point): Point {
  // Adding zero turns -0, which does not survive a file, into 0.
  return { x: Math.round(x / GRID) * GRID + 0, y: Math.round(y / GRID) * GRID + 0 };
}
