import { cellsFor } from "../replications/trajectory.ts";
import type { Estimator } from "./method.ts";
import { runOnce } from "./single-run.ts";
import { steadyPart } from "./warm-up.ts";

const CELLS = 256;

/** One long run, whose cells are gathered into batches until those are uncorrelated. */
export const batchMeans: Estimator = (context, point, tell) => {
  point.releaseMemory();
  const grid = { cells: cellsFor(point, CELLS), warmup: point.settings.warmup };
  return runOnce(context, point, { grid, independent: false, partOf: steadyPart }, tell);
};
