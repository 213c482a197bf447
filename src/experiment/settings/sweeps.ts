import type { RunSettings, Sweep } from "../../model/types.ts";
import { UsageError } from "./settings.ts";

const MAX_POINTS = 10_000;

function sweepValues({ parameter, from, to, step }: Sweep): number[] {
  const steps = from === to ? 0 : Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MAX_POINTS)) {
    const cause =
      steps > 0 && step !== 0
        ? `has more than ${MAX_POINTS} values`
        : `never gets from ${from} to ${to}`;
    throw new UsageError(`The sweep of ${parameter} ${cause} in steps of ${step}.`);
  }
  // Rounding keeps 0.1 + 0.2 at 0.3.
  return Array.from({ length: steps + 1 }, (_, at) => Number((from + at * step).toPrecision(13)));
}

/** The parameter values of each point; the last sweep varies fastest. One empty point without sweeps. */
export function sweepPoints({ sweeps = [] }: RunSettings): Map<string, number>[] {
  if (sweeps.length > 2) throw new UsageError("At most two parameters can be swept at once.");
  if (sweeps.length === 2 && sweeps[0].parameter === sweeps[1].parameter) {
    throw new UsageError(`Parameter ${sweeps[0].parameter} is swept twice.`);
  }
  const lists = sweeps.map(sweepValues);
  const count = lists.reduce((product, values) => product * values.length, 1);
  if (count > MAX_POINTS)
    throw new UsageError(`The sweeps have ${count} points. The limit is ${MAX_POINTS}.`);
  return lists.reduce(
    (points, values, at) =>
      points.flatMap((point) =>
        values.map((value) => new Map(point).set(sweeps[at].parameter, value)),
      ),
    [new Map<string, number>()],
  );
}
