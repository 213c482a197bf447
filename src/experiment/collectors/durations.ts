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

/** Tokens in the order that they came, as pairs of a number (a time or a stamp) and how many share it. */
export interface Fifo {
  entries: number[];
  first: number;
}

export function pushTokens({ entries, first }: Fifo, value: number, count: number): void {
  const last = entries.length - 2;
  if (last >= first && Object.is(entries[last], value)) entries[last + 1] += count;
  else if (count > 0) entries.push(value, count);
}

/** Takes up to `most` of the oldest tokens that share a number, and returns how many. Read the number first. */
export function shiftTokens(fifo: Fifo, most: number): number {
  const { entries, first } = fifo;
  const count = Math.min(most, entries[first + 1]);
  entries[first + 1] -= count;
  if (entries[first + 1] > 0) return count;
  fifo.first += 2;
  if (fifo.first >= 256 && 2 * fifo.first >= entries.length) {
    entries.splice(0, fifo.first);
    fifo.first = 0;
  }
  return count;
}
