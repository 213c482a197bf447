// Exponential nets whose exact answers are known.

import type { Element, Law, Model, Timing } from "../model/types.ts";
import { immediate, law, modelOf, place, race, transition } from "./net.ts";

export function exp(rate: number | string): Law {
  return law("exponential", { rate });
}

/** An exponential race. */
export function rated(rate: number | string, servers = "1"): Timing {
  return race(exp(rate), servers);
}

/** Ferscha's net PN1, with rates of our own. */
export const PN1: Model = modelOf(
  [0, 0, 0, 0, 4, 1, 2].map((tokens, at) => place(`p${at + 1}`, tokens)),
  transition("t1", immediate, "2*p1 + p7 -> p3"),
  transition("t2", immediate, "p2 + p7 -> p4"),
  transition("t3", rated(1), "p3 -> 2*p5 + p7"),
  transition("t4", rated(2), "p4 -> p6 + p7"),
  transition("t5", rated(1), "p5 -> p1"),
  transition("t6", rated(3), "p6 -> p2"),
);

/** A closed ring of single servers, and the throughput that Buzen's convolution gives for it. */
export function ring(rates: readonly number[], jobs: number): { model: Model; throughput: number } {
  const elements = rates.flatMap((rate, at): Element[] => [
    place(`q${at}`, at === 0 ? jobs : 0),
    ...transition(`s${at}`, rated(rate), `q${at} -> q${(at + 1) % rates.length}`),
  ]);
  const constants = new Float64Array(jobs + 1).fill(1, 0, 1);
  for (const rate of rates) for (let n = 1; n <= jobs; n++) constants[n] += constants[n - 1] / rate;
  return { model: modelOf(elements), throughput: constants[jobs - 1] / constants[jobs] };
}
