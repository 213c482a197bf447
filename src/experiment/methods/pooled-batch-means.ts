import { cellsFor } from "../replications/trajectory.ts";
import { runLong } from "./long-run-loop.ts";
import type { Estimator } from "./method.ts";
import { steadyPart } from "./warm-up.ts";

/** The most cells of one run, and of all the runs together. */
const CELLS = { each: 256, all: 512 };

/**
 * Long runs, whose cells are gathered into batches until those are uncorrelated. The method `batch-means`
 * makes one run. `pooled` makes several independent ones side by side, as many as the point has planned.
 */
export const batchMeans: Estimator = (context, point, tell) => {
  point.releaseMemory();
  const cells = cellsFor(point, Math.min(CELLS.each, CELLS.all / point.runs));
  const grid = { cells, warmup: point.settings.warmup };
  return runLong(context, point, { grid, independent: false, partOf: steadyPart }, tell);
};
