import type { DesignPoint } from "../plan/design-point.ts";
import { cellsFor, startOf } from "../replications/trajectory.ts";
import { markedPlaces } from "../results/findings.ts";
import { runLong } from "./long-run-loop.ts";
import type { Estimator } from "./method.ts";
import { findRegeneration } from "./regeneration-marking.ts";
import { allOf, type ReadRun, type SteadyPart, steadyPart } from "./warm-up.ts";

const CELLS = 256;
/** A ratio over fewer stretches is too skewed for its interval to hold. */
const LEAST_STRETCHES = 16;

/** From the first visit to the regeneration marking to the last that was read. */
function wholeCycles(point: DesignPoint, [run]: readonly ReadRun[]): SteadyPart {
  if (run.tokens) return steadyPart(point, [run]);
  const readings = run.readings.filter(({ time }, at, all) => time !== all[at - 1]?.time);
  if (readings.length <= LEAST_STRETCHES)
    return allOf([{ readings: [startOf(point)], last: run.last }]);
  return allOf([{ readings, last: readings[readings.length - 1] }]);
}

/**
 * One long run, read whenever it is in the regeneration marking for the first time after a time of
 * the grid. The stretches between are sums of whole cycles, so they are independent, and there is no
 * warm-up to drop. Between readings the kernel runs at full speed.
 */
export const regenerative: Estimator = async (context, point, tell) => {
  const regeneration = findRegeneration(point.compiled, point.settings.seed);
  const grid = { cells: cellsFor(point, CELLS), warmup: 0, regeneration };
  const findings = await runLong(
    context,
    point,
    { grid, independent: true, partOf: wholeCycles },
    tell,
  );
  return findings && { ...findings, regeneration: markedPlaces(point.compiled, regeneration) };
};
