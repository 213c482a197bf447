import type { LawArgs, LawDefinition, LawField, RandomSource } from "./definition.ts";

// The arguments of a mixture are its values followed by their weights.

const weights: LawField = {
  name: "weights",
  label: "Weight",
  range: "nonNegative",
  initial: ["1", "1"],
};

function totalWeight(args: LawArgs): number {
  let total = 0;
  for (let index = args.length / 2; index < args.length; index++) total += args[index];
  return total;
}

function pick(random: RandomSource, args: LawArgs): number {
  const count = args.length / 2;
  let left = random.uniform() * totalWeight(args);
  let picked = 0;
  for (let index = 0; index < count && left > 0; index++) {
    if (args[count + index] > 0) picked = index;
    left -= args[count + index];
  }
  return args[picked];
}

function average(args: LawArgs, of: (value: number) => number): number {
  const count = args.length / 2;
  let sum = 0;
  for (let index = 0; index < count; index++) sum += of(args[index]) * args[count + index];
  return sum / totalWeight(args);
}

function conflict(args: LawArgs): string | undefined {
  return totalWeight(args) > 0 ? undefined : "no weight above 0. At least one must be.";
}

export const hyperExponential: LawDefinition = {
  kind: "hyper-exponential",
  label: "Hyper-exponential",
  fields: [{ name: "rates", label: "Rate", range: "positive", initial: ["0.6", "3"] }, weights],
  conflict,
  sample: (random, args) => random.exponential() / pick(random, args),
  mean: (args) => average(args, (rate) => 1 / rate),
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
  conflict,
  sample: pick,
  mean: (args) => average(args, (value) => value),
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
