import type { Arc, Connection, Path, Point } from "../types.ts";
import { between, direction, distance, stepFrom } from "./plane.ts";
import { distanceToOutline, edgePoint, type Outline } from "./shapes.ts";

/** The line of an arc, from the edge of its tail to the edge of its head. */
export type Route = readonly Point[];

const LANE_WIDTH = 12;
const SPLINE_STEPS = 12;

/** The tail, then the head. */
export function endsOf({ kind, place, transition }: Connection): [Path, Path] {
  return kind === "output" ? [transition, place] : [place, transition];
}

/** `lane` moves a straight arc sideways, clear of others between the same two nodes. */
export function routeOf(
  tail: Outline,
  head: Outline,
  { bends, spline }: Pick<Arc, "bends" | "spline">,
  lane = 0,
): Route {
  if (!bends?.length) {
    const unit = direction(tail, head);
    const aside = (end: Outline): Point =>
      stepFrom(end, { x: -unit.y, y: unit.x }, lane * Math.min(LANE_WIDTH, end.halfHeight));
    const [from, to] = lane === 0 ? [tail, head] : [aside(tail), aside(head)];
    return [edgePoint(tail, from, to), edgePoint(head, to, from)];
  }
  const corners = [tail, ...bends, head];
  const line = spline ? smooth(corners) : corners;
  let [first, last] = [1, line.length - 2];
  while (first < last && distanceToOutline(line[first], tail) === 0) first++;
  while (last > first && distanceToOutline(line[last], head) === 0) last--;
  return [
    edgePoint(tail, line[first - 1], line[first]),
    ...line.slice(first, last + 1),
    edgePoint(head, line[last + 1], line[last]),
  ];
}

/** A curve through the corners. Tangents scale with each stretch, so that short ones do not loop. */
function smooth(corners: readonly Point[]): Point[] {
  const tangents = corners.map((corner, at) =>
    direction(corners[at - 1] ?? corner, corners[at + 1] ?? corner),
  );
  const line = [corners[0]];
  for (let at = 1; at < corners.length; at++) {
    const [a, d] = [corners[at - 1], corners[at]];
    const pull = distance(a, d) / 3;
    const [b, c] = [stepFrom(a, tangents[at - 1], pull), stepFrom(d, tangents[at], -pull)];
    for (let step = 1; step <= SPLINE_STEPS; step++) {
      const t = step / SPLINE_STEPS;
      const middle = between(b, c, t);
      const [near, far] = [between(a, b, t), between(c, d, t)];
      line.push(between(between(near, middle, t), between(middle, far, t), t));
    }
  }
  return line;
}

/** The point at a share of the route's length, and the way that the route runs there. */
export function along(route: Route, share: number): { point: Point; unit: Point } {
  let left = 0;
  for (let at = 1; at < route.length; at++) left += distance(route[at - 1], route[at]) * share;
  let at = 1;
  for (; at < route.length - 1 && left > distance(route[at - 1], route[at]); at++) {
    left -= distance(route[at - 1], route[at]);
  }
  const unit = direction(route[at - 1], route[at]);
  return { point: stepFrom(route[at - 1], unit, left), unit };
}
