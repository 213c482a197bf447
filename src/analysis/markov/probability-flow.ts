import { type Components, nodeCount, type RatedGraph } from "../graph.ts";
import { grouped, type Progress } from "../progress.ts";
import { blockOf, type Solver, scale, sum } from "./block.ts";
import { directCost, directSolver } from "./direct.ts";
import { iterate } from "./iterative.ts";
import { NotSolvableError } from "./not-solvable.ts";

/** In multiplications: where elimination is the first choice, and where it is the last resort. */
const CHEAP = 3e8;
const BEARABLE = 3e10;

/** Follows probability through the components of a chain. */
export class ProbabilityFlow {
  private readonly graph: RatedGraph;
  private readonly components: Components;
  private readonly progress: Progress;
  private readonly local: Int32Array;

  constructor(graph: RatedGraph, components: Components, progress: Progress) {
    this.graph = graph;
    this.components = components;
    this.progress = progress;
    this.local = new Int32Array(nodeCount(graph));
  }

  solver(component: number): Solver {
    const block = blockOf(this.graph, this.components, component, this.local);
    const cost = directCost(block);
    let direct = cost <= CHEAP ? directSolver(block, this.progress) : undefined;
    return (inflow) => {
      const time = direct ? undefined : iterate(block, inflow, this.progress);
      if (time) return time;
      if (cost > BEARABLE) {
        throw new NotSolvableError(
          `The solver does not converge on this chain of ${grouped(block.size)} markings, which mixes too slowly.`,
        );
      }
      direct ??= directSolver(block, this.progress);
      return direct(inflow);
    };
  }

  /**
   * Replaces what enters each node by the time spent in it. In a component that cannot be left, that
   * is its long-run probability. Nodes outside the components gain what flows to them.
   */
  spread(mass: Float64Array): void {
    const { components } = this;
    const { first, target, rate } = this.graph;
    for (let component = components.count - 1; component >= 0; component--) {
      const members = components.members(component);
      const isClosed = components.isClosed(component);
      if (members.length > 1) {
        const inflow = new Float64Array(members.length).map((_, at) => mass[members[at]]);
        const entering = sum(inflow);
        if (entering === 0) continue;
        const solve = this.solver(component);
        const time = isClosed ? scale(solve(), entering) : solve(inflow);
        for (let at = 0; at < members.length; at++) mass[members[at]] = time[at];
      } else if (!isClosed) mass[members[0]] /= leavingRate(this.graph, members[0]);
      if (isClosed) continue;
      for (const node of members) {
        for (let edge = first[node]; edge < first[node + 1]; edge++) {
          if (components.of[target[edge]] !== component)
            mass[target[edge]] += mass[node] * rate[edge];
        }
      }
    }
  }
}

export function leavingRate({ first, target, rate }: RatedGraph, node: number): number {
  let total = 0;
  for (let edge = first[node]; edge < first[node + 1]; edge++) {
    if (target[edge] !== node) total += rate[edge];
  }
  return total;
}
