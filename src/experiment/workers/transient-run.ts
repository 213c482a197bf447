// One replication of a transient study. The coordinator takes a long one through its stretches, and a
// worker takes many short ones through the same.

import type { Seed } from "../../kernel/mapping.ts";
import { nextCheck } from "../../stats/check-lengths.ts";
import { type CountedSlots, countEvents, type EventCounts } from "../collectors/totals.ts";
import {
  type AdvanceRequest,
  type AdvanceResult,
  LoadedRun,
  type LoadRequest,
  type ReadingTime,
} from "./loaded-run.ts";
import { packLevels } from "./packed-levels.ts";

export interface TransientTask extends CountedSlots {
  readonly readingTimes: readonly ReadingTime[];
  /** The numbers in one reading. */
  readonly totals: number;
  /** If it goes on after the last reading until the condition holds: the events that it may have, and gives up at. */
  readonly ceiling: { readonly most: number; readonly enough: number } | undefined;
}

export interface TransientOutcome extends EventCounts {
  /** As `packLevels` gives them. */
  readonly levels: Float64Array;
  /** Infinity if it did not come to that. */
  readonly conditionTime: number;
  readonly deadlockTime: number;
  /** It went on for the condition, and gave up. */
  readonly isCutShort?: boolean;
  /** Up to the last reading, if only in a marking that lasted no time. */
  readonly hasConditionHeld?: boolean;
}

type Stretches<Outcome> = Generator<Omit<AdvanceRequest, "milliseconds">, Outcome, AdvanceResult>;

/** Takes a run on from `time` until the condition holds, the net is dead, or it has had enough events. */
function* goOnToCondition(
  task: TransientTask,
  time: number,
  { most, enough }: NonNullable<TransientTask["ceiling"]>,
): Stretches<Omit<TransientOutcome, "levels" | "deadlockTime">> {
  for (let until = nextCheck(time); ; ) {
    const { arrived, totals, workerStatus, passageTime } = yield {
      readingTimes: [],
      until,
      withTotals: true,
    };
    if (!arrived || !totals) continue;
    const counts = countEvents(task, totals);
    const events = counts.firings + counts.completions;
    const isOver = passageTime < Infinity || workerStatus.nextTime === Infinity;
    if (isOver || events >= enough)
      return { ...counts, conditionTime: passageTime, isCutShort: !isOver };
    until = Math.max(workerStatus.nextTime, Math.min(nextCheck(until), (until * most) / events));
  }
}

export function* transientRun(task: TransientTask): Stretches<TransientOutcome> {
  const { readingTimes, ceiling } = task;
  const until = readingTimes[readingTimes.length - 1].time;
  const length = readingTimes.length * task.totals;
  let levels: Float64Array | undefined;
  for (let filled = 0; ; ) {
    const rest = filled > 0 ? readingTimes.slice(filled / task.totals) : readingTimes;
    const result = yield { readingTimes: rest, until, levels: true, withTotals: true };
    const {
      levels: read = new Float64Array(0),
      arrived,
      totals,
      workerStatus,
      passageTime,
    } = result;
    levels ??= read.length === length ? read : new Float64Array(length);
    if (levels !== read) levels.set(read, filled);
    filled += read.length;
    if (!arrived || !totals) continue;
    const { firings, completions } = countEvents(task, totals);
    const isDead = workerStatus.nextTime === Infinity;
    const deadlockTime = isDead ? workerStatus.clock : Infinity;
    const own = {
      firings,
      completions,
      levels: packLevels(levels, task.totals),
      conditionTime: passageTime,
      hasConditionHeld: result.hasConditionHeld,
      deadlockTime,
    };
    if (!ceiling || isDead || passageTime < Infinity) return own;
    return { ...own, ...(yield* goOnToCondition(task, until, ceiling)) };
  }
}

/**
 * Makes serial replications on one kernel, for about so long. It ends before one that has a fault or
 * observations to dump, or that takes that long by itself.
 */
export function transientRuns(
  request: LoadRequest,
  task: TransientTask,
  seeds: readonly Seed[],
  milliseconds: number,
): TransientOutcome[] {
  const run = new LoadedRun(request, 0);
  const restart = run.restarter();
  const deadline = performance.now() + milliseconds;
  const outcomes: TransientOutcome[] = [];
  for (const seed of seeds) {
    const start = performance.now();
    if (start > deadline) break;
    restart(seed);
    const stretches = transientRun(task);
    let step = stretches.next();
    while (!step.done) {
      const result = run.advance({
        milliseconds: start + milliseconds - performance.now(),
        ...step.value,
      });
      if (result.workerStatus.interrupted || result.dumped.length > 0) return outcomes;
      step = stretches.next(result);
    }
    outcomes.push(step.value);
  }
  return outcomes;
}
