import type { LawDefinition, LawField } from "./definition.ts";
import { drawnByKernel } from "./definition.ts";

const rate: LawField = { name: "rate", label: "Rate", range: "positive", initial: "1" };

export const exponential: LawDefinition = {
  kind: "exponential",
  label: "Exponential",
  fields: [rate],
  ...drawnByKernel("exponential"),
  mean: (args) => 1 / args[0],
  shape: (args) => ({ reach: 4.6 / args[0], density: (x) => args[0] * Math.exp(-args[0] * x) }),
  lowerBound: () => 0,
};

/** The smaller of an exponential delay and a fixed limit. */
export const truncatedExponential: LawDefinition = {
  kind: "truncated-exponential",
  label: "Truncated exponential",
  fields: [rate, { name: "limit", label: "Limit", range: "positive", initial: "2" }],
  hasAtoms: true,
  sample: (random, args) => Math.min(random.exponential() / args[0], args[1]),
  mean: (args) => -Math.expm1(-args[0] * args[1]) / args[0],
  shape: (args) => ({
    reach: args[1],
    density: (x) => (x < args[1] ? args[0] * Math.exp(-args[0] * x) : 0),
    atoms: [{ value: args[1], probability: Math.exp(-args[0] * args[1]) }],
  }),
  lowerBound: () => 0,
};
