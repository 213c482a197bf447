// One block of a chain, and the vector arithmetic that its solvers share.

import type { Components, RatedGraph } from "../graph.ts";

/** States numbered from 0, with the edges between them listed by their target. */
export interface Pattern {
  readonly size: number;
  readonly first: Int32Array;
  readonly source: Int32Array;
}

/** A chain that cannot be left. */
export interface ClosedBlock extends Pattern {
  readonly rate: Float64Array;
  /** By state: the rate of going to any other state. */
  readonly total: Float64Array;
}

/** A part of a chain. */
export interface Block extends ClosedBlock {
  /** By state: the rate of leaving the block, which `total` includes. */
  readonly leak: Float64Array;
}

/** One component of a graph. `local` is room for a number per node of the graph. */
export function blockOf(
  graph: RatedGraph,
  components: Pick<Components, "of" | "members">,
  component: number,
  local: Int32Array,
): Block {
  const members = components.members(component);
  const size = members.length;
  const first = new Int32Array(size + 1);
  const [total, leak] = [new Float64Array(size), new Float64Array(size)];
  for (let state = 0; state < size; state++) local[members[state]] = state;
  const eachEdge = (visit: (from: number, to: number, rate: number) => void): void => {
    for (let from = size - 1; from >= 0; from--) {
      const node = members[from];
      for (let edge = graph.first[node]; edge < graph.first[node + 1]; edge++) {
        const next = graph.target[edge];
        if (next !== node)
          visit(from, components.of[next] === component ? local[next] : -1, graph.rate[edge]);
      }
    }
  };
  eachEdge((from, to, rate) => {
    total[from] += rate;
    if (to < 0) leak[from] += rate;
    else first[to]++;
  });
  for (let state = 1; state <= size; state++) first[state] += first[state - 1];
  const source = new Int32Array(first[size]);
  const rate = new Float64Array(first[size]);
  eachEdge((from, to, own) => {
    if (to < 0) return;
    source[--first[to]] = from;
    rate[first[to]] = own;
  });
  return { size, first, source, rate, total, leak };
}

/** The edges at each state, whichever way they point. */
export interface Neighbours {
  readonly first: Int32Array;
  readonly state: Int32Array;
  readonly edge: Int32Array;
}

export function neighboursOf({ size, first: firstEdge, source }: Pattern): Neighbours {
  const first = new Int32Array(size + 1);
  for (let edge = 0; edge < source.length; edge++) first[source[edge]]++;
  for (let to = 0; to < size; to++) first[to] += firstEdge[to + 1] - firstEdge[to];
  for (let to = 1; to <= size; to++) first[to] += first[to - 1];
  const [state, edge] = [new Int32Array(first[size]), new Int32Array(first[size])];
  for (let to = 0; to < size; to++) {
    for (let each = firstEdge[to]; each < firstEdge[to + 1]; each++) {
      const from = source[each];
      state[--first[to]] = from;
      state[--first[from]] = to;
      edge[first[to]] = edge[first[from]] = each;
    }
  }
  return { first, state, edge };
}

export interface BlockSolution {
  /** By state. */
  readonly time: Float64Array;
  /** The relative error of each time. */
  readonly error: number;
}

/**
 * Given what enters each state of a block, the time spent in each before it is left. For a block that
 * cannot be left there is no inflow, and the answer is the stationary distribution.
 */
export type Solver = (inflow?: Float64Array) => BlockSolution;

/** By halves: a plain sum of a million probabilities is off by more than the solver's tolerance. */
export function sum(values: Float64Array, from = 0, to = values.length): number {
  const middle = (from + to) >> 1;
  if (to - from > 256) return sum(values, from, middle) + sum(values, middle, to);
  let total = 0;
  for (let at = from; at < to; at++) total += values[at];
  return total;
}

export function scale(values: Float64Array, factor: number): Float64Array {
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  return values;
}

/** Sums that keep what rounding drops, by Knuth's two-sum. */
export class CompensatedSums {
  private readonly high: Float64Array;
  private readonly low: Float64Array;

  constructor(count: number) {
    this.high = new Float64Array(count);
    this.low = new Float64Array(count);
  }

  add(at: number, term: number): void {
    const before = this.high[at];
    const after = before + term;
    const added = after - before;
    this.high[at] = after;
    this.low[at] += before - (after - added) + (term - added);
  }

  /** Ends the summing. */
  totals(): Float64Array {
    const { high, low } = this;
    for (let at = 0; at < high.length; at++) high[at] += low[at];
    return high;
  }
}
