import gammaln from "@stdlib/math-base-special-gammaln";
import type { LawDefinition } from "./definition.ts";
import { standardGamma } from "./gamma.ts";

function peak(freedom: number): number {
  return Math.exp(gammaln((freedom + 1) / 2) - gammaln(freedom / 2)) / Math.sqrt(freedom * Math.PI);
}

/** A negative sample becomes 0, and half of them are. */
export const studentT: LawDefinition = {
  kind: "student-t",
  label: "Student's t",
  fields: [{ name: "freedom", label: "Degrees of freedom", range: "positive", initial: "5" }],
  hasAtoms: true,
  sample: (random, { 0: freedom }) =>
    Math.max(0, random.normal() * Math.sqrt(freedom / (2 * standardGamma(random, freedom / 2)))),
  mean: ({ 0: freedom }) => (freedom > 1 ? (peak(freedom) * freedom) / (freedom - 1) : Infinity),
  shape: ({ 0: freedom }) => ({
    reach: 3 + 6 / freedom,
    density: (x) => peak(freedom) * (1 + (x * x) / freedom) ** (-(freedom + 1) / 2),
    atoms: [{ value: 0, probability: 0.5 }],
  }),
  tailIndex: (args) => args[0],
  lowerBound: () => 0,
};
