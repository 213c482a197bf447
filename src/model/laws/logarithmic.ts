import { expm1, log, log1p } from "../../expression/portable.ts";
import type { LawDefinition } from "./definition.ts";

const MOST_SHOWN = 2000;

/** The log-series law on 1, 2, ...: the probability of k is in proportion to p^k / k. */
export const logarithmic: LawDefinition = {
  kind: "logarithmic",
  label: "Logarithmic",
  fields: [{ name: "p", label: "Ratio", range: "positive", initial: "0.5" }],
  hasAtoms: true,
  conflict: ({ 0: p }) => (p < 1 ? undefined : `ratio ${p}. The ratio must be below 1.`),
  // It is a mixture of geometric laws.
  sample(random, { 0: p }) {
    const ratio = -expm1(random.uniform() * log1p(-p));
    return Math.floor(1 - random.exponential() / log(ratio));
  },
  mean: ({ 0: p }) => -p / ((1 - p) * Math.log1p(-p)),
  shape({ 0: p }) {
    const length = Math.min(MOST_SHOWN, Math.ceil(-10 / Math.log(p)));
    const atoms = Array.from({ length }, (_, at) => ({
      value: at + 1,
      probability: -(p ** (at + 1)) / ((at + 1) * Math.log1p(-p)),
    }));
    return { reach: Math.ceil(-4 / Math.log(p)), atoms };
  },
  lowerBound: () => 1,
  step: () => 1,
};
