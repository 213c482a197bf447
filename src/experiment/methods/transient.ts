import { NONE } from "../../model/flat/types.ts";
import { estimate, UnitSampler } from "../../stats/estimates.ts";
import { sumEvents } from "../collectors/totals.ts";
import { heavyTailDoubts } from "../diagnostics/delays.ts";
import { Activity } from "../diagnostics/slot-activity.ts";
import { findUnseen } from "../diagnostics/unproven-zeros.ts";
import { clockDoubts, type Judgement, judgementOf } from "../diagnostics/withhold-intervals.ts";
import { Replication, SLICE_MILLISECONDS } from "../replications/replication.ts";
import type { Passage } from "../results/findings.ts";
import { FLEETING_CONDITION } from "../results/findings.ts";
import { startOfReading } from "../workers/packed-levels.ts";
import {
  type TransientOutcome,
  type TransientTask,
  transientRun,
} from "../workers/transient-run.ts";
import { WorkerGroup } from "../workers/worker-group.ts";
import type { Estimator } from "./method.ts";
import { cutShortDoubts, passageOf, passageTargets } from "./passage.ts";
import {
  type Replicated,
  type ReplicatedJudgement,
  replicate,
  replicationKey,
} from "./replication-loop.ts";
import { CEILING_AIM, mostEvents } from "./stopping-rule.ts";

const DEFAULT_TRANSIENT_REPLICATIONS = 200;
const MOST_TIMES = 100;
/** The levels of all replications take about this many numbers, so a large study gets fewer times. */
const NUMBERS_KEPT = 2e7;
const EVENTS_EACH = 200;
const EVENTS_EACH_PER_TRANSITION = 20;

/** Version 1 of checkpoints and shards has an array of levels for each time. */
type StoredOutcome = Omit<TransientOutcome, "levels"> & {
  readonly levels: Float64Array | readonly Float64Array[];
};

interface Verdict extends ReplicatedJudgement {
  readonly toCondition: Passage | undefined;
}

/**
 * Independent runs from the initial marking, read at the same times. A count is taken as it stands
 * at each time, and a rate over the step before. The table shows the last time. With a condition
 * and no Until, each then goes on until the condition holds.
 */
export const transient: Estimator = async (context, point, tell) => {
  const { settings, resultLayout, compiled } = point;
  const { confidence } = settings;
  const until =
    settings.until ?? Number(point.timeFor(EVENTS_EACH, EVENTS_EACH_PER_TRANSITION).toPrecision(1));
  const count = settings.replications ?? DEFAULT_TRANSIENT_REPLICATIONS;
  const steps =
    [MOST_TIMES, 50, 20, 10].find(
      (times) => times * count * resultLayout.collectorPlan.totals <= NUMBERS_KEPT,
    ) ?? 5;
  const times = Array.from({ length: steps }, (_, at) =>
    at + 1 === steps ? until : (until * (at + 1)) / steps,
  );
  const hasCondition = resultLayout.collectorPlan.passage !== undefined;
  const goal = `${until} ${steps}`;
  // A study that was stored with this goal ends at the last time, as it did when it was begun.
  const isOpen =
    hasCondition &&
    settings.until === undefined &&
    !context.journal.has(replicationKey(point, 0, goal));
  // What happens after the last time is not read, so any law may have been used.
  const everything = new Activity(compiled, {
    time: 1,
    totals: new Float64Array(resultLayout.collectorPlan.totals).fill(1),
  });
  const mostEach = mostEvents(point) / count;

  const { totals } = resultLayout.collectorPlan;
  const task: TransientTask = {
    layout: { firings: compiled.layout.firings, queued: compiled.layout.queued },
    readingTimes: times.map((time) => ({ time })),
    totals,
    ceiling: isOpen ? { most: mostEach, enough: CEILING_AIM * mostEach } : undefined,
  };

  async function runOne(replication: number): Promise<TransientOutcome | undefined> {
    const run = new Replication(context, point, replication);
    await run.load();
    const stretches = transientRun(task);
    for (let step = stretches.next(); !context.isStopped; await context.whilePaused()) {
      if (!step.done) step = stretches.next(await run.advance(step.value));
      if (!step.done) continue;
      run.end();
      return step.value;
    }
    return undefined;
  }

  async function runMany(replications: readonly number[]): Promise<TransientOutcome[]> {
    const group = new WorkerGroup(context.pool, point, context.overhead);
    const seeds = replications.map((replication) => ({ seed: settings.seed, replication }));
    const outcomes = await context.timed(() => group.replicate(task, seeds, SLICE_MILLISECONDS));
    group.release();
    return outcomes;
  }

  const sampler = new UnitSampler(totals);

  function judgeAt(step: number, runs: readonly StoredOutcome[]): Judgement {
    const sample = sampler.sample(runs.length, (run, totalsOfRun) => {
      const { levels } = runs[run];
      if (!(levels instanceof Float64Array)) return totalsOfRun.set(levels[step]);
      const start = startOfReading(levels, totals, step);
      for (let at = 0; at < totals; at++) totalsOfRun[at] = levels[start + at];
    });
    const raw = estimate(resultLayout.quantities, sample, confidence);
    // A residence time belongs to no single moment.
    for (const { meanResidence = NONE, residenceDeviation = NONE } of resultLayout.rows) {
      raw.mean[meanResidence] = Number.NaN;
      raw.mean[residenceDeviation] = Number.NaN;
    }
    const activity = new Activity(compiled, sample.last, true);
    const exposure = { confidence, time: (runs.length * until) / steps, trials: runs.length };
    const unseen = findUnseen(resultLayout, raw, activity, exposure);
    return judgementOf(resultLayout, raw, unseen.quantities, [
      ...clockDoubts(point, activity, until),
      ...unseen.doubts,
    ]);
  }

  function judge(runs: readonly StoredOutcome[]): Verdict {
    const last = judgeAt(steps - 1, runs);
    const cutShort = runs.filter(({ isCutShort }) => isCutShort).length;
    // Until bounds the time to the condition, and so its tail.
    const heavy = isOpen
      ? heavyTailDoubts(resultLayout, everything, 2).map((doubt) => ({ ...doubt, withheld: [] }))
      : [];
    const passage = hasCondition
      ? passageOf(
          runs.map(({ conditionTime }) => conditionTime),
          confidence,
          cutShort > 0,
        )
      : undefined;
    const isFleeting =
      passage?.probability.mean === 0 && runs.some(({ hasConditionHeld }) => hasConditionHeld);
    const isSound = cutShort === 0 && heavy.length === 0;
    const toCondition =
      passage?.meanTime && heavy.length > 0
        ? { ...passage, meanTime: { ...passage.meanTime, halfWidth: null } }
        : passage;
    return {
      ...last,
      doubts: [
        ...(isFleeting ? [{ note: FLEETING_CONDITION, withheld: [] }] : []),
        ...last.doubts,
        ...heavy,
        ...cutShortDoubts(cutShort, runs.length, mostEach),
      ],
      others: toCondition && isSound ? passageTargets(toCondition, runs.length) : [],
      toCondition,
    };
  }

  const method: Replicated<StoredOutcome, Verdict> = {
    count,
    goal: isOpen ? `${goal} ${mostEach}` : goal,
    runOne,
    runMany: point.placement.protocol === "serial" ? runMany : undefined,
    judge,
  };
  const made = await replicate(context, point, method, tell);
  if (!made) return undefined;
  const { outcomes, verdict, ended, notes } = made;
  const deaths = outcomes.map(({ deadlockTime }) => deadlockTime);
  return {
    ...sumEvents(outcomes),
    estimates: verdict.estimates,
    tallies: new Map(),
    until,
    warmup: 0,
    ended: ended === "precision" && hasCondition && verdict.others?.length === 0 ? "until" : ended,
    unsteady: [],
    notes,
    replications: outcomes.length,
    transient: { times, estimates: times.map((_, step) => judgeAt(step, outcomes).estimates) },
    toCondition: verdict.toCondition,
    toDeadlock: deaths.some((time) => time < Infinity) ? passageOf(deaths, confidence) : undefined,
  };
};
