import type { FlatLaw, TokenCount, Value } from "../../model/flat/types.ts";

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const LOGIC = new Set(["&&", "||", "!"]);
const ROUNDING = new Set(["floor", "ceil", "round", "trunc"]);
const KEEPS_WHOLE = new Set([
  "+",
  "-",
  "*",
  "negate",
  "min",
  "max",
  "mod",
  "abs",
  "binomial",
  "factorial",
]);
/** Some functions are written with their values several times, so nesting them could grow without bound. */
const LONGEST_TEXT = 1_000_000;

function mixture(args: readonly string[]): string {
  const [values, weights] = [
    args.slice(0, args.length / 2),
    args.slice(args.length / 2).map(Number),
  ];
  const total = weights.reduce((sum, weight) => sum + weight);
  return values.map((value, at) => `${digitsOf(weights[at] / total)}*I[${value}]`).join(" + ");
}

/** Undefined where the arguments make a law that GreatSPN lacks. */
const DENSITIES = new Map<string, (args: string[]) => string | undefined>([
  ["deterministic", ([value]) => `I[${value}]`],
  ["uniform", ([min, max]) => `Uniform[${min}, ${max}]`],
  ["pareto", ([scale, shape]) => `Pareto[${scale}, ${shape}]`],
  ["erlang", ([stages, rate]) => `Erlang[${rate}, ${stages}]`],
  ["truncated-exponential", ([rate, limit]) => `TruncatedExp[${rate}, ${limit}]`],
  [
    "triangular",
    ([min, peak, max]) =>
      Number(peak) === (Number(min) + Number(max)) / 2 ? `Triangular[${min}, ${max}]` : undefined,
  ],
  ["empirical", (args) => (args.every((arg) => Number(arg) >= 0) ? mixture(args) : undefined)],
]);

export function digitsOf(value: number): string {
  const digits = String(Math.abs(value)).replace(/^(\d+)e/, "$1.0e");
  return value < 0 ? `(-${digits})` : digits;
}

/** The two sides of `trunc(a / b)`, if both are whole. */
function quotientIn(value: Value): readonly Value[] | undefined {
  if (typeof value === "number" || "leaf" in value || value.operator !== "trunc") return undefined;
  const [inner] = value.args;
  const isDivision = typeof inner !== "number" && "operator" in inner && inner.operator === "/";
  return isDivision && inner.args.every(isWhole) ? inner.args : undefined;
}

/** Whether GreatSPN takes it for an integer. */
function isWhole(value: Value): boolean {
  if (typeof value === "number") return Number.isSafeInteger(value);
  if ("leaf" in value) return true;
  const { operator, args } = value;
  if (operator === "if") return args.slice(1).every(isWhole);
  if (KEEPS_WHOLE.has(operator)) return args.every(isWhole);
  return [ROUNDING, COMPARISONS, LOGIC].some((set) => set.has(operator));
}

function mayBeNegative(value: Value): boolean {
  if (typeof value === "number") return value < 0;
  return "args" in value && (!"+*".includes(value.operator) || value.args.some(mayBeNegative));
}

/** Writes formulas in GreatSPN's language, which tells integers from reals and both from conditions. */
export class FormulaWriter {
  constructor(
    protected readonly placeNames: readonly string[],
    protected readonly refuse: (feature: string) => void,
  ) {}

  /** Where a real is expected. */
  number(value: Value): string {
    return this.spelt(value, (arg) => this.number(arg));
  }

  /** Where an integer is expected. */
  count(value: Value): string {
    const quotient = quotientIn(value);
    if (quotient) return `(${quotient.map((arg) => this.count(arg)).join(" / ")})`;
    if (!isWhole(value)) return `Round[${this.number(value)}]`;
    const rounds = typeof value !== "number" && "args" in value && ROUNDING.has(value.operator);
    return rounds ? this.number(value) : this.spelt(value, (arg) => this.count(arg));
  }

  protected leaf({ place }: TokenCount): string {
    return `#${this.placeNames[place]}`;
  }

  private spelt(value: Value, spell: (arg: Value) => string): string {
    if (typeof value === "number") {
      if (!Number.isFinite(value)) this.refuse("infinite values");
      return digitsOf(value);
    }
    if ("leaf" in value) return this.leaf(value.leaf);
    const { operator } = value;
    if (COMPARISONS.has(operator) || LOGIC.has(operator))
      return `If[${this.condition(value)}, 1, 0]`;
    if (operator === "if")
      return `If[${this.condition(value.args[0])}, ${spell(value.args[1])}, ${spell(value.args[2])}]`;
    const args = value.args.map(spell);
    const [a, b] = args;
    if (args.some((arg) => arg.length > LONGEST_TEXT)) {
      this.refuse("functions that are nested this deeply");
      return "0";
    }
    if ("+-*".includes(operator)) return `(${a} ${operator} ${b})`;
    if (operator === "negate") return `(-${a})`;
    // A real divisor keeps GreatSPN from truncating.
    if (operator === "/") {
      if (/^\d+$/.test(b)) return `Fract[${a}, ${b}.0]`;
      return value.args.every(isWhole) ? `Fract[${a}, (1.0 * ${b})]` : `Fract[${a}, ${b}]`;
    }
    if (operator === "mod" && value.args.some(mayBeNegative))
      return `Mod[Mod[${a}, ${b}] + ${b}, ${b}]`;
    // A whole base would make a negative power 0.
    if (operator === "^" && Number(b) >= 0) return `Pow[${a}, ${b}]`;
    if (operator === "^")
      return `Pow[${/^\d+$/.test(a) ? `${a}.0` : isWhole(value.args[0]) ? `(1.0 * ${a})` : a}, ${b}]`;
    if (operator === "trunc") return `If[${a} < 0, Ceil[${a}], Floor[${a}]]`;
    if (operator === "log") this.refuse("logarithms of a marking");
    return `${operator[0].toUpperCase()}${operator.slice(1)}[${args.join(", ")}]`;
  }

  condition(value: Value): string {
    if (typeof value === "number") return value ? "True" : "False";
    if ("operator" in value) {
      const { operator, args } = value;
      if (operator === "!") return `(!${this.condition(args[0])})`;
      if (LOGIC.has(operator))
        return `(${args.map((arg) => this.condition(arg)).join(` ${operator} `)})`;
      const spell = (arg: Value): string =>
        args.every(isWhole) ? this.count(arg) : this.number(arg);
      if (COMPARISONS.has(operator)) return `(${args.map(spell).join(` ${operator} `)})`;
    }
    return `(${isWhole(value) ? this.count(value) : this.number(value)} != 0)`;
  }

  density({ kind, args }: FlatLaw): string | undefined {
    const density = DENSITIES.get(kind)?.(args.map((arg) => this.number(arg)));
    if (!density) this.refuse(`the ${kind} law`);
    return density;
  }
}
