// The estimates of a run over time, thinned to a bounded length for the convergence chart.

import type { Update } from "../../../experiment/replications/watcher.ts";

const MOST_POINTS = 256;
/** Estimates over all points, which bounds the memory that a large net's history takes. */
const MOST_ESTIMATES = 2_000_000;

/** Adds an update. A full history drops the point that is closest to its neighbours. */
export function withUpdate(history: readonly Update[], update: Update): Update[] {
  const points = [...history.filter(({ position }) => position < update.position), update];
  const room = Math.max(
    8,
    Math.min(MOST_POINTS, MOST_ESTIMATES / (update.estimates.mean.length || 1)),
  );
  if (points.length <= room) return points;
  const gap = (at: number): number => points[at + 1].position - points[at - 1].position;
  let closest = 1;
  for (let at = 2; at < points.length - 1; at++) if (gap(at) < gap(closest)) closest = at;
  return points.toSpliced(closest, 1);
}
