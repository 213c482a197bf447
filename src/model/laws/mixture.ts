import type { LawArgs, LawDefinition, LawField, RandomSource } from "./definition.ts";

// The arguments of a mixture are its values followed by their weights.

export const weights: LawField = {
  name: "weights",
  label: "Weight",
  range: "nonNegative",
  initial: ["1", "1"],
};

export function totalWeight(args: LawArgs): number {
  let total = 0;
  for (let index = args.length / 2; index < args.length; index++) total += args[index];
  return total;
}

export function pickIndex(random: RandomSource, args: LawArgs): number {
  const count = args.length / 2;
  let left = random.uniform() * totalWeight(args);
  let picked = 0;
  for (let index = 0; index < count && left > 0; index++) {
    if (args[count + index] > 0) picked = index;
    left -= args[count + index];
  }
  return picked;
}

/** `pickIndex` by bisection, for measured data of many values. */
export function picker(args: LawArgs): (random: RandomSource) => number {
  const count = args.length / 2;
  const sums = new Float64Array(count);
  let total = 0;
  for (let index = 0; index < count; index++) {
    total += args[count + index];
    sums[index] = total;
  }
  return (random) => {
    const target = random.uniform() * total;
    let low = 0;
    let high = count - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

function average(args: LawArgs, of: (value: number) => number): number {
  const count = args.length / 2;
  let sum = 0;
  for (let index = 0; index < count; index++) sum += of(args[index]) * args[count + index];
  return sum / totalWeight(args);
}

export function noWeight(args: LawArgs): string | undefined {
  return totalWeight(args) > 0 ? undefined : "no weight above 0. At least one must be.";
}

function branchesOf(
  args: LawArgs,
  meanOf: (value: number) => number,
): { probability: number; mean: number }[] {
  const [count, total] = [args.length / 2, totalWeight(args)];
  return Array.from({ length: count }, (_, at) => ({
    probability: args[count + at] / total,
    mean: meanOf(args[at]),
  })).sort((a, b) => b.mean - a.mean);
}

export const hyperExponential: LawDefinition = {
  kind: "hyper-exponential",
  label: "Hyper-exponential",
  fields: [{ name: "rates", label: "Rate", range: "positive", initial: ["0.6", "3"] }, weights],
  conflict: noWeight,
  sample: (random, args) => random.exponential() / args[pickIndex(random, args)],
  mean: (args) => average(args, (rate) => 1 / rate),
  branches: (args) => branchesOf(args, (rate) => 1 / rate),
  shape: (args) => ({
    reach: 4 * Math.sqrt(average(args, (rate) => 1 / (rate * rate))),
    density: (x) => average(args, (rate) => rate * Math.exp(-rate * x)),
  }),
  lowerBound: () => 0,
};

export const empirical: LawDefinition = {
  kind: "empirical",
  label: "Empirical",
  fields: [
    { name: "values", label: "Value", range: "nonNegative", initial: ["0.5", "1.5"] },
    weights,
  ],
  hasAtoms: true,
  conflict: noWeight,
  sample: (random, args) => args[pickIndex(random, args)],
  sampler(args) {
    const pick = picker(args);
    return (random) => args[pick(random)];
  },
  mean: (args) => average(args, (value) => value),
  branches: (args) => branchesOf(args, (value) => value),
  shape(args) {
    const count = args.length / 2;
    const total = totalWeight(args);
    const weightOf = new Map<number, number>();
    for (let index = 0; index < count; index++) {
      weightOf.set(args[index], (weightOf.get(args[index]) ?? 0) + args[count + index]);
    }
    const atoms = [...weightOf].map(([value, weight]) => ({ value, probability: weight / total }));
    return { reach: atoms.reduce((most, { value }) => Math.max(most, value), 0), atoms };
  },
  lowerBound: (args) =>
    Array.from(args)
      .slice(0, args.length / 2)
      .reduce((least, value) => Math.min(least, value)),
};
