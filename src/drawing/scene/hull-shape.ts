// The shape of a hull: the members' part of a Delaunay triangulation of all that lies around them.
// No triangle holds a point, and no edges cross, so the hulls of different LPs keep apart.

import Delaunator from "delaunator";
import RBush from "rbush";
import {
  type Box,
  boxAround,
  boxAt,
  distance,
  distanceToSegment,
} from "../../model/geometry/plane.ts";
import type { Point } from "../../model/types.ts";

/** How far a hull reaches beyond its lines, if there is room, and if there is not. */
export const HULL_RADIUS = { most: 44, least: 22 };
/** The outline follows a bay whose mouth is wider than this. */
const WIDEST_MOUTH = 300;

/** Lines that make the hull when they are stroked wide, with round joins, and filled. */
export interface HullShape {
  /** Holes run the other way round. One of two points is a bridge, and one of one an island. */
  readonly polygons: readonly (readonly Point[])[];
  readonly radius: number;
}

const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

export function hullShape(own: readonly Point[], strangers: readonly Point[]): HullShape {
  const index = new RBush<Box & Point>().load(strangers.map((at) => ({ ...at, ...boxAt(at, 0) })));
  const clearance = (a: Point, b: Point): number =>
    index
      .search(boxAround([a, b], 2 * HULL_RADIUS.most + 6))
      .reduce((least, at) => Math.min(least, distanceToSegment(at, a, b)), Infinity);
  const room = own.reduce((least, at) => Math.min(least, clearance(at, at)), Infinity);
  const radius = Math.max(HULL_RADIUS.least, Math.min(HULL_RADIUS.most, room / 2 - 3));

  // Far points make a triangulation even of points in a line.
  const { minX, minY, maxX, maxY } = boxAround(own, 1e5);
  const far = [minX, maxX].flatMap((x) => [minY, maxY].map((y) => ({ x, y })));
  const points = [...own, ...strangers, ...far];
  const { triangles, halfedges } = Delaunator.from(
    points,
    ({ x }) => x,
    ({ y }) => y,
  );
  const endsOf = (edge: number): [Point, Point] => [
    points[triangles[edge]],
    points[triangles[next(edge)]],
  ];
  const isOwn = (edge: number): boolean =>
    triangles[edge] < own.length && triangles[next(edge)] < own.length;
  const isClear = (edge: number): boolean =>
    clearance(...endsOf(edge)) >= Math.min(room, 2 * radius);

  const kept = Uint8Array.from({ length: triangles.length / 3 }, (_, at) =>
    Number(isOwn(3 * at) && isOwn(3 * at + 1)),
  );
  const isKept = (edge: number): boolean => edge >= 0 && kept[Math.floor(edge / 3)] === 1;
  const isOuter = (edge: number): boolean => isKept(edge) && !isKept(halfedges[edge]);
  // Triangles go from the outside in, so that a hull has no hole but round a stranger.
  const pending = [...triangles.keys()].filter(isOuter);
  for (const edge of pending) {
    if (!isOuter(edge) || (distance(...endsOf(edge)) <= WIDEST_MOUTH && isClear(edge))) continue;
    kept[Math.floor(edge / 3)] = 0;
    pending.push(halfedges[next(edge)], halfedges[next(next(edge))]);
  }

  const polygons: Point[][] = [];
  const traced = new Uint8Array(triangles.length);
  for (const first of triangles.keys()) {
    const polygon: Point[] = [];
    for (let edge = first; isOuter(edge) && !traced[edge]; ) {
      traced[edge] = 1;
      polygon.push(points[triangles[edge]]);
      edge = next(edge);
      while (!isOuter(edge)) edge = next(halfedges[edge]);
    }
    if (polygon.length > 0) polygons.push(withoutStraightPoints(polygon));
  }

  // Kruskal's algorithm joins what is still apart.
  const leaders = Int32Array.from(own.keys());
  const leaderOf = (point: number): number => {
    for (; leaders[point] !== point; point = leaders[point])
      leaders[point] = leaders[leaders[point]];
    return point;
  };
  const isJoined = new Uint8Array(own.length);
  const join = (edge: number): boolean => {
    const [a, b] = [triangles[edge], triangles[next(edge)]];
    const [from, to] = [leaderOf(a), leaderOf(b)];
    leaders[from] = to;
    isJoined[a] = isJoined[b] = 1;
    return from !== to;
  };
  const bridges: number[] = [];
  for (const edge of triangles.keys()) {
    if (isKept(edge)) join(edge);
    else if (isOwn(edge) && edge > halfedges[edge] && !isKept(halfedges[edge])) bridges.push(edge);
  }
  bridges.sort((a, b) => distance(...endsOf(a)) - distance(...endsOf(b)));
  for (const edge of bridges) if (isClear(edge) && join(edge)) polygons.push(endsOf(edge));
  return {
    polygons: [...polygons, ...own.flatMap((at, n) => (isJoined[n] ? [] : [[at]]))],
    radius,
  };
}

function withoutStraightPoints(polygon: readonly Point[]): Point[] {
  const corners = polygon.filter(
    (at, n) => distanceToSegment(at, polygon.at(n - 1) ?? at, polygon[n + 1] ?? polygon[0]) > 0.01,
  );
  return corners.length > 0 ? corners : [...polygon];
}
