import type { CompiledNet } from "../../compile/compile.ts";
import { evaluator, leavesOf } from "../../expression/formula.ts";
import { listNames } from "../../model/flat/checks.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Index } from "../../model/flat/types.ts";
import { nodeCount } from "../graph.ts";
import { grouped, NO_PROGRESS } from "../progress.ts";
import { type ExploreOptions, explore } from "../space/explore.ts";
import type { Changes } from "../space/firing-rules.ts";
import { isVanishing, type StateSpace } from "../space/state-space.ts";
import { type Fate, steadyState, transient } from "./distributions.ts";
import { NotSolvableError } from "./not-solvable.ts";
import type { Stations } from "./queues.ts";
import { stochasticNet } from "./stochastic.ts";
import { removeVanishing } from "./vanishing.ts";

export interface SolveOptions extends ExploreOptions {
  /** The time of a transient solution. Without it, the long run. */
  readonly at?: number;
}

export interface Averages {
  /** By slot: the mean count, and the tokens that leave per unit of time. */
  readonly tokens: Float64Array;
  readonly departures: Float64Array;
  /** By transition, queue and measure. */
  readonly throughput: Float64Array;
  readonly utilisation: Float64Array;
  readonly measures: readonly number[];
}

export interface Solution extends Averages {
  readonly tangible: number;
  readonly vanishing: number;
  /** Of the long run only. */
  readonly fate?: Fate;
}

export function solveNet(compiled: CompiledNet, options: SolveOptions = {}): Solution {
  const { at, progress = NO_PROGRESS } = options;
  const { rules, stations } = stochasticNet(compiled, at === undefined);
  const space = explore(rules, true, options);
  if (!space.isComplete) throw tooLarge(space, options.maxMarkings);
  const chain = removeVanishing(space, progress);
  const { probability, fate } =
    at === undefined
      ? steadyState(chain, progress)
      : { probability: transient(chain, at, progress), fate: undefined };
  progress("Averaging");
  const tangible = nodeCount(chain);
  const vanishing = nodeCount(space) - tangible;
  return { tangible, vanishing, fate, ...average(space, stations, chain.lift(probability)) };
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

/** `mass` is the probability of each tangible marking, and the visits per unit of time of the others. */
function average(space: StateSpace, stations: Stations, mass: Float64Array): Averages {
  const { rules, store, first, step, rate } = space;
  const { marking, steps } = rules;
  const { net, layout } = rules.compiled;
  const [tokens, departures] = [new Float64Array(marking.length), new Float64Array(marking.length)];
  const utilisation = new Float64Array(net.queues.length);
  const frequency = new Float64Array(steps.length);
  const depart = (changes: Changes, times: number): void => {
    for (let at = 0; at < changes.length; at += 2)
      departures[changes[at]] -= Math.min(0, changes[at + 1]) * times;
  };
  const tallies = new Map<Index, { read: () => number; total: number }>();
  for (const { name, element, formula } of net.measures) {
    for (const index of leavesOf(formula)) {
      const value = layout.formula(index.kind === "mean" ? index.value : index.condition);
      const read = rules.value(value, { title: `Measure ${name}`, element }, "value", RULES.number);
      tallies.set(index, { read, total: 0 });
    }
  }
  const talliesOf = (holds: (index: Index) => boolean): { read: () => number; total: number }[] =>
    [...tallies].flatMap(([index, tally]) => (holds(index) ? tally : []));
  const means = talliesOf(({ kind }) => kind === "mean");
  const counters = steps.map(({ transition, isCounted }) =>
    talliesOf(
      (index) => isCounted && index.kind === "throughput" && index.transition === transition,
    ),
  );

  for (let node = 0; node < mass.length; node++) {
    const weight = mass[node];
    if (weight === 0) continue;
    store.read(node, marking);
    for (let edge = first[node]; edge < first[node + 1]; edge++) {
      const often = weight * rate[edge];
      frequency[step[edge]] += often;
      for (const arc of steps[step[edge]].arcs) depart(arc.changes, often * arc.count());
      for (const tally of counters[step[edge]]) if (tally.read() !== 0) tally.total += often;
    }
    if (isVanishing(space, node)) continue;
    for (let slot = 0; slot < marking.length; slot++) tokens[slot] += weight * marking[slot];
    for (let at = 0; at < utilisation.length; at++)
      utilisation[at] += weight * stations.utilisation(at);
    for (const tally of means) tally.total += weight * tally.read();
  }

  const throughput = new Float64Array(net.transitions.length);
  steps.forEach(({ changes, transition, isCounted }, index) => {
    depart(changes, frequency[index]);
    if (isCounted) throughput[transition] += frequency[index];
  });
  const measures = net.measures.map(({ formula }) =>
    evaluator(formula, (index) => () => tallies.get(index)?.total ?? Number.NaN)(),
  );
  return { tokens, departures, throughput, utilisation, measures };
}
