// The Weibull and Pareto laws.

import gammaln from "@stdlib/math-base-special-gammaln";
import type { LawDefinition, LawField } from "./definition.ts";
import { drawnByKernel } from "./definition.ts";

const fields: readonly LawField[] = [
  { name: "scale", label: "Scale", range: "positive", initial: "1" },
  { name: "shape", label: "Shape", range: "positive", initial: "3" },
];

export const weibull: LawDefinition = {
  kind: "weibull",
  label: "Weibull",
  fields,
  ...drawnByKernel("weibull"),
  mean: (args) => args[0] * Math.exp(gammaln(1 + 1 / args[1])),
  shape: ({ 0: scale, 1: shape }) => ({
    reach: scale * 4.6 ** (1 / shape),
    density: (x) => (shape / x) * Math.exp(shape * Math.log(x / scale) - (x / scale) ** shape),
  }),
  lowerBound: () => 0,
};

export const pareto: LawDefinition = {
  kind: "pareto",
  label: "Pareto",
  fields,
  ...drawnByKernel("pareto"),
  mean: (args) => (args[1] > 1 ? (args[0] * args[1]) / (args[1] - 1) : Infinity),
  shape: ({ 0: scale, 1: shape }) => ({
    reach: scale * Math.min(50 ** (1 / shape), 20),
    density: (x) => (x < scale ? 0 : (shape / x) * (scale / x) ** shape),
  }),
  tailIndex: (args) => args[1],
  lowerBound: (args) => args[0],
};
