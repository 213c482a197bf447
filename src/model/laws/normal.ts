import erfc from "@stdlib/math-base-special-erfc";
import type { LawDefinition } from "./definition.ts";
import { drawnByKernel } from "./definition.ts";

function bell(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** A negative sample becomes 0, which raises the mean above the stated one. */
export const normal: LawDefinition = {
  kind: "normal",
  label: "Normal",
  fields: [
    { name: "mean", label: "Mean", range: "any", initial: "1" },
    { name: "deviation", label: "Deviation", range: "positive", initial: "0.2" },
  ],
  hasAtoms: true,
  ...drawnByKernel("normal"),
  mean(args) {
    const z = args[0] / args[1];
    return (args[0] * erfc(-z / Math.SQRT2)) / 2 + args[1] * bell(z);
  },
  shape: ({ 0: mean, 1: deviation }) => ({
    reach: Math.max(0, mean) + 3.5 * deviation,
    density: (x) => bell((x - mean) / deviation) / deviation,
    atoms: [{ value: 0, probability: erfc(mean / deviation / Math.SQRT2) / 2 }],
  }),
  lowerBound: () => 0,
};

export const logNormal: LawDefinition = {
  kind: "log-normal",
  label: "Log-normal",
  fields: [
    { name: "mu", label: "Mean of log", range: "any", initial: "0" },
    { name: "sigma", label: "Deviation of log", range: "positive", initial: "0.5" },
  ],
  ...drawnByKernel("logNormal"),
  mean: (args) => Math.exp(args[0] + (args[1] * args[1]) / 2),
  shape: ({ 0: mu, 1: sigma }) => ({
    reach: Math.exp(mu + 2.3 * sigma),
    density: (x) => bell((Math.log(x) - mu) / sigma) / (sigma * x),
  }),
  lowerBound: () => 0,
};
