// What the methods with long runs make of those runs at one moment.

import { difference, pooledSample, sumOf } from "../../stats/estimates.ts";
import { mergeByNumber, type Tally } from "../../stats/tally.ts";
import { countEvents, type EventCounts } from "../collectors/totals.ts";
import type { Doubt } from "../diagnostics/doubt.ts";
import { allQuantities } from "../diagnostics/doubt.ts";
import { growthDoubts, judgeMixing, mixingDoubts, profileOf } from "../diagnostics/mixing.ts";
import { Activity, slotOfTotal } from "../diagnostics/slot-activity.ts";
import { type Judgement, judgeSteadyState } from "../diagnostics/withhold-intervals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { Halt, ReadingGrid, Trajectory } from "../replications/trajectory.ts";
import type { ReadRun, SteadyPart, Stretch } from "./warm-up.ts";

/** A population needs so many independent observations in all, and in each run. */
const LEAST_OBSERVATIONS = { all: 30, each: 8 };
/** The intervals of percentiles come from about so many sections. */
const SECTIONS = 12;

/** What tells one method with long runs from another. */
export interface LongRunMethod {
  readonly grid: ReadingGrid;
  /** Whether its cells are independent by construction. */
  readonly independent: boolean;
  partOf(point: DesignPoint, runs: readonly ReadRun[]): SteadyPart;
}

export interface Assessment extends Judgement {
  readonly part: SteadyPart;
  readonly counts: EventCounts;
  readonly events: number;
  readonly tallies: ReadonlyMap<number, Tally>;
}

export function leastObservations(runs: number): number {
  return Math.max(LEAST_OBSERVATIONS.each, LEAST_OBSERVATIONS.all / runs);
}

/** Whether some run can never again put a token in one of these places, so that no length will make the runs agree. */
function isShutOut(
  { compiled, resultLayout }: DesignPoint,
  stretches: readonly Stretch[],
  indexes: readonly number[],
): boolean {
  const { rows, quantities } = resultLayout;
  const slots = indexes.map((index) =>
    slotOfTotal(quantities.numerator[rows[index].meanTokens ?? 0]),
  );
  return stretches.some(({ readings, last }) => {
    const activity = new Activity(compiled, difference(readings[0], last));
    return slots.some((slot) => !activity.mayBeMarked(slot));
  });
}

/** Whether the runs are long enough for their populations. */
export function lengthDoubts(
  point: DesignPoint,
  { stretches, unsteady, settled }: SteadyPart,
): Doubt[] {
  const { resultLayout } = point;
  const profiles = stretches.flatMap(({ readings }) => profileOf(resultLayout, readings) ?? []);
  const mixing = judgeMixing(resultLayout, profiles, leastObservations(stretches.length), unsteady);
  const doubts = mixingDoubts(resultLayout, mixing, !settled);
  const disagreeing = [...mixing.disagreeing.keys()];
  if (disagreeing.length > 0 && isShutOut(point, stretches, disagreeing))
    return [{ note: doubts[0].note, withheld: allQuantities(resultLayout) }];
  return [...growthDoubts(resultLayout, unsteady), ...doubts];
}

export function assess(
  point: DesignPoint,
  method: LongRunMethod,
  runs: readonly Trajectory[],
  halts: readonly Halt[],
): Assessment {
  const part = method.partOf(
    point,
    halts.map((halt, at) => ({ ...halt, readings: runs[at].record.readings })),
  );
  const dead = halts.findIndex(({ deadlock }) => deadlock);
  const counted = dead < 0 ? [...runs.keys()] : [dead];
  const from = part.stretches[0].readings[0].time;
  const own = counted.map((run) => runs[run].talliesSince(from, halts[run]));
  const tallies = own.length > 1 ? mergeByNumber([...own[0].keys()], own) : own[0];
  const sectionsEach = Math.floor(SECTIONS / runs.length);
  const { totals } = sumOf(halts.map(({ last }) => last));
  const judgement = judgeSteadyState(point, {
    sample: { ...pooledSample(part.stretches), independent: method.independent },
    history: { totals, unfired: new Set(halts.flatMap(({ last }) => last.unfired)) },
    clock: halts[counted[0]].last.time,
    isDead: dead >= 0,
    tallies,
    sections:
      dead >= 0 || sectionsEach <= 1
        ? own
        : runs.flatMap((run, at) => run.sectionsSince(from, halts[at], sectionsEach)),
    doubts: method.independent ? [] : lengthDoubts(point, part),
  });
  const counts = countEvents(point.compiled, totals);
  return { ...judgement, part, counts, events: counts.firings + counts.completions, tallies };
}
