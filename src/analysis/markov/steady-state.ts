import { Components } from "../graph.ts";
import { sum } from "./block.ts";
import { type Distribution, NEGLIGIBLE } from "./distribution.ts";
import type { Effort } from "./effort.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { ProbabilityFlow } from "./probability-flow.ts";
import type { Chain } from "./vanishing.ts";

/** Where a chain ends up: its recurrent classes, and its absorption into them. */
export interface Fate {
  /** The sets of markings that it can enter and never leave, and the markings outside them. */
  readonly recurrentClasses: number;
  readonly transientMarkings: number;
  readonly deadlockProbability: number;
  /** Until it enters one of the classes. */
  readonly meanTimeToAbsorption: number;
}

/** The long-run distribution from the initial marking: each closed class by its chance to be entered. */
export function steadyState(chain: Chain, effort: Effort): Distribution & { fate: Fate } {
  const components = new Components(chain);
  const probability = chain.initial.slice();
  const relativeError = new ProbabilityFlow(chain, components, effort).spread(probability);
  const fate = {
    recurrentClasses: 0,
    transientMarkings: 0,
    deadlockProbability: 0,
    meanTimeToAbsorption: 0,
  };
  for (let component = 0; component < components.count; component++) {
    const members = components.members(component);
    if (components.isClosed(component)) {
      for (const member of members) probability[member] = Math.max(probability[member], NEGLIGIBLE);
      const [state] = members;
      fate.recurrentClasses++;
      if (chain.first[state] === chain.first[state + 1])
        fate.deadlockProbability += probability[state];
      continue;
    }
    fate.transientMarkings += members.length;
    for (const state of members) {
      fate.meanTimeToAbsorption += probability[state];
      probability[state] = 0;
    }
  }
  if (
    !(
      Math.abs(sum(probability) - 1) <= 1e-6 + relativeError && fate.meanTimeToAbsorption < Infinity
    )
  ) {
    throw new NotSolvableError(
      "The net leaves some markings for good, but after a mean time above 1e308, the largest number. Remove the transitions that leave them, or solve it at a time.",
    );
  }
  return { probability, relativeError, fate };
}
