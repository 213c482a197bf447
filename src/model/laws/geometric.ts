import { log1p } from "../../expression/portable.ts";
import type { LawDefinition } from "./definition.ts";

const MOST_SHOWN = 2000;

/** The delay of a discrete-time stochastic net: at the end of each step it ends with one probability. */
export const geometric: LawDefinition = {
  kind: "geometric",
  label: "Geometric",
  fields: [
    { name: "p", label: "Probability", range: "positive", initial: "0.5" },
    { name: "step", label: "Step", range: "positive", initial: "1" },
  ],
  hasAtoms: true,
  conflict: ({ 0: p }) =>
    p <= 1 ? undefined : `probability ${p}. The probability must be at most 1.`,
  sample: (random, { 0: p, 1: step }) => step * Math.floor(1 - random.exponential() / log1p(-p)),
  mean: ({ 0: p, 1: step }) => step / p,
  shape({ 0: p, 1: step }) {
    const steps = (tail: number): number => Math.max(1, Math.ceil(-tail / Math.log1p(-p)));
    const atoms = Array.from({ length: Math.min(MOST_SHOWN, steps(12)) }, (_, at) => ({
      value: (at + 1) * step,
      probability: p * (1 - p) ** at,
    }));
    return { reach: steps(5) * step, atoms };
  },
  lowerBound: ({ 1: step }) => step,
  step: ({ 1: step }) => step,
};
