import type { Point } from "../types.ts";

export interface Box {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

export const ORIGIN: Point = { x: 0, y: 0 };

export function plus(a: Point, b: Point): Point {
  return { x: a.x + b.x, y: a.y + b.y };
}

export function minus(a: Point, b: Point): Point {
  return { x: a.x - b.x, y: a.y - b.y };
}

export function between(a: Point, b: Point, share = 0.5): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** Of length 1; to the right if the points coincide. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length > 0 ? { x: (to.x - from.x) / length, y: (to.y - from.y) / length } : { x: 1, y: 0 };
}

export function stepFrom(from: Point, unit: Point, length: number): Point {
  return { x: from.x + unit.x * length, y: from.y + unit.y * length };
}

/** Clockwise on the screen, about the origin. */
export function rotated(point: Point, degrees: number): Point {
  if (degrees === 0) return point;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return { x: point.x * cos - point.y * sin, y: point.x * sin + point.y * cos };
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  return distance(point, between(a, b, Math.max(0, Math.min(1, share))));
}

export function distanceToLine(point: Point, line: readonly Point[]): number {
  let least = distance(point, line[0]);
  for (let at = 1; at < line.length; at++) {
    least = Math.min(least, distanceToSegment(point, line[at - 1], line[at]));
  }
  return least;
}

/** By the winding number, so that a lasso that loops twice round a node still holds it. */
export function inPolygon(point: Point, polygon: readonly Point[]): boolean {
  let winding = 0;
  let a = polygon[polygon.length - 1];
  for (const b of polygon) {
    if (a.y <= point.y && b.y > point.y && turn(a, b, point) > 0) winding++;
    else if (a.y > point.y && b.y <= point.y && turn(a, b, point) < 0) winding--;
    a = b;
  }
  return winding !== 0;
}

function turn(a: Point, b: Point, c: Point): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

export function boxAt({ x, y }: Point, halfWidth: number, halfHeight = halfWidth): Box {
  return { minX: x - halfWidth, minY: y - halfHeight, maxX: x + halfWidth, maxY: y + halfHeight };
}

export function boxAround(points: Iterable<Point>, margin = 0): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    minX = Math.min(minX, x - margin);
    minY = Math.min(minY, y - margin);
    maxX = Math.max(maxX, x + margin);
    maxY = Math.max(maxY, y + margin);
  }
  return { minX, minY, maxX, maxY };
}

export function union(a: Box, b: Box): Box {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}

export function unionOf(boxes: readonly Box[]): Box | undefined {
  return boxes.length > 0 ? boxes.reduce(union) : undefined;
}

export function grown(box: Box, by: number): Box {
  return { minX: box.minX - by, minY: box.minY - by, maxX: box.maxX + by, maxY: box.maxY + by };
}

export function shifted(box: Box, dx: number, dy: number): Box {
  return { minX: box.minX + dx, minY: box.minY + dy, maxX: box.maxX + dx, maxY: box.maxY + dy };
}

export function centreOf(box: Box): Point {
  return { x: (box.minX + box.maxX) / 2, y: (box.minY + box.maxY) / 2 };
}

export function widthOf(box: Box): number {
  return box.maxX - box.minX;
}

export function heightOf(box: Box): number {
  return box.maxY - box.minY;
}

export function holds(box: Box, { x, y }: Point): boolean {
  return x >= box.minX && x <= box.maxX && y >= box.minY && y <= box.maxY;
}

export function encloses(a: Box, b: Box): boolean {
  return a.minX <= b.minX && a.minY <= b.minY && a.maxX >= b.maxX && a.maxY >= b.maxY;
}

export function overlaps(a: Box, b: Box): boolean {
  return a.minX <= b.maxX && a.minY <= b.maxY && a.maxX >= b.minX && a.maxY >= b.minY;
}

/** Whether any of a line's segments passes through a box. */
export function crosses(line: readonly Point[], box: Box): boolean {
  const corners = [box.minX, box.maxX].flatMap((x) => [box.minY, box.maxY].map((y) => ({ x, y })));
  return line.slice(1).some((b, at) => {
    if (!overlaps(boxAround([line[at], b]), box)) return false;
    const sides = corners.map((corner) => turn(line[at], b, corner));
    return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
  });
}
