// The loop that the replicated methods share: more runs until the results are precise.

import type { CheckedEstimates } from "../../stats/estimates.ts";
import { type EventCounts, sumEvents } from "../collectors/totals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { mapConcurrently } from "../replications/concurrency.ts";
import type { ExperimentContext } from "../replications/context.ts";
import { runKey } from "../replications/replication.ts";
import type { Progress } from "../replications/watcher.ts";
import type { Ending } from "../results/findings.ts";
import { isSequential, MAX_REPLICATIONS } from "../settings/settings.ts";
import { impreciseNote, likelyEnd, mostEvents, nextCheck, shortfall } from "./stopping-rule.ts";

export interface Replicated<Outcome extends EventCounts> {
  /** How many to start with. */
  readonly count: number;
  /** What the outcome of one depends on among the settings that may change on resuming. */
  readonly goal: string;
  /** Gives undefined if it is stopped. */
  runOne(replication: number): Promise<Outcome | undefined>;
  analyse(outcomes: readonly Outcome[]): {
    analysis: CheckedEstimates;
    unsteady: readonly number[];
  };
}

export interface Replications<Outcome> {
  readonly outcomes: readonly Outcome[];
  readonly ended: Ending;
  readonly notes: readonly string[];
}

/**
 * Makes so many replications, and with a precision half as many again until two rounds in a row
 * find it met. They are combined in the order of their index, whoever ran which.
 */
export async function replicate<Outcome extends EventCounts>(
  context: ExperimentContext,
  point: DesignPoint,
  method: Replicated<Outcome>,
  tell: (reached: Progress) => void,
): Promise<Replications<Outcome> | undefined> {
  const { settings, resultLayout } = point;
  const outcomes: Outcome[] = [];
  let done = 0;
  let expected = isSequential(settings) ? nextCheck(method.count) : method.count;
  const runOne = async (replication: number): Promise<void> => {
    const key = runKey(point, replication);
    const outcome = await context.task<Outcome>(
      `replication ${key} ${method.goal}`,
      point.index * method.count + replication,
      async (finish) => {
        const made = await method.runOne(replication);
        if (made) finish(made);
        return made;
      },
    );
    if (!outcome) return;
    context.events.set(key, outcome);
    outcomes[replication] = outcome;
    while (outcomes[done]) done++;
    if (done === 0 || !context.watcher.onUpdate || !context.updates.isDue) return;
    await context.updates.run(() =>
      tell({
        progress: done / expected,
        position: done,
        estimates: method.analyse(outcomes.slice(0, done)).analysis,
      }),
    );
  };

  for (
    let count = method.count, wasPrecise = false;
    ;
    count = Math.min(MAX_REPLICATIONS, Math.ceil(nextCheck(count)))
  ) {
    await mapConcurrently(done, count, context.concurrency, runOne);
    if (done < count) {
      return context.isStopped && done > 0
        ? { outcomes: outcomes.slice(0, done), ended: "stopped", notes: [] }
        : undefined;
    }
    if (!isSequential(settings)) return { outcomes, ended: "until", notes: [] };
    const { analysis, unsteady } = method.analyse(outcomes);
    const short = shortfall(resultLayout.rows, analysis, unsteady, settings);
    const { firings, completions } = sumEvents(outcomes);
    if (short.factor <= 1 && wasPrecise)
      return { outcomes, ended: unsteady.length > 0 ? "until" : "precision", notes: [] };
    if (count === MAX_REPLICATIONS || firings + completions >= mostEvents(point)) {
      return { outcomes, ended: "until", notes: [impreciseNote(settings, short)] };
    }
    wasPrecise = short.factor <= 1;
    expected = likelyEnd(count, short.factor);
  }
}
