// One strongly connected block of a chain, and the vector arithmetic that its solvers share.

import type { Components, RatedGraph } from "../graph.ts";

/** One component of a chain, with its states numbered from 0 and its edges listed by their target. */
export interface Block {
  readonly size: number;
  readonly first: Int32Array;
  readonly source: Int32Array;
  readonly rate: Float64Array;
  /** By state: the rate of going to any other state, and of leaving the component. */
  readonly total: Float64Array;
  readonly leak: Float64Array;
  /** The greatest difference between the numbers of two neighbours. */
  readonly bandwidth: number;
}

/** `local` is room for a number per node of the graph. */
export function blockOf(
  graph: RatedGraph,
  components: Components,
  component: number,
  local: Int32Array,
): Block {
  const members = components.members(component);
  const size = members.length;
  const first = new Int32Array(size + 1);
  const [total, leak] = [new Float64Array(size), new Float64Array(size)];
  let bandwidth = 0;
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
    else {
      first[to]++;
      bandwidth = Math.max(bandwidth, Math.abs(from - to));
    }
  });
  for (let state = 1; state <= size; state++) first[state] += first[state - 1];
  const source = new Int32Array(first[size]);
  const rate = new Float64Array(first[size]);
  eachEdge((from, to, own) => {
    if (to < 0) return;
    source[--first[to]] = from;
    rate[first[to]] = own;
  });
  return { size, first, source, rate, total, leak, bandwidth };
}

/**
 * Given what enters each state of a block, the time spent in each before it is left. For a block that
 * cannot be left there is no inflow, and the answer is the stationary distribution.
 */
export type Solver = (inflow?: Float64Array) => Float64Array;

/** By halves: a plain sum of a million probabilities is off by more than the solver's tolerance. */
export function sum(values: Float64Array, from = 0, to = values.length): number {
  const middle = (from + to) >> 1;
  if (to - from > 256) return sum(values, from, middle) + sum(values, middle, to);
  let total = 0;
  for (let at = from; at < to; at++) total += values[at];
  return total;
}

export function dot(a: Float64Array, b: Float64Array, from = 0, to = a.length): number {
  const middle = (from + to) >> 1;
  if (to - from > 256) return dot(a, b, from, middle) + dot(a, b, middle, to);
  let total = 0;
  for (let at = from; at < to; at++) total += a[at] * b[at];
  return total;
}

export function scale(values: Float64Array, factor: number): Float64Array {
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  return values;
}

export function distance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += Math.abs(a[at] - b[at]);
  return total;
}
