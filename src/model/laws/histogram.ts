import type { LawArgs, LawDefinition, RandomSource } from "./definition.ts";
import { noWeight, picker, pickIndex, totalWeight, weights } from "./mixture.ts";

interface Bin {
  readonly from: number;
  readonly to: number;
  readonly probability: number;
}

function binsOf(args: LawArgs): Bin[] {
  const [length, total] = [args.length / 2, totalWeight(args)];
  return Array.from({ length }, (_, at) => ({
    from: at > 0 ? args[at - 1] : 0,
    to: args[at],
    probability: args[length + at] / total,
  }));
}

function within(random: RandomSource, args: LawArgs, bin: number): number {
  const from = bin > 0 ? args[bin - 1] : 0;
  return from + (args[bin] - from) * random.uniform();
}

/** Uniform inside each bin. The first starts at 0, and a bin of no width is one value. */
export const histogram: LawDefinition = {
  kind: "histogram",
  label: "Histogram",
  fields: [
    { name: "edges", label: "Upper edge", range: "nonNegative", initial: ["0.5", "2"] },
    weights,
  ],
  hasAtoms: true,
  conflict(args) {
    const bin = binsOf(args).find(({ from, to }) => to < from);
    return bin ? `edge ${bin.to} after ${bin.from}. The edges must rise.` : noWeight(args);
  },
  sample: (random, args) => within(random, args, pickIndex(random, args)),
  sampler(args) {
    const pick = picker(args);
    return (random) => within(random, args, pick(random));
  },
  mean: (args) =>
    binsOf(args).reduce(
      (sum, { from, to, probability }) => sum + (probability * (from + to)) / 2,
      0,
    ),
  shape(args) {
    const bins = binsOf(args);
    return {
      reach: bins[bins.length - 1].to,
      density(x) {
        const bin = bins.find(({ from, to }) => from <= x && x < to);
        return bin ? bin.probability / (bin.to - bin.from) : 0;
      },
      atoms: bins
        .filter(({ from, to }) => from === to)
        .map(({ to, probability }) => ({ value: to, probability })),
    };
  },
  lowerBound: (args) => binsOf(args).find(({ probability }) => probability > 0)?.from ?? 0,
};
