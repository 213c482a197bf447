import type { LawArgs, LawDefinition, LawField } from "./definition.ts";
import { integral } from "./quadrature.ts";

/** A Cauchy law that is kept between two values. */
interface Cauchy {
  readonly centre: number;
  readonly scale: number;
  readonly from: number;
  readonly to: number;
}

function angleOf({ centre, scale }: Cauchy, x: number): number {
  return Math.atan((x - centre) / scale);
}

function sweepOf(law: Cauchy): number {
  return angleOf(law, law.to) - angleOf(law, law.from);
}

function quantile(law: Cauchy, u: number): number {
  const x = law.centre + law.scale * Math.tan(angleOf(law, law.from) + u * sweepOf(law));
  return Math.min(law.to, Math.max(0, law.from, x));
}

function density(law: Cauchy, x: number): number {
  if (x < law.from || x > law.to) return 0;
  return law.scale / ((law.scale ** 2 + (x - law.centre) ** 2) * sweepOf(law));
}

const fields: readonly LawField[] = [
  { name: "centre", label: "Centre", range: "positive", initial: "1" },
  { name: "width", label: "Full width", range: "positive", initial: "0.5" },
  { name: "cut", label: "Cut", range: "positive", initial: "1.5" },
];

function plain({ 0: centre, 1: width, 2: cut }: LawArgs): Cauchy {
  return { centre, scale: width / 2, from: centre - cut, to: centre + cut };
}

function squared({ 0: centre, 1: width, 2: cut }: LawArgs): Cauchy {
  const [from, to] = [Math.max(0, centre - cut), centre + cut];
  return { centre: centre * centre, scale: centre * width, from: from * from, to: to * to };
}

/** A Cauchy law within `cut` of its centre. A negative sample becomes 0. */
export const breitWigner: LawDefinition = {
  kind: "breit-wigner",
  label: "Breit-Wigner",
  fields: [{ ...fields[0], range: "nonNegative" }, ...fields.slice(1)],
  hasAtoms: true,
  sample: (random, args) => quantile(plain(args), random.uniform()),
  mean: (args) => integral((u) => quantile(plain(args), u), 0, 1),
  shape(args) {
    const law = plain(args);
    const below = Math.max(0, angleOf(law, 0) - angleOf(law, law.from)) / sweepOf(law);
    return {
      reach: quantile(law, 0.98),
      density: (x) => density(law, x),
      atoms: [{ value: 0, probability: below }],
    };
  },
  lowerBound: (args) => Math.max(0, plain(args).from),
};

/** The square of the delay follows a Cauchy law, and the delay stays within `cut` of the centre. */
export const breitWignerSquare: LawDefinition = {
  kind: "breit-wigner-square",
  label: "Breit-Wigner, mean square",
  fields,
  sample: (random, args) => Math.sqrt(quantile(squared(args), random.uniform())),
  mean: (args) => integral((u) => Math.sqrt(quantile(squared(args), u)), 0, 1),
  shape: (args) => ({
    reach: Math.sqrt(quantile(squared(args), 0.98)),
    density: (x) => 2 * x * density(squared(args), x * x),
  }),
  lowerBound: (args) => Math.sqrt(squared(args).from),
};
