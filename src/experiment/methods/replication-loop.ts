// The loop that the replicated methods share: more runs until the results are precise.

import { nextCheck } from "../../stats/check-lengths.ts";
import type { Tally } from "../../stats/tally.ts";
import { type EventCounts, sumEvents } from "../collectors/totals.ts";
import type { Judgement } from "../diagnostics/withhold-intervals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { mapConcurrently } from "../replications/concurrency.ts";
import type { ExperimentContext } from "../replications/context.ts";
import { runKey } from "../replications/replication.ts";
import type { Progress } from "../replications/watcher.ts";
import type { Ending } from "../results/findings.ts";
import { isSequential, MAX_REPLICATIONS } from "../settings/settings.ts";
import {
  CEILING_AIM,
  impreciseNote,
  likelyEnd,
  mostEvents,
  type NamedResult,
  type Shortfall,
  shortfall,
} from "./stopping-rule.ts";

export interface Replicated<Outcome, Verdict> {
  /** How many to start with. */
  readonly count: number;
  /** What the outcome of one depends on among the settings that may change on resuming. */
  readonly goal: string;
  /** Gives undefined if it is stopped. */
  runOne(replication: number): Promise<Outcome | undefined>;
  /** Makes short ones in one call of a worker, and gives the outcomes of the first so many. */
  readonly runMany?: (replications: readonly number[]) => Promise<Outcome[]>;
  judge(outcomes: readonly Outcome[]): Verdict;
  /** The events of earlier attempts, which count against the ceiling. */
  readonly spent?: number;
}

/** A judgement of the replications so far. */
export interface ReplicatedJudgement extends Judgement {
  readonly tallies?: ReadonlyMap<number, Tally>;
  /** Results beside the rows that a precision applies to. */
  readonly others?: readonly NamedResult[];
  /** More of them will not do, and longer ones can be made. */
  readonly isTooShort?: boolean;
}

export interface Replications<Outcome, Verdict> {
  readonly outcomes: readonly Outcome[];
  readonly verdict: Verdict;
  readonly ended: Ending;
  readonly notes: readonly string[];
}

/** The replications of one call have about so many events in all, and each costs about so many more to start and read. */
const EVENTS_PER_CALL = 400_000;
const EVENTS_TO_START = 500;

/** Of its outcome in the journal. */
export function replicationKey(point: DesignPoint, replication: number, goal: string): string {
  return `replication ${runKey(point, replication)} ${goal}`;
}

/**
 * Makes so many replications, and with a precision half as many again until two rounds in a row
 * find it met. They are combined in the order of their index, whoever ran which.
 */
export async function replicate<Outcome extends EventCounts, Verdict extends ReplicatedJudgement>(
  context: ExperimentContext,
  point: DesignPoint,
  method: Replicated<Outcome, Verdict>,
  tell: (reached: Progress) => void,
): Promise<Replications<Outcome, Verdict> | undefined> {
  const { settings } = point;
  const { skipped } = context.control;
  const sequential = isSequential(settings);
  const outcomes: Outcome[] = [];
  const seen = { runs: 0, events: 0 };
  let done = 0;
  let expected = sequential ? nextCheck(method.count) : method.count;
  let isDoneBySkipping = false;
  const check = (): { verdict: Verdict; short: Shortfall } => {
    const verdict = method.judge(outcomes.slice(0, done));
    return { verdict, short: shortfall(point, verdict, skipped, verdict.others) };
  };
  const conclude = (
    verdict: Verdict,
    ended: Ending,
    notes: readonly string[] = [],
  ): Replications<Outcome, Verdict> => ({
    outcomes: outcomes.slice(0, done),
    verdict,
    ended,
    notes: [...verdict.doubts.map(({ note }) => note), ...notes],
  });
  const taskOf = (replication: number): [key: string, number: number] => [
    replicationKey(point, replication, method.goal),
    point.index * method.count + replication,
  ];
  const runOne = async (
    replication: number,
    make: () => Promise<Outcome | undefined>,
  ): Promise<void> => {
    if (isDoneBySkipping) return;
    const key = runKey(point, replication);
    const outcome = await context.task<Outcome>(...taskOf(replication), async (finish) => {
      const made = await make();
      if (made) finish(made);
      return made;
    });
    if (!outcome) return;
    context.events.set(key, outcome);
    outcomes[replication] = outcome;
    seen.runs++;
    seen.events += outcome.firings + outcome.completions;
    while (outcomes[done]) done++;
    if (done === 0 || !context.watcher.onUpdate || !context.updates.isDue) return;
    await context.updates.run(() => {
      const { verdict, short } = check();
      const { estimates, tallies } = verdict;
      isDoneBySkipping = sequential && skipped.size > 0 && !short.wait && done >= method.count;
      tell({
        progress: done / expected,
        position: done,
        estimates,
        tallies,
        waitingFor: sequential ? short.wait : undefined,
      });
    });
  };

  const runTogether = async (from: number, to: number): Promise<void> => {
    const all = Array.from({ length: to - from }, (_, at) => from + at);
    const left = all.filter((replication) => context.isToDo(...taskOf(replication)));
    let ready: Outcome[] = [];
    let taken = 0;
    const make = async (): Promise<Outcome | undefined> => {
      if (ready.length === 0 && left.length - taken > 1 && method.runMany)
        ready = (await method.runMany(left.slice(taken))).reverse();
      taken++;
      return ready.pop() ?? method.runOne(left[taken - 1]);
    };
    for (const replication of all) await runOne(replication, make);
  };
  const runUpTo = async (count: number): Promise<void> => {
    const { concurrency, control } = context;
    let next = done;
    await mapConcurrently(0, concurrency, concurrency, async () => {
      while (next < count) {
        const isQuick = method.runMany && seen.runs > 0 && control.pace === Infinity;
        const size = isQuick ? EVENTS_PER_CALL / (EVENTS_TO_START + seen.events / seen.runs) : 1;
        const from = next;
        next += Math.max(1, Math.floor(Math.min(size, (count - from) / concurrency)));
        await runTogether(from, next);
      }
    });
  };

  for (let [count, wasPrecise] = [method.count, false]; ; ) {
    await runUpTo(count);
    if (done < count && !isDoneBySkipping)
      return context.isStopped && done > 0 ? conclude(check().verdict, "stopped") : undefined;
    const { verdict, short } = check();
    if (!sequential || verdict.isTooShort) return conclude(verdict, "until");
    if (isDoneBySkipping || (!short.wait && wasPrecise))
      return conclude(verdict, short.ending, short.notes);
    const { firings, completions } = sumEvents(outcomes);
    const affordable =
      (count * (mostEvents(point) - (method.spent ?? 0))) / (firings + completions);
    const next = Math.min(
      MAX_REPLICATIONS,
      Math.ceil(nextCheck(count)),
      Math.floor(CEILING_AIM * affordable),
    );
    if (!(next > count)) return conclude(verdict, "until", [impreciseNote(settings, short.wait)]);
    wasPrecise = !short.wait;
    expected = Math.max(next, Math.min(affordable, likelyEnd(count, short.factor)));
    count = next;
  }
}
