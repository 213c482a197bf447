import type { Analysis } from "../../stats/estimates.ts";
import type { Ending } from "../findings.ts";
import { inLanes, type Lab } from "../lab.ts";
import type { Point } from "../point.ts";
import { impreciseNote, shortfall } from "../precision.ts";
import { isSequential, MAX_REPLICATIONS } from "../settings.ts";
import { type EventCounts, sumEvents } from "../totals.ts";
import { runKey } from "../voyage.ts";
import { type Headway, likelyEnd, mostEvents, nextCheck } from "./method.ts";

export interface Replicated<Outcome extends EventCounts> {
  /** How many to start with. */
  readonly count: number;
  /** What the outcome of one depends on among the settings that may change on resuming. */
  readonly goal: string;
  /** Gives undefined if it is stopped. */
  runOne(replication: number): Promise<Outcome | undefined>;
  analyse(outcomes: readonly Outcome[]): { analysis: Analysis; unsteady: readonly number[] };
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
  lab: Lab,
  point: Point,
  method: Replicated<Outcome>,
  tell: (headway: Headway) => void,
): Promise<Replications<Outcome> | undefined> {
  const { settings, survey } = point;
  const outcomes: Outcome[] = [];
  let done = 0;
  let expected = isSequential(settings) ? nextCheck(method.count) : method.count;
  const runOne = async (replication: number): Promise<void> => {
    const key = runKey(point, replication);
    const outcome = await lab.task<Outcome>(
      `replication ${key} ${method.goal}`,
      point.index * method.count + replication,
      async (finish) => {
        const made = await method.runOne(replication);
        if (made) finish(made);
        return made;
      },
    );
    if (!outcome) return;
    lab.events.set(key, outcome);
    outcomes[replication] = outcome;
    while (outcomes[done]) done++;
    if (done === 0 || !lab.watcher.onUpdate || !lab.updates.isDue) return;
    await lab.updates.run(() =>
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
    await inLanes(done, count, lab.lanes, runOne);
    if (done < count) {
      return lab.isStopped && done > 0
        ? { outcomes: outcomes.slice(0, done), ended: "stopped", notes: [] }
        : undefined;
    }
    if (!isSequential(settings)) return { outcomes, ended: "until", notes: [] };
    const { analysis, unsteady } = method.analyse(outcomes);
    const short = shortfall(survey.rows, analysis, unsteady, settings);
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
