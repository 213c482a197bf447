import type { CompiledNet } from "../../compile/compile.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { nodeCount } from "../graph.ts";
import { grouped, NO_PROGRESS } from "../progress.ts";
import { type ExploreOptions, explore } from "../space/explore.ts";
import type { FiringRules } from "../space/firing-rules.ts";
import type { StateSpace } from "../space/state-space.ts";
import { type Averages, averagesOf } from "./averages.ts";
import type { Distribution } from "./distribution.ts";
import { Effort } from "./effort.ts";
import { regenerativeSteadyState } from "./markov-regenerative.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { type Fate, steadyState } from "./steady-state.ts";
import { stochasticNet } from "./stochastic.ts";
import { transient } from "./transient.ts";
import { removeVanishing } from "./vanishing.ts";

export interface SolveOptions extends ExploreOptions {
  /** The time of a transient solution. Without it, the long run. */
  readonly at?: number;
  /** With `at`: also solves it at so many equal steps from time 0, unless it has more markings than the second. */
  readonly steps?: number;
  readonly mostMarkingsForSteps?: number;
  /** The multiplications that one method may spend on the chain before the next is tried. */
  readonly maxWork?: number;
}

export interface Solution extends Averages {
  readonly tangible: number;
  readonly vanishing: number;
  /** Of the probabilities of the markings, and of the numbers in `fate`. */
  readonly relativeError: number;
  /** Of the long run only. */
  readonly fate?: Fate;
  readonly course?: readonly (Averages & { readonly time: number })[];
}

/** Refuses a net with too many markings, and a time at which a general delay may be under way. */
export function exploreStochastic(
  rules: FiringRules,
  options: SolveOptions & { stopsAt?: () => boolean },
): { space: StateSpace; hasGeneral: boolean } {
  const space = explore(rules, true, options);
  if (!space.isComplete) throw tooLarge(space, options.maxMarkings);
  const general = rules.steps.find((step, index) => step.general && space.step.includes(index));
  if (general && options.at !== undefined)
    throw new NotSolvableError(
      `${general.title} has a delay that is not made of exponential phases, so only the long run can be solved.`,
      general.element,
    );
  return { space, hasGeneral: general !== undefined };
}

export function solveNet(compiled: CompiledNet, options: SolveOptions = {}): Solution {
  const { at, steps = 0, progress = NO_PROGRESS } = options;
  const effort = new Effort(progress, options.maxWork);
  const { rules, stations } = stochasticNet(compiled, at === undefined);
  const { space, hasGeneral } = exploreStochastic(rules, options);
  const regenerative = hasGeneral ? regenerativeSteadyState(space, effort) : undefined;
  const chain = removeVanishing(space, effort);
  const averaged = (found: Distribution): Averages & { relativeError: number } => {
    progress("Averaging");
    const { mass, error } = chain.lift(found.probability);
    const relativeError = chain.error + found.relativeError + error + 8 * Number.EPSILON;
    const absoluteError = found.absoluteError && chain.lift(found.absoluteError).mass;
    return {
      relativeError,
      ...averagesOf(space, stations, { probability: mass, relativeError, absoluteError }),
    };
  };
  const found: Distribution & { fate?: Fate } =
    regenerative ?? (at === undefined ? steadyState(chain, effort) : transient(chain, at, effort));
  const tangible = nodeCount(chain);
  const times =
    at && steps > 0 && tangible <= (options.mostMarkingsForSteps ?? Infinity)
      ? Array.from({ length: steps + 1 }, (_, step) => (at * step) / steps)
      : undefined;
  return {
    tangible,
    vanishing: nodeCount(space) - tangible,
    fate: found.fate,
    ...averaged(found),
    course: times?.map((time) => ({ time, ...averaged(transient(chain, time, effort)) })),
  };
}

function tooLarge(
  { pumping, rules, store }: StateSpace,
  limit: number | undefined,
): NotSolvableError {
  if (!pumping) {
    const which = limit === undefined ? "the limit" : "the limit that was set";
    return new NotSolvableError(
      `The state space is over ${which}: exploring stopped at ${grouped(store.count)} markings.`,
    );
  }
  const { net, layout } = rules.compiled;
  const grows = new Set(pumping.slots);
  const culprits = [
    ...net.places.filter((_, at) =>
      layout.holdings[at].some((h) => grows.has(h.tokens) || grows.has(h.queued)),
    ),
    ...net.transitions.filter((_, at) => grows.has(layout.firings[at])),
  ];
  return new NotSolvableError(
    `The state space is infinite: ${listNames(culprits.map(({ name }) => name))} can hold any number of tokens. A capacity would bound it.`,
    culprits[0].element,
  );
}
