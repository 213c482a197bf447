import { cellsFor } from "../trajectory.ts";
import type { Estimator } from "./method.ts";
import { runOnce } from "./single-run.ts";
import { steadyPart } from "./steady.ts";

const CELLS = 256;

/** One long run, whose cells are gathered into batches until those are uncorrelated. */
export const batchMeans: Estimator = (lab, point, tell) => {
  point.lighten();
  const course = { cells: cellsFor(point, CELLS), warmup: point.settings.warmup };
  return runOnce(lab, point, { course, independent: false, partOf: steadyPart }, tell);
};
