import gammaln from "@stdlib/math-base-special-gammaln";
import { exp, log } from "../../expression/portable.ts";
import type { LawDefinition, RandomSource } from "./definition.ts";

/** Marsaglia and Tsang's method, for rate 1. */
export function standardGamma(random: RandomSource, shape: number): number {
  if (shape < 1) return standardGamma(random, shape + 1) * exp(-random.exponential() / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = random.normal();
    const root = 1 + c * x;
    const v = root * root * root;
    if (v > 0 && -random.exponential() < (x * x) / 2 + d - d * v + d * log(v)) return d * v;
  }
}

export const gamma: LawDefinition = {
  kind: "gamma",
  label: "Gamma",
  fields: [
    { name: "shape", label: "Shape", range: "positive", initial: "2" },
    { name: "rate", label: "Rate", range: "positive", initial: "2" },
  ],
  sample: (random, args) => standardGamma(random, args[0]) / args[1],
  mean: (args) => args[0] / args[1],
  shape: ({ 0: shape, 1: rate }) => ({
    reach: (shape + 4 * Math.sqrt(shape)) / rate,
    density: (x) => Math.exp(shape * Math.log(rate * x) - rate * x - gammaln(shape)) / x,
  }),
  lowerBound: () => 0,
};

export const erlang: LawDefinition = {
  ...gamma,
  kind: "erlang",
  label: "Erlang",
  fields: [
    { name: "stages", label: "Stages", range: "count", initial: "2" },
    { name: "rate", label: "Rate per stage", range: "positive", initial: "2" },
  ],
};
