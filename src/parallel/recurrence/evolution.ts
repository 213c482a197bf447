// The state of the (max, +) evolution equations, and the statistics taken from their firing times.

import type { System } from "./system.ts";

/**
 * The stages' links as compressed rows, with where each stage's earlier end times lie in a state.
 */
export class Layout {
  readonly count: number;
  readonly first: Int32Array;
  readonly source: Int32Array;
  readonly lag: Int32Array;
  /** By stage: how many of its past ends are needed. Their sum is the dimension of the state. */
  readonly depth: Int32Array;
  /** Each stage has a ring of ends: where it starts, and its length less 1, a power of two. */
  readonly ring: Int32Array;
  readonly mask: Int32Array;
  readonly size: number;

  constructor({ stages }: System) {
    const links = stages.flatMap(({ after }) => after);
    this.count = stages.length;
    this.first = new Int32Array(stages.length + 1);
    for (const [stage, { after }] of stages.entries())
      this.first[stage + 1] = this.first[stage] + after.length;
    this.source = Int32Array.from(links, ({ stage }) => stage);
    this.lag = Int32Array.from(links, ({ lag }) => lag);
    this.depth = new Int32Array(stages.length);
    for (const { stage, lag } of links) this.depth[stage] = Math.max(this.depth[stage], lag);
    this.mask = this.depth.map((depth) => 2 ** Math.ceil(Math.log2(depth + 1)) - 1);
    let size = 0;
    this.ring = this.mask.map((mask) => {
      size += mask + 1;
      return size - mask - 1;
    });
    this.size = size;
  }

  /** The k-th start of a stage. Ends before the first are 0, which the rings start with. */
  startOf(ends: Float64Array, stage: number, k: number): number {
    const { first, source, lag, ring, mask } = this;
    let start = -Infinity;
    for (let link = first[stage]; link < first[stage + 1]; link++) {
      const from = source[link];
      const end = ends[ring[from] + ((k - lag[link]) & mask[from])];
      if (end > start) start = end;
    }
    return start;
  }

  cell(stage: number, k: number): number {
    return this.ring[stage] + (k & this.mask[stage]);
  }

  /** The cells that hold the state before the k-th firings. */
  stateBefore(k: number): number[] {
    return [...this.depth].flatMap((depth, stage) =>
      Array.from({ length: depth }, (_, back) => this.cell(stage, k - 1 - back)),
    );
  }
}

/** The times at which readings are taken: `origin`, then every `step`, and last `until`. */
export interface Grid {
  readonly origin: number;
  readonly step: number;
  readonly until: number;
}

export function marksOf({ origin, step, until }: Grid): number[] {
  const inner = Array.from(
    { length: Math.ceil((until - origin) / step) },
    (_, at) => origin + at * step,
  );
  return [...inner, until];
}

/**
 * Counts and sums series of times, by the mark that follows each. Times are multiples of one quantum
 * and are summed in two parts that stay exact, so no sum depends on its order.
 */
export class SeriesTotals {
  /** Three for each series and mark: the count, and the high and low parts of the sum. */
  readonly sums: Float64Array;
  private readonly marks: Float64Array;
  private readonly unit: number;

  constructor(
    series: number,
    private readonly grid: Grid,
  ) {
    this.marks = Float64Array.from(marksOf(grid));
    this.sums = new Float64Array(3 * series * this.marks.length);
    this.unit = quantumOf(grid) * 2 ** 25;
  }

  add(series: number, time: number): void {
    const { grid, marks, sums, unit } = this;
    if (time > grid.until) return;
    const mark = Math.max(0, Math.ceil((time - grid.origin) / grid.step));
    const at = 3 * (series * marks.length + mark);
    const whole = Math.floor(time / unit) * unit;
    sums[at]++;
    sums[at + 1] += whole;
    sums[at + 2] += time - whole;
  }
}

/** Delays are rounded to this, which makes every sum of them exact, and so max-plus products associative to the bit. */
export function quantumOf({ until }: Grid): number {
  return 2 ** (Math.ceil(Math.log2(until)) - 48);
}
