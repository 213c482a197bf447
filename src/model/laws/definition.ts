/** The variates that samplers are built from. */
export interface RandomSource {
  /** In (0, 1). */
  uniform(): number;
  /** Of mean 1. */
  exponential(): number;
  /** Of mean 0 and deviation 1. */
  normal(): number;
  /** The arguments come in the order of the law's fields. */
  variate(name: VariateName, args: LawArgs): number;
}

/** The laws that the kernel draws from by itself, which is several times as quick. See kernel/wasm/laws.ts. */
export type VariateName =
  | "deterministic"
  | "exponential"
  | "uniform"
  | "triangular"
  | "gamma"
  | "normal"
  | "logNormal"
  | "weibull"
  | "pareto";

export function drawnByKernel(variate: VariateName): Pick<LawDefinition, "variate" | "sample"> {
  return { variate, sample: (random, args) => random.variate(variate, args) };
}

export const RANGES = {
  any: { holds: Number.isFinite, rule: "a finite number" },
  positive: { holds: (value: number) => value > 0 && value < Infinity, rule: "above 0" },
  nonNegative: { holds: (value: number) => value >= 0 && value < Infinity, rule: "0 or more" },
  count: {
    holds: (value: number) => Number.isInteger(value) && value >= 1,
    rule: "a whole number from 1",
  },
};

export interface LawField {
  /** The key in `Law.args`, and the word for it in messages. */
  readonly name: string;
  readonly label: string;
  readonly range: keyof typeof RANGES;
  /** A list for a list field. */
  readonly initial: string | readonly string[];
}

/**
 * A law's arguments as numbers, in the order of its fields. A law has either single fields or lists
 * of one length; lists follow one another.
 */
export type LawArgs = ArrayLike<number>;

/** What a law looks like: a density, values with a probability of their own, or both. */
export interface LawShape {
  /** Nearly all samples are at most this. */
  readonly reach: number;
  readonly density?: (x: number) => number;
  readonly atoms?: readonly { readonly value: number; readonly probability: number }[];
}

export interface LawDefinition {
  readonly kind: string;
  readonly label: string;
  readonly fields: readonly LawField[];
  /** Whether some value has a probability of its own, so that two delays can end together. */
  readonly hasAtoms?: boolean;
  /** Its arguments are the delays themselves. Each user of the law takes them in turn, from the first. */
  readonly inTurn?: "once" | "repeating";
  /** What is wrong with arguments that are each in range, as in "has ...". */
  conflict?(args: LawArgs): string | undefined;
  /** For a law that goes in turn, `turn` is how many delays its user has had before. */
  sample(random: RandomSource, args: LawArgs, turn?: number): number;
  readonly variate?: VariateName;
  /** A quicker `sample` for arguments that never change. */
  sampler?(args: LawArgs): (random: RandomSource) => number;
  mean(args: LawArgs): number;
  /** Of a law with a power tail: the order from which its moments are infinite. */
  tailIndex?(args: LawArgs): number;
  /** Of a mixture: its parts, the longest first. */
  branches?(args: LawArgs): { readonly probability: number; readonly mean: number }[];
  /** Of a bounded law: no sample is larger. */
  upperBound?(args: LawArgs): number;
  /** No sample is smaller. This is the lookahead of a three-phase transition. */
  lowerBound(args: LawArgs): number;
  /** Of a law of endlessly many values: what they are all multiples of. */
  step?(args: LawArgs): number;
  shape(args: LawArgs): LawShape;
}

/** What is wrong with these arguments, to follow "Transition serve has". */
export function lawFault(law: LawDefinition, args: LawArgs): string | undefined {
  const perField = args.length / law.fields.length;
  for (let index = 0; index < args.length; index++) {
    const { label, range } = law.fields[Math.floor(index / perField)];
    if (!RANGES[range].holds(args[index])) {
      const name = label.toLowerCase();
      return `${name} ${args[index]}. The ${name} must be ${RANGES[range].rule}.`;
    }
  }
  return law.conflict?.(args);
}
