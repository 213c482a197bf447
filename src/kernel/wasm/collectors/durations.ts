import { dump, read, write } from "../host";
import { make } from "../memory";
import { Tally } from "./tally";

/** Observed lengths of time. */
@unmanaged
export class Durations {
  count: f64;
  sum: f64;
  squares: f64;
  tally: Tally;
  level: i32;
  /** Of the results, for the dump. */
  row: i32;

  @inline record(value: f64, times: i32): void {
    const count = <f64>times;
    this.count += count;
    this.sum += count * value;
    this.squares += count * value * value;
    const tally = this.tally;
    tally.noteExtremes(value);
    if (this.level < 4) return;
    tally.add(value, count);
    if (this.level >= 5) for (let left = times; left > 0; left--) dump(this.row, value);
  }
}

/** For where `record` is too rare to be worth inlining. */
export function recordIn(times: Durations, value: f64, count: i32): void {
  times.record(value, count);
}

export function newDurations(level: i32, row: i32): Durations {
  const times = make<Durations>();
  times.tally = Tally.create();
  times.level = level;
  times.row = row;
  return times;
}

export function saveSums(times: Durations): void {
  write(times.count);
  write(times.sum);
  write(times.squares);
}

export function saveDurations(times: Durations): void {
  saveSums(times);
  times.tally.save();
}

export function loadDurations(times: Durations): void {
  times.count = read();
  times.sum = read();
  times.squares = read();
  times.tally.load();
}
