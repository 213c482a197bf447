import type { FlatLaw, Value } from "../../model/flat/types.ts";

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const LOGIC = new Set(["&&", "||", "!"]);
const DENSITIES = new Map<string, (args: string[]) => string>([
  ["deterministic", ([value]) => `I[${value}]`],
  ["uniform", ([min, max]) => `Uniform[${min}, ${max}]`],
  ["pareto", ([scale, shape]) => `Pareto[${scale}, ${shape}]`],
  ["erlang", ([stages, rate]) => `Erlang[${rate}, ${stages}]`],
  ["truncated-exponential", ([rate, limit]) => `TruncatedExp[${rate}, ${limit}]`],
]);

/** Writes formulas in GreatSPN's language, which tells numbers from conditions. */
export class Speller {
  constructor(
    private readonly placeNames: readonly string[],
    private readonly refuse: (feature: string) => void,
  ) {}

  number(value: Value): string {
    if (typeof value === "number") {
      if (!Number.isFinite(value)) this.refuse("infinite values");
      const digits = String(Math.abs(value)).replace(/^(\d+)e/, "$1.0e");
      return value < 0 ? `(-${digits})` : digits;
    }
    if ("leaf" in value) return `#${this.placeNames[value.leaf.place]}`;
    const { operator } = value;
    if (COMPARISONS.has(operator) || LOGIC.has(operator))
      return `If[${this.condition(value)}, 1, 0]`;
    if (operator === "if")
      return `If[${this.condition(value.args[0])}, ${this.number(value.args[1])}, ${this.number(value.args[2])}]`;
    const args = value.args.map((arg) => this.number(arg));
    const [a, b] = args;
    if ("+-*".includes(operator)) return `(${a} ${operator} ${b})`;
    if (operator === "negate") return `(-${a})`;
    // GreatSPN's own slash truncates whole numbers.
    if (operator === "/") return `Fract[${a}, ${b}]`;
    if (operator === "^") return `Pow[${a}, ${b}]`;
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
      if (COMPARISONS.has(operator))
        return `(${args.map((arg) => this.number(arg)).join(` ${operator} `)})`;
    }
    return `(${this.number(value)} != 0)`;
  }

  density({ kind, args }: FlatLaw): string | undefined {
    const density = DENSITIES.get(kind)?.(args.map((arg) => this.number(arg)));
    if (!density) this.refuse(`the ${kind} law`);
    return density;
  }
}
