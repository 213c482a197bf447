import type { DesignPoint } from "../plan/design-point.ts";
import type { ExperimentContext } from "../replications/context.ts";
import type { Progress } from "../replications/watcher.ts";
import type { Findings } from "../results/findings.ts";

/** Gives undefined if it was stopped before it found anything, or if it ran only one shard's tasks. */
export type Estimator = (
  context: ExperimentContext,
  point: DesignPoint,
  tell: (reached: Progress) => void,
) => Promise<Findings | undefined>;
