// The loop that the methods with one run share: a longer run until the results are precise.

import { type CheckedEstimates, estimate } from "../../stats/estimates.ts";
import { countEvents } from "../collectors/totals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { ExperimentContext } from "../replications/context.ts";
import { runKey } from "../replications/replication.ts";
import {
  type Halt,
  powerOfTwoFrom,
  type ReadingGrid,
  Trajectory,
} from "../replications/trajectory.ts";
import type { Progress } from "../replications/watcher.ts";
import type { Ending, Findings } from "../results/findings.ts";
import { hasPrecision, isSequential } from "../settings/settings.ts";
import {
  goalOf,
  impreciseNote,
  likelyEnd,
  mostEvents,
  nextCheck,
  type Shortfall,
  shortfall,
  withoutIntervals,
} from "./stopping-rule.ts";
import { type SteadyPart, unsteadyNotes } from "./warm-up.ts";

/** No run is judged precise on fewer events. By default there is no hurry, so it takes more. */
const LEAST_EVENTS = { asked: 100_000, byDefault: 1_000_000 };
const LEAST_EVENTS_PER_TRANSITION = 20;
/** A warm-up that is not seen to end holds the run up for this many times the least length. */
const UNSETTLED_FACTOR = 8;

/** What tells one method with a single long run from another. */
export interface SingleRun {
  readonly grid: ReadingGrid;
  readonly independent: boolean;
  partOf(trajectory: Trajectory, halt: Halt): SteadyPart;
}

interface Assessment {
  readonly part: SteadyPart;
  readonly analysis: CheckedEstimates;
  readonly short: Shortfall;
  readonly events: number;
}

/** Runs for the given length, or until two checks in a row find the results precise. */
export async function runOnce(
  context: ExperimentContext,
  point: DesignPoint,
  method: SingleRun,
  tell: (reached: Progress) => void,
): Promise<Findings | undefined> {
  const goal = goalOf(point.settings);
  const findings = await context.task<Findings>(
    `point ${point.index} ${goal}`,
    point.index,
    async (finish) => {
      const trajectory = new Trajectory(context, point, 0, method.grid);
      await trajectory.load();
      const found = await runUntilDone(trajectory, method, goal, tell);
      await trajectory.finish(found.ended === "stopped" || !point.settings.sweeps?.length);
      if (found.ended !== "stopped") finish(found);
      return found;
    },
  );
  if (findings) context.events.set(runKey(point, 0), findings);
  return findings;
}

async function runUntilDone(
  trajectory: Trajectory,
  method: SingleRun,
  goal: string,
  tell: (reached: Progress) => void,
): Promise<Findings> {
  const { point, origin, record } = trajectory;
  const { settings, resultLayout, compiled } = point;
  const { until = Infinity, confidence } = settings;
  const sequential = isSequential(settings);
  const least = hasPrecision(settings) ? LEAST_EVENTS.asked : LEAST_EVENTS.byDefault;

  const assess = (halt: Halt): Assessment => {
    const part = method.partOf(trajectory, halt);
    const analysis = estimate(
      resultLayout.quantities,
      { ...part, independent: method.independent },
      confidence,
    );
    withoutIntervals(analysis, resultLayout.rows, part.unsteady);
    const { firings, completions } = countEvents(compiled, halt.last.totals);
    return {
      part,
      analysis,
      short: shortfall(resultLayout.rows, analysis, part.unsteady, settings),
      events: firings + completions,
    };
  };
  const conclude = (
    halt: Halt,
    { part, analysis, short }: Assessment,
    ended: Ending,
  ): Findings => ({
    ...countEvents(compiled, halt.last.totals),
    estimates: { mean: analysis.mean, halfWidth: analysis.halfWidth },
    tallies: trajectory.talliesSince(part.readings[0].time, halt),
    until: halt.deadlock && until < Infinity ? until : halt.last.time,
    warmup: part.readings[0].time,
    ended,
    unsteady: part.unsteady,
    deadlock: halt.deadlock,
    notes: [
      ...unsteadyNotes(resultLayout.rows, part.unsteady),
      ...(part.settled
        ? []
        : ["The warm-up may not be over by the middle of the run. Run longer."]),
      ...(sequential && ended === "until" && !part.overloaded
        ? [impreciseNote(settings, short)]
        : []),
    ],
  });

  let length = sequential
    ? powerOfTwoFrom(
        Math.min((until - origin) / 8, point.timeFor(least, LEAST_EVENTS_PER_TRANSITION) / 2),
      )
    : Infinity;
  while (origin + length < trajectory.resumedAt) length = nextCheck(length);
  let expected = nextCheck(length);
  const show = ({ last }: Halt, { analysis }: Assessment): void =>
    tell({
      progress: last.time / Math.min(until, origin + expected),
      position: last.time,
      estimates: analysis,
    });
  trajectory.onInterim = (halt) => show(halt, assess(halt));

  for (; ; length = nextCheck(length)) {
    const halt = await trajectory.reach(Math.min(until, origin + length));
    const assessment = assess(halt);
    const { part, short, events } = assessment;
    if (halt.why !== "horizon") return conclude(halt, assessment, halt.why);
    if (!sequential) return conclude(halt, assessment, "until");

    // Stopping at the first check that looks precise would favour runs that underestimate their variance.
    const isAtCeiling =
      halt.last.time >= until || (until === Infinity && events >= mostEvents(point));
    const isSteady =
      part.unsteady.length === 0 && (part.settled || events >= UNSETTLED_FACTOR * least);
    const isPrecise = short.factor <= 1 && isSteady;
    const isLongEnough = events >= least || isAtCeiling || length >= (until - origin) / 4;
    if (isPrecise && isLongEnough && (record.met === goal || isAtCeiling))
      return conclude(halt, assessment, "precision");
    const isHopeless =
      part.overloaded &&
      events >= least &&
      (short.factor <= 1 || events >= UNSETTLED_FACTOR * least);
    if (isAtCeiling || isHopeless) return conclude(halt, assessment, "until");
    record.met = isPrecise ? goal : undefined;
    expected = Math.min(
      likelyEnd(length, short.factor),
      until < Infinity ? until : (length * mostEvents(point)) / events,
    );
    expected = Math.max(expected, nextCheck(length));
    show(halt, assessment);
  }
}
