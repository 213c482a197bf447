import type { LawDefinition } from "./definition.ts";

export const deterministic: LawDefinition = {
  kind: "deterministic",
  label: "Deterministic",
  fields: [{ name: "value", label: "Delay", range: "nonNegative", initial: "1" }],
  hasAtoms: true,
  sample: (_random, args) => args[0],
  mean: (args) => args[0],
  lowerBound: (args) => args[0],
};

export const uniform: LawDefinition = {
  kind: "uniform",
  label: "Uniform",
  fields: [
    { name: "min", label: "Minimum", range: "nonNegative", initial: "0" },
    { name: "max", label: "Maximum", range: "nonNegative", initial: "2" },
  ],
  conflict: (args) =>
    args[0] < args[1]
      ? undefined
      : `minimum ${args[0]} and maximum ${args[1]}. The maximum must be the larger.`,
  sample: (random, args) => args[0] + (args[1] - args[0]) * random.uniform(),
  mean: (args) => (args[0] + args[1]) / 2,
  lowerBound: (args) => args[0],
};

export const triangular: LawDefinition = {
  kind: "triangular",
  label: "Triangular",
  fields: [
    { name: "min", label: "Minimum", range: "nonNegative", initial: "0" },
    { name: "peak", label: "Peak", range: "nonNegative", initial: "1" },
    { name: "max", label: "Maximum", range: "nonNegative", initial: "2" },
  ],
  conflict: (args) =>
    args[0] <= args[1] && args[1] <= args[2] && args[0] < args[2]
      ? undefined
      : `minimum ${args[0]}, peak ${args[1]} and maximum ${args[2]}. They must rise in that order.`,
  sample(random, args) {
    const width = args[2] - args[0];
    const rise = args[1] - args[0];
    const u = random.uniform();
    return u * width < rise
      ? args[0] + Math.sqrt(u * width * rise)
      : Math.max(args[0], args[2] - Math.sqrt((1 - u) * width * (width - rise)));
  },
  mean: (args) => (args[0] + args[1] + args[2]) / 3,
  lowerBound: (args) => args[0],
};
