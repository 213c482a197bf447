import { cellsFor, type Halt, type Trajectory } from "../replications/trajectory.ts";
import { markedPlaces } from "../results/findings.ts";
import type { Estimator } from "./method.ts";
import { findRegeneration } from "./regeneration-marking.ts";
import { runOnce } from "./single-run.ts";
import { type SteadyPart, steadyPart } from "./warm-up.ts";

const CELLS = 256;
/** A ratio over fewer stretches is too skewed for its interval to hold. */
const LEAST_STRETCHES = 16;

/** From the first visit to the regeneration marking to the last that was read. */
function wholeCycles(trajectory: Trajectory, halt: Halt): SteadyPart {
  const readings = trajectory.record.readings.filter(
    ({ time }, at, all) => time !== all[at - 1]?.time,
  );
  const steady = { settled: true, unsteady: [], overloaded: false };
  if (halt.deadlock) return steadyPart(trajectory, halt);
  if (readings.length <= LEAST_STRETCHES)
    return { ...steady, readings: [trajectory.start()], last: halt.last };
  return { ...steady, readings, last: readings[readings.length - 1] };
}

/**
 * One long run, read whenever it is in the regeneration marking for the first time after a time of
 * the grid. The stretches between are sums of whole cycles, so they are independent, and there is no
 * warm-up to drop. Between readings the kernel runs at full speed.
 */
export const regenerative: Estimator = async (context, point, tell) => {
  const regeneration = findRegeneration(point.compiled, point.settings.seed);
  const grid = { cells: cellsFor(point, CELLS), warmup: 0, regeneration };
  const findings = await runOnce(
    context,
    point,
    { grid, independent: true, partOf: wholeCycles },
    tell,
  );
  return findings && { ...findings, regeneration: markedPlaces(point.compiled, regeneration) };
};
