import { Components, nodeCount } from "../graph.ts";
import { grouped, type Progress } from "../progress.ts";
import { distance, scale, sum } from "./block.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { leavingRate, ProbabilityFlow } from "./probability-flow.ts";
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
export function steadyState(
  chain: Chain,
  progress: Progress,
): { probability: Float64Array; fate: Fate } {
  const components = new Components(chain);
  const probability = chain.initial.slice();
  new ProbabilityFlow(chain, components, progress).spread(probability);
  const fate = {
    recurrentClasses: 0,
    transientMarkings: 0,
    deadlockProbability: 0,
    meanTimeToAbsorption: 0,
  };
  for (let component = 0; component < components.count; component++) {
    const members = components.members(component);
    if (components.isClosed(component)) {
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
  if (!(Math.abs(sum(probability) - 1) < 1e-6)) {
    throw new NotSolvableError("The rates of this chain are too far apart for double precision.");
  }
  return { probability, fate };
}

/** In multiplications. */
const MOST_WORK = 2e10;
/** Beyond so many jumps it pays to know the steady state, and to stop on reaching it. */
const LONG = 2000;
const SETTLED = 1e-9;

/** The distribution at a time, by uniformisation: the Poisson mixture of a jump chain's steps. */
export function transient(chain: Chain, time: number, progress: Progress): Float64Array {
  const { first, target, rate } = chain;
  const size = nodeCount(chain);
  const leaving = new Float64Array(size).map((_, state) => leavingRate(chain, state));
  // A little more than the fastest state needs, so that the jump chain has no period.
  const pace = 1.02 * leaving.reduce((most, each) => Math.max(most, each), 0);
  const jumps = pace * time;
  if (jumps === 0) return chain.initial;
  const reach = 8 * Math.sqrt(jumps) + 20;
  const [left, right] = [Math.max(0, Math.floor(jumps - reach)), Math.ceil(jumps + reach)];
  const limit = left > LONG ? steadyState(chain, progress).probability : undefined;
  const work = size + target.length + 50;
  const reportEvery = Math.ceil(1e7 / work);
  const mixture = new Float64Array(size);
  let [now, next] = [chain.initial.slice(), new Float64Array(size)];
  // Poisson weights up to a factor. Within the window they span less than a number can hold.
  for (let jump = 0, weight = 1; jump <= right; jump++) {
    if (jump >= left) {
      for (let state = 0; state < size; state++) mixture[state] += weight * now[state];
      weight *= jumps / (jump + 1);
    } else if (limit && jump % 16 === 0 && distance(now, limit) < SETTLED) return limit;
    if (jump % reportEvery === 0) progress(`Stepping to time ${time}`, jump / right);
    if (jump * work > MOST_WORK) {
      throw new NotSolvableError(
        `Time ${time} is ${grouped(right)} steps of the solver away, and the chain has not settled after ${grouped(jump)}.`,
      );
    }
    for (let state = 0; state < size; state++)
      next[state] = now[state] * (1 - leaving[state] / pace);
    for (let state = 0; state < size; state++) {
      const share = now[state] / pace;
      if (share < 1e-250) continue;
      for (let edge = first[state]; edge < first[state + 1]; edge++) {
        if (target[edge] !== state) next[target[edge]] += share * rate[edge];
      }
    }
    [now, next] = [next, now];
  }
  return scale(mixture, 1 / sum(mixture));
}
