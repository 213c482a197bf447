import gammaln from "@stdlib/math-base-special-gammaln";
import type { LawDefinition, RandomSource } from "./definition.ts";
import { drawnByKernel } from "./definition.ts";

/** Of rate 1. */
export function standardGamma(random: RandomSource, shape: number): number {
  return random.variate("gamma", [shape, 1]);
}

export const gamma: LawDefinition = {
  kind: "gamma",
  label: "Gamma",
  fields: [
    { name: "shape", label: "Shape", range: "positive", initial: "2" },
    { name: "rate", label: "Rate", range: "positive", initial: "2" },
  ],
  ...drawnByKernel("gamma"),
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
