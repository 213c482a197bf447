// How many runs an experiment makes at once, and how its workers are divided among them.

import type { CompiledNet } from "../../compile/compile.ts";
import { namedProcessors } from "../../parallel/mapping.ts";
import { isReplicated, MAX_WORKERS, type Settings, splitsRuns } from "../settings/settings.ts";

export const DEFAULT_REPLICATIONS = 16;
/** Each run has a warm-up to pay for, so more of them would slow a machine with few cores. */
const MOST_POOLED_RUNS = 8;
/** With so many transitions and queues, a net is large enough to split. */
const SIZE_TO_SPLIT = 1000;

/** How one task of an experiment, a point or a replication, uses its workers. */
export interface TaskWorkers {
  /** Its independent runs. That depends on the model and the method alone. */
  readonly runs: number;
  /** The groups of workers that the runs take turns on. */
  readonly groups: number;
  /** The most workers of one group. */
  readonly workers: number;
}

export interface WorkerDivision {
  /** How many tasks go side by side. */
  readonly concurrency: number;
  /** The workers of each. */
  each(net: CompiledNet): number;
}

function pooledRuns({ layout }: CompiledNet): number {
  const size = layout.firings.length + layout.busy.length;
  let runs = MOST_POOLED_RUNS;
  while (runs > 1 && runs * size >= 2 * SIZE_TO_SPLIT) runs /= 2;
  return runs;
}

/** Runs side by side come first, since they need no barrier. Workers that remain split each run. */
function share(
  settings: Settings,
  workers: number,
  runs: number,
): { atOnce: number; each: number } {
  const least = splitsRuns(settings) ? Math.min(2, workers) : 1;
  const each = Math.max(least, Math.floor(workers / runs));
  return { atOnce: Math.floor(workers / each), each };
}

export function divideWorkers(settings: Settings, points: number, cores: number): WorkerDivision {
  const { workers: asked, replications = DEFAULT_REPLICATIONS } = settings;
  const tasks = points * (isReplicated(settings) ? replications : 1);
  const { atOnce, each } = share(settings, Math.min(MAX_WORKERS, asked ?? cores), tasks);
  return {
    concurrency: atOnce,
    each(net) {
      const named = tasks === 1 && asked === undefined ? namedProcessors(net).length : 0;
      return named > 1 ? Math.min(MAX_WORKERS, named) : each;
    },
  };
}

export function divideAmongRuns(
  settings: Settings,
  net: CompiledNet,
  workers: number,
): TaskWorkers {
  const runs = settings.method === "pooled" ? pooledRuns(net) : 1;
  const { atOnce, each } = share(settings, workers, runs);
  return { runs, groups: Math.min(runs, atOnce), workers: each };
}
