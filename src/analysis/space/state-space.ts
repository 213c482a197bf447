import type { Graph } from "../graph.ts";
import { type FiringRules, type Step, TIMED } from "./firing-rules.ts";
import type { MarkingStore } from "./marking-store.ts";

/** The markings in breadth-first order. If it is cut short, the graph holds only the first of them. */
export interface StateSpace extends Graph {
  readonly rules: FiringRules;
  readonly store: MarkingStore;
  /** By edge: the index of its step, and its rate, or its probability if it takes no time. */
  readonly step: Int32Array;
  readonly rate: Float64Array;
  /** By marking: the one before it on a shortest path, and the step between them. */
  readonly parent: Int32Array;
  readonly parentStep: Int32Array;
  /** By slot: the largest count. */
  readonly most: Int32Array;
  readonly isComplete: boolean;
  readonly pumping?: PumpingSequence;
}

/** Proof that a net is unbounded: after `prefix`, `cycle` can repeat for ever, and each turn gains. */
export interface PumpingSequence {
  readonly prefix: readonly Step[];
  readonly cycle: readonly Step[];
  /** The slots that grow. */
  readonly slots: readonly number[];
}

/** The markings on a shortest path, from the initial one to this. */
export function pathTo({ parent }: StateSpace, marking: number): number[] {
  const path = [marking];
  for (let at = marking; at > 0; at = parent[at]) path.push(parent[at]);
  return path.reverse();
}

export function stepsAlong({ rules, parentStep }: StateSpace, path: readonly number[]): Step[] {
  return path.slice(1).map((marking) => rules.steps[parentStep[marking]]);
}

export function isVanishing({ rules, first, step }: StateSpace, marking: number): boolean {
  return first[marking] < first[marking + 1] && rules.steps[step[first[marking]]].level !== TIMED;
}
