// The deterministic, uniform and triangular laws.

import type { LawDefinition } from "./definition.ts";
import { drawnByKernel } from "./definition.ts";

export const deterministic: LawDefinition = {
  kind: "deterministic",
  label: "Deterministic",
  fields: [{ name: "value", label: "Delay", range: "nonNegative", initial: "1" }],
  hasAtoms: true,
  ...drawnByKernel("deterministic"),
  mean: (args) => args[0],
  shape: (args) => ({ reach: args[0], atoms: [{ value: args[0], probability: 1 }] }),
  lowerBound: (args) => args[0],
  upperBound: (args) => args[0],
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
  ...drawnByKernel("uniform"),
  mean: (args) => (args[0] + args[1]) / 2,
  shape: (args) => ({
    reach: args[1],
    density: (x) => (x < args[0] || x > args[1] ? 0 : 1 / (args[1] - args[0])),
  }),
  lowerBound: (args) => args[0],
  upperBound: (args) => args[1],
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
  ...drawnByKernel("triangular"),
  mean: (args) => (args[0] + args[1] + args[2]) / 3,
  shape: ({ 0: min, 1: peak, 2: max }) => ({
    reach: max,
    density(x) {
      if (x <= min || x >= max) return 0;
      return (2 * (x < peak ? (x - min) / (peak - min) : (max - x) / (max - peak))) / (max - min);
    },
  }),
  lowerBound: (args) => args[0],
  upperBound: (args) => args[2],
};
