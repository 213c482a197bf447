import type { Collectors } from "../collectors/collectors.ts";

/** Reads a transient run: present values, and the rates since the reading before. */
export class LevelReader {
  private time = 0;
  private totals: Float64Array;
  private readonly zeros: Float64Array;

  constructor(
    private readonly collectors: Collectors,
    private readonly length: number,
  ) {
    this.zeros = new Float64Array(length);
    this.totals = this.zeros;
  }

  restart(): void {
    this.time = 0;
    this.totals = this.zeros;
  }

  roomFor(readings: number): Float64Array {
    return new Float64Array(readings * this.length);
  }

  firstOf(levels: Float64Array, readings: number): Float64Array {
    const end = readings * this.length;
    return end === levels.length ? levels : levels.slice(0, end);
  }

  /** Takes the reading at position `first`, and all further ones before `nextEvent`. Returns the position after them. */
  read(
    levels: Float64Array,
    times: readonly { readonly time: number }[],
    first: number,
    nextEvent: number,
  ): number {
    const { collectors, length } = this;
    const { time } = times[first];
    const totals = collectors.totals(time);
    levels.set(collectors.levels(totals, this.totals, time - this.time), first * length);
    let end = first + 1;
    while (end < times.length && times[end].time < nextEvent) end++;
    if (end > first + 1) {
      const still = collectors.levels(totals, totals, 1);
      for (let at = first + 1; at < end; at++) levels.set(still, at * length);
    }
    this.totals = totals;
    this.time = times[end - 1].time;
    return end;
  }
}
