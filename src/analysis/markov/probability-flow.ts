import { type Components, nodeCount, type RatedGraph } from "../graph.ts";
import { blockOf, type Solver, scale, sum } from "./block.ts";
import { solversFor } from "./block-solver.ts";
import type { Effort } from "./effort.ts";

/** Follows probability through the components of a chain. */
export class ProbabilityFlow {
  private readonly graph: RatedGraph;
  private readonly components: Components;
  private readonly effort: Effort;
  private readonly local: Int32Array;

  constructor(graph: RatedGraph, components: Components, effort: Effort) {
    this.graph = graph;
    this.components = components;
    this.effort = effort;
    this.local = new Int32Array(nodeCount(graph));
  }

  solver(component: number): Solver {
    const block = blockOf(this.graph, this.components, component, this.local);
    return solversFor(block, this.effort)(block);
  }

  /**
   * Replaces what enters each node by the time spent in it. In a component that cannot be left, that
   * is its long-run probability. Nodes outside the components gain what flows to them. Returns the
   * relative error that this adds.
   */
  spread(mass: Float64Array): number {
    const { components } = this;
    const { first, target, rate } = this.graph;
    const errors = new Float64Array(components.count);
    for (let component = components.count - 1; component >= 0; component--) {
      const members = components.members(component);
      const isClosed = components.isClosed(component);
      if (members.length > 1) {
        const inflow = new Float64Array(members.length).map((_, at) => mass[members[at]]);
        const entering = sum(inflow);
        if (entering === 0) continue;
        const { time, error } = this.solver(component)(isClosed ? undefined : inflow);
        if (isClosed) scale(time, entering);
        for (let at = 0; at < members.length; at++) mass[members[at]] = time[at];
        errors[component] += error;
      } else if (!isClosed) mass[members[0]] /= leavingRate(this.graph, members[0]);
      if (isClosed) continue;
      const passedOn = errors[component] + 2 * Number.EPSILON;
      for (const node of members) {
        for (let edge = first[node]; edge < first[node + 1]; edge++) {
          const next = components.of[target[edge]];
          if (next === component) continue;
          mass[target[edge]] += mass[node] * rate[edge];
          if (next >= 0) errors[next] = Math.max(errors[next], passedOn);
        }
      }
    }
    return errors.reduce((most, error) => Math.max(most, error), 0);
  }
}

export function leavingRate({ first, target, rate }: RatedGraph, node: number): number {
  let total = 0;
  for (let edge = first[node]; edge < first[node + 1]; edge++) {
    if (target[edge] !== node) total += rate[edge];
  }
  return total;
}
