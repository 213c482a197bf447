import { NONE } from "../../model/flat/types.ts";
import { average, sectionError } from "../../stats/batches.ts";
import { type CheckedEstimates, estimate, sampleOfRuns } from "../../stats/estimates.ts";
import { countEvents, type EventCounts, sumEvents } from "../collectors/totals.ts";
import { Replication } from "../replications/replication.ts";
import type { Estimate, Passage } from "../results/findings.ts";
import { replicate } from "./many-runs.ts";
import type { Estimator } from "./method.ts";

const DEFAULT_TRANSIENT_REPLICATIONS = 200;
const MOST_TIMES = 100;
/** The levels of all replications take about this many numbers, so a large study gets fewer times. */
const NUMBERS_KEPT = 2e7;
const EVENTS_EACH = 200;
const EVENTS_EACH_PER_TRANSITION = 20;

interface TransientOutcome extends EventCounts {
  /** By time. */
  readonly levels: readonly Float64Array[];
  /** Infinity if it did not come to that. */
  readonly conditionTime: number;
  readonly deadlockTime: number;
}

function meanOf(values: readonly number[], confidence: number): Estimate {
  const sample = Float64Array.from(values);
  const halfWidth = sectionError(sample, confidence).halfWidth / sample.length;
  return { mean: average(sample), halfWidth: Number.isNaN(halfWidth) ? null : halfWidth };
}

function passageOf(times: readonly number[], confidence: number): Passage {
  const reached = times.filter((time) => time < Infinity);
  return {
    probability: meanOf(
      times.map((time) => +(time < Infinity)),
      confidence,
    ),
    meanTime: reached.length > 0 ? meanOf(reached, confidence) : null,
  };
}

/**
 * Independent runs from the initial marking, read at the same times. A count is taken as it stands
 * at each time, and a rate over the step before. The table shows the last time.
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

  async function runOne(replication: number): Promise<TransientOutcome | undefined> {
    const run = new Replication(context, point, replication);
    const levels: Float64Array[] = [];
    await run.load();
    while (!context.isStopped) {
      const readingTimes = times.slice(levels.length).map((time) => ({ time }));
      const { readings, arrived, workerStatus, passageTime } = await run.advance({
        readingTimes,
        until,
        levels: true,
      });
      levels.push(...readings.map(({ totals }) => totals));
      if (arrived) {
        const events = countEvents(compiled, (await run.group.read(until)).totals);
        run.end();
        const deadlockTime = workerStatus.nextTime === Infinity ? workerStatus.clock : Infinity;
        return { ...events, levels, conditionTime: passageTime, deadlockTime };
      }
      await context.whilePaused();
    }
    return undefined;
  }

  function at(step: number, runs: readonly TransientOutcome[]): CheckedEstimates {
    const sample = sampleOfRuns(runs.map(({ levels }) => ({ time: 1, totals: levels[step] })));
    const analysis = estimate(resultLayout.quantities, sample, confidence);
    // A residence time belongs to no single moment.
    for (const { meanResidence = NONE, residenceDeviation = NONE } of resultLayout.rows) {
      analysis.mean[meanResidence] = Number.NaN;
      analysis.mean[residenceDeviation] = Number.NaN;
    }
    return analysis;
  }

  const analyse = (
    runs: readonly TransientOutcome[],
  ): { analysis: CheckedEstimates; unsteady: number[] } => ({
    analysis: at(steps - 1, runs),
    unsteady: [],
  });
  const made = await replicate(
    context,
    point,
    { count, goal: `${until} ${steps}`, runOne, analyse },
    tell,
  );
  if (!made) return undefined;
  const { outcomes, ended, notes } = made;
  const estimates = times
    .map((_, step) => at(step, outcomes))
    .map(({ mean, halfWidth }) => ({ mean, halfWidth }));
  const deaths = outcomes.map(({ deadlockTime }) => deadlockTime);
  const passages = outcomes.map(({ conditionTime }) => conditionTime);
  return {
    ...sumEvents(outcomes),
    estimates: estimates[steps - 1],
    tallies: new Map(),
    until,
    warmup: 0,
    ended,
    unsteady: [],
    notes,
    replications: outcomes.length,
    transient: { times, estimates },
    toCondition:
      resultLayout.collectorPlan.passage === undefined
        ? undefined
        : passageOf(passages, confidence),
    toDeadlock: deaths.some((time) => time < Infinity) ? passageOf(deaths, confidence) : undefined,
  };
};
