import { addWeight, emptyTally, noteExtremes, type Tally } from "../../stats/tally.ts";
import type { DurationsPlan } from "./plan.ts";

/** Observed lengths of time. */
export interface Durations {
  count: number;
  sum: number;
  squares: number;
  tally: Tally;
}

/** Takes each observation of level 5. */
export type Dump = (row: number, value: number) => void;

export function noDurations(): Durations {
  return { count: 0, sum: 0, squares: 0, tally: emptyTally() };
}

export function recordDurations(
  times: Durations,
  plan: DurationsPlan,
  value: number,
  count: number,
  dump: Dump,
): void {
  times.count += count;
  times.sum += count * value;
  times.squares += count * value * value;
  noteExtremes(times.tally, value);
  if (plan.level >= 4) addWeight(times.tally, value, count);
  if (plan.level >= 5) for (let left = count; left > 0; left--) dump(plan.row, value);
}

export function writeDurations(
  { count, sum, squares }: Durations,
  { at }: DurationsPlan,
  totals: Float64Array,
): void {
  totals[at] = count;
  totals[at + 1] = sum;
  totals[at + 2] = squares;
}

export function takeTally(
  times: Durations,
  plan: DurationsPlan,
  tallies: Map<number, Tally>,
  restart: boolean,
): void {
  tallies.set(plan.tally, times.tally);
  if (restart) times.tally = emptyTally();
}
