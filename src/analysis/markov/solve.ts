import type { CompiledNet } from "../../compile/compile.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { nodeCount } from "../graph.ts";
import { grouped, NO_PROGRESS } from "../progress.ts";
import { type ExploreOptions, explore } from "../space/explore.ts";
import type { StateSpace } from "../space/state-space.ts";
import { type Averages, averagesOf } from "./averages.ts";
import type { Distribution } from "./distribution.ts";
import { Effort } from "./effort.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { type Fate, steadyState } from "./steady-state.ts";
import { stochasticNet } from "./stochastic.ts";
import { transient } from "./transient.ts";
import { removeVanishing } from "./vanishing.ts";

export interface SolveOptions extends ExploreOptions {
  /** The time of a transient solution. Without it, the long run. */
  readonly at?: number;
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
}

export function solveNet(compiled: CompiledNet, options: SolveOptions = {}): Solution {
  const { at, progress = NO_PROGRESS } = options;
  const effort = new Effort(progress, options.maxWork);
  const { rules, stations } = stochasticNet(compiled, at === undefined);
  const space = explore(rules, true, options);
  if (!space.isComplete) throw tooLarge(space, options.maxMarkings);
  const chain = removeVanishing(space, effort);
  const found: Distribution & { fate?: Fate } =
    at === undefined ? steadyState(chain, effort) : transient(chain, at, effort);
  progress("Averaging");
  const { mass, error } = chain.lift(found.probability);
  const relativeError = chain.error + found.relativeError + error + 8 * Number.EPSILON;
  const averages = averagesOf(space, stations, {
    probability: mass,
    relativeError,
    absoluteError: found.absoluteError && chain.lift(found.absoluteError).mass,
  });
  const tangible = nodeCount(chain);
  const vanishing = nodeCount(space) - tangible;
  return { tangible, vanishing, relativeError, fate: found.fate, ...averages };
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
