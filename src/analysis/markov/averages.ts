// Means, rates and measures from the probabilities of the markings, each with its error.

import { evaluator, type Formula, leavesOf } from "../../expression/formula.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Index } from "../../model/flat/types.ts";
import type { Changes } from "../space/firing-rules.ts";
import { isVanishing, type StateSpace } from "../space/state-space.ts";
import { type Distribution, RESOLUTION } from "./distribution.ts";
import type { Stations } from "./queues.ts";

export interface Approximation {
  readonly mean: number;
  /** How far the true value may be from it. */
  readonly error: number;
}

export interface Averages {
  /** By slot: the mean count, and the tokens that leave per unit of time. */
  readonly tokens: readonly Approximation[];
  readonly departures: readonly Approximation[];
  /** By transition, queue and measure. */
  readonly throughput: readonly Approximation[];
  readonly utilisation: readonly Approximation[];
  readonly measures: readonly Approximation[];
}

/** One E{}, P{} or X{} of a measure. Its terms may cancel, so their sizes are summed too. */
interface Tally {
  readonly read: () => number;
  total: number;
  magnitude: number;
}

type Column = Exclude<keyof Averages, "measures">;
type Sums = Record<Column, Float64Array> & { tallies: ReadonlyMap<Index, Tally> };

/** For a vanishing marking, the distribution has its visits per unit of time. */
export function averagesOf(
  space: StateSpace,
  stations: Stations,
  { probability, relativeError, absoluteError }: Distribution,
): Averages {
  const sums = weightedSums(space, stations, probability);
  const errors = absoluteError && weightedSums(space, stations, absoluteError);
  const approximation = (mean: number, magnitude: number, absolute = 0): Approximation => ({
    mean,
    error: magnitude > 0 ? relativeError * magnitude + absolute + RESOLUTION : 0,
  });
  const column = (name: Column): Approximation[] =>
    Array.from(sums[name], (mean, at) => approximation(mean, mean, errors?.[name][at]));
  const indices = new Map(
    [...sums.tallies].map(([index, { total, magnitude }]) => [
      index,
      approximation(total, magnitude, errors?.tallies.get(index)?.magnitude),
    ]),
  );
  return {
    tokens: column("tokens"),
    departures: column("departures"),
    throughput: column("throughput"),
    utilisation: column("utilisation"),
    measures: space.rules.compiled.net.measures.map(({ formula }) => evaluate(formula, indices)),
  };
}

/** The error is what moving each index to the ends of its own does to the value. */
function evaluate(
  formula: Formula<Index>,
  indices: ReadonlyMap<Index, Approximation>,
): Approximation {
  const valueWith = (moved?: Index, sign = 0): number =>
    evaluator(formula, (index) => () => {
      const { mean = Number.NaN, error = 0 } = indices.get(index) ?? {};
      return index === moved ? mean + sign * error : mean;
    })();
  const mean = valueWith();
  let error = 2 * Number.EPSILON * Math.abs(mean);
  for (const index of new Set(leavesOf(formula))) {
    // One end may lie outside the domain of a root or a logarithm.
    error += Math.max(...[-1, 1].map((sign) => Math.abs(valueWith(index, sign) - mean) || 0));
  }
  return { mean, error };
}

function weightedSums(space: StateSpace, stations: Stations, mass: Float64Array): Sums {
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
  const tallies = new Map<Index, Tally>();
  for (const { name, element, formula } of net.measures) {
    for (const index of leavesOf(formula)) {
      const value = layout.formula(index.kind === "mean" ? index.value : index.condition);
      const read = rules.value(value, { title: `Measure ${name}`, element }, "value", RULES.number);
      tallies.set(index, { read, total: 0, magnitude: 0 });
    }
  }
  const talliesOf = (holds: (index: Index) => boolean): Tally[] =>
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
      for (const tally of counters[step[edge]]) if (tally.read() !== 0) count(tally, often);
    }
    if (isVanishing(space, node)) continue;
    for (let slot = 0; slot < marking.length; slot++) tokens[slot] += weight * marking[slot];
    for (let at = 0; at < utilisation.length; at++)
      utilisation[at] += weight * stations.utilisation(at);
    for (const tally of means) count(tally, weight * tally.read());
  }

  const throughput = new Float64Array(net.transitions.length);
  steps.forEach(({ changes, transition, isCounted }, index) => {
    depart(changes, frequency[index]);
    if (isCounted) throughput[transition] += frequency[index];
  });
  return { tokens, departures, throughput, utilisation, tallies };
}

function count(tally: Tally, term: number): void {
  tally.total += term;
  tally.magnitude += Math.abs(term);
}
