import type { LawArgs, LawDefinition, RandomSource } from "./definition.ts";
import { integral } from "./quadrature.ts";

/** A law that also has negative values. */
interface TwoSided extends Pick<LawDefinition, "kind" | "label" | "fields" | "conflict"> {
  draw(random: RandomSource, args: LawArgs): number;
  /** In proportion to the density. */
  height(x: number, args: LawArgs): number;
  /** Holds all of the probability, or all that matters. */
  support(args: LawArgs): readonly [number, number];
}

/** As in QPME, a negative sample becomes 0. */
export function clamped({ draw, height, support, ...law }: TwoSided): LawDefinition {
  const measure = (args: LawArgs): { below: number; total: number; moment: number } => {
    const [from, to] = support(args);
    const zero = Math.min(Math.max(0, from), to);
    const below = integral((x) => height(x, args), from, zero);
    const total = below + integral((x) => height(x, args), zero, to);
    return { below, total, moment: integral((x) => x * height(x, args), zero, to) };
  };
  return {
    ...law,
    hasAtoms: true,
    sample: (random, args) => Math.max(0, draw(random, args)),
    mean(args) {
      const { moment, total } = measure(args);
      return Math.max(0, moment / total);
    },
    shape(args) {
      const { below, total } = measure(args);
      const end = support(args)[1];
      return {
        reach: Math.max(0, end),
        density: (x) => (x < end ? height(x, args) / total : 0),
        atoms: [{ value: 0, probability: below / total }],
      };
    },
    lowerBound: () => 0,
  };
}
