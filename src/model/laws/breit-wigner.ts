import type { LawArgs, LawDefinition, LawField, RandomSource } from "./definition.ts";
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

/** By rejection, since the last bit of `Math.tan` differs between engines. One try in four succeeds, or more. */
function draw(random: RandomSource, { centre, scale, from, to }: Cauchy): number {
  const isNarrow = Math.max(centre - from, to - centre) < scale;
  for (;;) {
    const x = isNarrow
      ? from + (to - from) * random.uniform()
      : centre + (scale * random.normal()) / random.normal();
    const z = (x - centre) / scale;
    if (isNarrow ? random.uniform() * (1 + z * z) <= 1 : from <= x && x <= to)
      return Math.max(0, x);
  }
}

/** Their squares must neither overflow nor vanish, or `draw` would never end. */
function conflict(args: LawArgs): string | undefined {
  const odd = Array.from(args).find((value) => value !== 0 && (value < 1e-100 || value > 1e100));
  if (odd) return `an argument of ${odd}. Each must lie between 1e-100 and 1e100.`;
  return args[2] < 1e-9 * args[0]
    ? `cut ${args[2]}, which is too small beside its centre.`
    : undefined;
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
  conflict,
  sample: (random, args) => draw(random, plain(args)),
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
  conflict,
  sample: (random, args) => Math.sqrt(draw(random, squared(args))),
  mean: (args) => integral((u) => Math.sqrt(quantile(squared(args), u)), 0, 1),
  shape: (args) => ({
    reach: Math.sqrt(quantile(squared(args), 0.98)),
    density: (x) => 2 * x * density(squared(args), x * x),
  }),
  lowerBound: (args) => Math.sqrt(squared(args).from),
};
