// Whether and when a condition first holds in a marking that lasts.

import type { CompiledNet } from "../../compile/compile.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Value } from "../../model/flat/types.ts";
import { Components, nodeCount } from "../graph.ts";
import { NO_PROGRESS } from "../progress.ts";
import { isVanishing } from "../space/state-space.ts";
import type { Approximation } from "./averages.ts";
import { type Distribution, RESOLUTION } from "./distribution.ts";
import { Effort } from "./effort.ts";
import { eventsInFixed, tailsOf } from "./event-counts.ts";
import { regenerativeSteadyState } from "./markov-regenerative.ts";
import { ProbabilityFlow } from "./probability-flow.ts";
import { exploreStochastic, type SolveOptions } from "./solve.ts";
import { steadyState } from "./steady-state.ts";
import { stochasticNet } from "./stochastic.ts";
import { transient } from "./transient.ts";
import { Uniformisation } from "./uniformisation.ts";
import { type Chain, removeVanishing } from "./vanishing.ts";

export interface FirstPassage {
  /** That it ever holds, or has held by the time `at`. */
  readonly probability: Approximation;
  /** Given that it does. Undefined if it never does, or if that cannot be worked out. */
  readonly meanTime: Approximation | undefined;
  /** It holds in some markings, but in none that lasts. */
  readonly isOnlyFleeting: boolean;
}

const MOST_JUMPS = 1e6;

function sumOver(
  states: readonly number[],
  { probability, relativeError, absoluteError }: Distribution,
  chainError: number,
): Approximation {
  const sum = (values: Float64Array | undefined): number =>
    states.reduce((total, state) => total + (values?.[state] ?? 0), 0);
  const mean = sum(probability);
  return {
    mean,
    error:
      mean > 0
        ? mean * (relativeError + chainError + 8 * Number.EPSILON) + sum(absoluteError) + RESOLUTION
        : 0,
  };
}

/** The time to the targets, times whether they are reached: what gets there of the time that is spent on the way. */
function timeWeighted(chain: Chain, effort: Effort): Distribution {
  const components = new Components(chain);
  const flow = new ProbabilityFlow(chain, components, effort);
  const probability = chain.initial.slice();
  const error = flow.spread(probability);
  for (let component = 0; component < components.count; component++)
    if (components.isClosed(component))
      for (const state of components.members(component)) probability[state] = 0;
  return { probability, relativeError: error + flow.spread(probability) };
}

/** The same, counting only what gets there by a time. Jump n comes at an Erlang time, which has n / pace times the density of the next. */
function timeWeightedUntil(
  chain: Chain,
  targets: readonly number[],
  time: number,
  effort: Effort,
): Approximation | undefined {
  const uniformisation = new Uniformisation(chain, time, effort);
  const { jumps, costPerJump } = uniformisation;
  if (jumps === 0) return { mean: 0, error: 0 };
  if (jumps > MOST_JUMPS || jumps * costPerJump > effort.limit / 10) return undefined;
  const tails = tailsOf(eventsInFixed(jumps));
  let mean = 0;
  const made = uniformisation.walk(tails.length, (now, jump) => {
    for (const state of targets) {
      mean += (now[state] * tails[jump] * jump * time) / jumps;
      now[state] = 0;
    }
    return jump + 1 === tails.length;
  });
  return { mean, error: mean * (8 * Number.EPSILON * made + chain.error) };
}

export function firstPassage(
  compiled: CompiledNet,
  condition: Value,
  options: SolveOptions,
): FirstPassage {
  const { at, progress = NO_PROGRESS } = options;
  const effort = new Effort(progress, options.maxWork);
  const { rules } = stochasticNet(compiled, false);
  const value = rules.value(
    compiled.layout.formula(condition),
    { title: "The condition", element: "" },
    "value",
    RULES.number,
  );
  const { space, hasGeneral } = exploreStochastic(rules, {
    ...options,
    stopsAt: () => value() !== 0,
  });
  const targets: number[] = [];
  let holdsEver = false;
  for (let marking = 0, state = 0; marking < nodeCount(space); marking++) {
    space.store.read(marking, rules.marking);
    holdsEver ||= value() !== 0;
    if (isVanishing(space, marking)) continue;
    if (value() !== 0) targets.push(state);
    state++;
  }
  if (targets.length === 0)
    return { probability: { mean: 0, error: 0 }, meanTime: undefined, isOnlyFleeting: holdsEver };

  let [probability, weighted]: (Approximation | undefined)[] = [];
  if (hasGeneral) {
    const found = regenerativeSteadyState(space, effort);
    probability = sumOver(targets, found, 0);
    const mean = found.fate.meanTimeToAbsorption;
    const isCertain = targets.length === found.fate.recurrentClasses;
    weighted = isCertain ? { mean, error: mean * found.relativeError } : undefined;
  } else {
    const chain = removeVanishing(space, effort);
    probability = sumOver(
      targets,
      at === undefined ? steadyState(chain, effort) : transient(chain, at, effort),
      chain.error,
    );
    weighted =
      at === undefined
        ? sumOver(targets, timeWeighted(chain, effort), 2 * chain.error)
        : timeWeightedUntil(chain, targets, at, effort);
  }
  if (!weighted || probability.mean <= 2 * probability.error)
    return { probability, meanTime: undefined, isOnlyFleeting: false };
  const mean = weighted.mean / probability.mean;
  const error =
    (weighted.error + mean * probability.error) / (probability.mean - probability.error);
  return { probability, meanTime: { mean, error }, isOnlyFleeting: false };
}
