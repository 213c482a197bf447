import gammaln from "@stdlib/math-base-special-gammaln";
import { exp, log } from "../../expression/portable.ts";
import type { LawDefinition, RandomSource } from "./definition.ts";
import { standardGamma } from "./gamma.ts";

/** With a small shape the variate itself would round to 0. */
function logGamma(random: RandomSource, shape: number): number {
  return log(standardGamma(random, shape + 1)) - random.exponential() / shape;
}

/** Between 0 and 1. */
export const beta: LawDefinition = {
  kind: "beta",
  label: "Beta",
  fields: [
    { name: "alpha", label: "Alpha", range: "positive", initial: "2" },
    { name: "beta", label: "Beta", range: "positive", initial: "1" },
  ],
  sample: (random, args) => 1 / (1 + exp(logGamma(random, args[1]) - logGamma(random, args[0]))),
  mean: (args) => args[0] / (args[0] + args[1]),
  shape({ 0: a, 1: b }) {
    const scale = gammaln(a + b) - gammaln(a) - gammaln(b);
    return {
      reach: 1,
      density: (x) =>
        x < 1 ? Math.exp(scale + (a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x)) : 0,
    };
  },
  lowerBound: () => 0,
};
