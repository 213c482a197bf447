// The outline that is drawn round the members of an LP.

import {
  type Box,
  boxAround,
  convexHull,
  distance,
  distanceToLine,
  grown,
  inPolygon,
} from "../../model/geometry/plane.ts";
import { boxOfOutline, type Outline } from "../../model/geometry/shapes.ts";
import { withAncestors } from "../../model/path.ts";
import type { LogicalProcess, Point } from "../../model/types.ts";
import type { Sheet } from "./sheet.ts";
import { leavesIn } from "./visible.ts";

/** How far a hull reaches beyond the centre of a node. */
export const HULL_RADIUS = 42;
/** Room for the badge, which sits on the hull's top edge. */
const BADGE_MARGIN = 120;
/** Finding the tree that joins the members takes the square of their number. */
export const MOST_JOINED = 1500;

/** Lines that make the hull when they are stroked wide, with round joins. */
export interface HullShape {
  readonly polygons: readonly (readonly Point[])[];
  readonly badge: Point;
}

/** An LP as it shows on the top sheet. Its shape is worked out when it is first seen close up. */
export interface Hull extends Box {
  readonly lp: LogicalProcess;
  readonly sheet: Sheet;
  readonly rank: number;
  readonly outlines: readonly Outline[];
  readonly body: Box;
  shape?: HullShape;
}

function cornersOf(outline: Outline): Point[] {
  if (outline.halfWidth < HULL_RADIUS / 2) return [{ x: outline.x, y: outline.y }];
  const { minX, minY, maxX, maxY } = grown(boxOfOutline(outline), -HULL_RADIUS / 2);
  return [
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ];
}

/** Prim's algorithm. */
function shortestTree(points: readonly Point[]): Point[][] {
  const waiting = points.slice(1).map((point) => ({ point, nearest: points[0] }));
  const edges: Point[][] = [];
  const gap = ({ point, nearest }: (typeof waiting)[number]): number => distance(point, nearest);
  while (waiting.length > 0) {
    const best = waiting.reduce(
      (least, each, at) => (gap(each) < gap(waiting[least]) ? at : least),
      0,
    );
    const [{ point, nearest }] = waiting.splice(best, 1);
    edges.push([nearest, point]);
    for (const each of waiting) if (distance(each.point, point) < gap(each)) each.nearest = point;
  }
  return edges;
}

/** Convex, unless that would take in a node of another LP or of none; then it follows its members. */
export function shapeOf(hull: Hull): HullShape {
  if (hull.shape) return hull.shape;
  const corners = hull.outlines.map(cornersOf);
  const members = new Set(hull.lp.members);
  const strangers = leavesIn(hull.sheet, hull.body)
    .filter(({ path }) => !withAncestors(path).some((each) => members.has(each)))
    .map(({ outline }) => outline);
  const isClear = (polygon: readonly Point[]): boolean =>
    strangers.every(
      (at) =>
        !inPolygon(at, polygon) &&
        distanceToLine(at, [...polygon, polygon[0]]) > HULL_RADIUS * 0.75,
    );
  const convex = convexHull(corners.flat());
  const joints = (): Point[][] =>
    corners.length > MOST_JOINED ? [] : shortestTree(hull.outlines).filter(isClear);
  const first = convex.reduce((best, point) =>
    point.y < best.y || (point.y === best.y && point.x < best.x) ? point : best,
  );
  hull.shape = {
    polygons: isClear(convex) ? [convex] : [...corners, ...joints()],
    badge: { x: first.x + 10, y: first.y - HULL_RADIUS - 8 },
  };
  return hull.shape;
}

/** Undefined if none of the LP's members shows. `rank` picks the tint of one without a processor. */
export function hullOf(lp: LogicalProcess, sheet: Sheet, rank: number): Hull | undefined {
  const outlines = lp.members.flatMap((member) => sheet.locate(member) ?? []);
  if (outlines.length === 0) return undefined;
  const body = boxAround(outlines.flatMap(cornersOf), HULL_RADIUS);
  return { ...grown(body, BADGE_MARGIN), lp, sheet, rank, outlines, body };
}
