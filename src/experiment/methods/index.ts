import type { Method } from "../../model/types.ts";
import type { Estimator } from "./method.ts";
import { batchMeans } from "./pooled-batch-means.ts";
import { recurrence } from "./recurrence.ts";
import { regenerative } from "./regenerative.ts";
import { replications } from "./replications.ts";
import { transient } from "./transient.ts";

export const ESTIMATORS: Record<Method, Estimator> = {
  pooled: batchMeans,
  "batch-means": batchMeans,
  replications,
  regenerative,
  transient,
  recurrence,
};
