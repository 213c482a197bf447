import gammaln from "@stdlib/math-base-special-gammaln";
import type { LawDefinition, LawField } from "./definition.ts";

// Both samplers go through exp and log: the last bit of `**` differs between JavaScript engines.

const fields: readonly LawField[] = [
  { name: "scale", label: "Scale", range: "positive", initial: "1" },
  { name: "shape", label: "Shape", range: "positive", initial: "3" },
];

export const weibull: LawDefinition = {
  kind: "weibull",
  label: "Weibull",
  fields,
  sample: (random, args) => args[0] * Math.exp(Math.log(random.exponential()) / args[1]),
  mean: (args) => args[0] * Math.exp(gammaln(1 + 1 / args[1])),
  lowerBound: () => 0,
};

export const pareto: LawDefinition = {
  kind: "pareto",
  label: "Pareto",
  fields,
  sample: (random, args) => args[0] * Math.exp(random.exponential() / args[1]),
  mean: (args) => (args[1] > 1 ? (args[0] * args[1]) / (args[1] - 1) : Infinity),
  lowerBound: (args) => args[0],
};
