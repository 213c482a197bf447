import { type Analysis, estimate } from "../../stats/estimates.ts";
import type { Ending, Findings } from "../findings.ts";
import type { Lab } from "../lab.ts";
import type { Point } from "../point.ts";
import { impreciseNote, type Shortfall, shortfall, withoutIntervals } from "../precision.ts";
import { hasPrecision, isSequential } from "../settings.ts";
import { countEvents } from "../totals.ts";
import { type Course, type Halt, powerOfTwoFrom, Trajectory } from "../trajectory.ts";
import { runKey } from "../voyage.ts";
import { goalOf, type Headway, likelyEnd, mostEvents, nextCheck } from "./method.ts";
import { type SteadyPart, unsteadyNotes } from "./steady.ts";

/** No run is judged precise on fewer events. By default there is no hurry, so it takes more. */
const LEAST_EVENTS = { asked: 100_000, byDefault: 1_000_000 };
const LEAST_EVENTS_PER_TRANSITION = 20;
/** A warm-up that is not seen to end holds the run up for this many times the least length. */
const PATIENCE = 8;

/** What tells one method with a single long run from another. */
export interface SingleRun {
  readonly course: Course;
  readonly independent: boolean;
  partOf(trajectory: Trajectory, halt: Halt): SteadyPart;
}

interface Verdict {
  readonly part: SteadyPart;
  readonly analysis: Analysis;
  readonly short: Shortfall;
  readonly events: number;
}

/** Runs for the given length, or until two checks in a row find the results precise. */
export async function runOnce(
  lab: Lab,
  point: Point,
  method: SingleRun,
  tell: (headway: Headway) => void,
): Promise<Findings | undefined> {
  const goal = goalOf(point.settings);
  const findings = await lab.task<Findings>(
    `point ${point.index} ${goal}`,
    point.index,
    async (finish) => {
      const trajectory = new Trajectory(lab, point, 0, method.course);
      await trajectory.load();
      const found = await pursue(trajectory, method, goal, tell);
      await trajectory.finish(found.ended === "stopped" || !point.settings.sweeps?.length);
      if (found.ended !== "stopped") finish(found);
      return found;
    },
  );
  if (findings) lab.events.set(runKey(point, 0), findings);
  return findings;
}

async function pursue(
  trajectory: Trajectory,
  method: SingleRun,
  goal: string,
  tell: (headway: Headway) => void,
): Promise<Findings> {
  const { point, origin, track } = trajectory;
  const { settings, survey, compiled } = point;
  const { until = Infinity, confidence } = settings;
  const sequential = isSequential(settings);
  const least = hasPrecision(settings) ? LEAST_EVENTS.asked : LEAST_EVENTS.byDefault;

  const judge = (halt: Halt): Verdict => {
    const part = method.partOf(trajectory, halt);
    const analysis = estimate(
      survey.quantities,
      { ...part, independent: method.independent },
      confidence,
    );
    withoutIntervals(analysis, survey.rows, part.unsteady);
    const { firings, completions } = countEvents(compiled, halt.last.totals);
    return {
      part,
      analysis,
      short: shortfall(survey.rows, analysis, part.unsteady, settings),
      events: firings + completions,
    };
  };
  const conclude = (halt: Halt, { part, analysis, short }: Verdict, ended: Ending): Findings => ({
    ...countEvents(compiled, halt.last.totals),
    estimates: { mean: analysis.mean, halfWidth: analysis.halfWidth },
    tallies: trajectory.talliesSince(part.readings[0].time, halt),
    until: halt.deadlock && until < Infinity ? until : halt.last.time,
    warmup: part.readings[0].time,
    ended,
    unsteady: part.unsteady,
    deadlock: halt.deadlock,
    notes: [
      ...unsteadyNotes(survey.rows, part.unsteady),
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
  const show = ({ last }: Halt, { analysis }: Verdict): void =>
    tell({
      progress: last.time / Math.min(until, origin + expected),
      position: last.time,
      estimates: analysis,
    });
  trajectory.onGlimpse = (halt) => show(halt, judge(halt));

  for (; ; length = nextCheck(length)) {
    const halt = await trajectory.reach(Math.min(until, origin + length));
    const verdict = judge(halt);
    const { part, short, events } = verdict;
    if (halt.why !== "horizon") return conclude(halt, verdict, halt.why);
    if (!sequential) return conclude(halt, verdict, "until");

    // Stopping at the first check that looks precise would favour runs that underestimate their variance.
    const isAtCeiling =
      halt.last.time >= until || (until === Infinity && events >= mostEvents(point));
    const isSteady = part.unsteady.length === 0 && (part.settled || events >= PATIENCE * least);
    const isPrecise = short.factor <= 1 && isSteady;
    const isLongEnough = events >= least || isAtCeiling || length >= (until - origin) / 4;
    if (isPrecise && isLongEnough && (track.met === goal || isAtCeiling))
      return conclude(halt, verdict, "precision");
    const isHopeless =
      part.overloaded && events >= least && (short.factor <= 1 || events >= PATIENCE * least);
    if (isAtCeiling || isHopeless) return conclude(halt, verdict, "until");
    track.met = isPrecise ? goal : undefined;
    expected = Math.min(
      likelyEnd(length, short.factor),
      until < Infinity ? until : (length * mostEvents(point)) / events,
    );
    expected = Math.max(expected, nextCheck(length));
    show(halt, verdict);
  }
}
