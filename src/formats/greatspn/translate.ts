import { FUNCTIONS } from "../../expression/operators.ts";
import { quoteName } from "../../expression/syntax.ts";
import type { Expr, Law } from "../../model/types.ts";
import { GrammarError, type Term } from "./grammar.ts";

const PRECEDENCE = new Map([
  ["||", 1],
  ["&&", 2],
  ...["==", "!=", "<", "<=", ">", ">="].map((symbol): [string, number] => [symbol, 3]),
  ["+", 4],
  ["-", 4],
  ["*", 5],
  ["/", 5],
]);
const ATOM = 9;
/** A remainder is written with its values twice, so nesting them could grow without bound. */
const LONGEST_TEXT = 1_000_000;
const ROUNDING = new Set(["Ceil", "Floor", "Round"]);
const KEEPS_WHOLE = new Set([
  "+",
  "-",
  "*",
  "/",
  "Fract",
  "negate",
  "Min",
  "Max",
  "Mod",
  "Pow",
  "Abs",
  "Binomial",
  "Factorial",
]);

/** Where GreatSPN expects a whole number, its division of whole numbers truncates. */
export type Context = "whole" | "real";

/** Whether a name or an operator occurs in it. */
function mentions(term: Term, text: string): boolean {
  if (term.kind !== "call") return term.kind === "name" && term.text === text;
  return term.text === text || term.args.some((arg) => mentions(arg, text));
}

/** Writes GreatSPN's expressions in our language. */
export class Translator {
  /** `wholeNames` are the constants and templates of type INTEGER. */
  constructor(private readonly wholeNames: ReadonlySet<string>) {}

  /** In brackets if it binds less tightly than `floor`. */
  text(term: Term, context: Context, floor = 0): Expr {
    if (term.kind === "marking") return `#${quoteName(term.text)}`;
    if (term.kind === "number") return term.text;
    if (term.kind !== "call")
      return /^(True|False)$/.test(term.text) ? term.text.toLowerCase() : quoteName(term.text);
    const [text, precedence] = this.call(term.text, term.args, context);
    if (text.length > LONGEST_TEXT) throw new GrammarError("it is too long");
    return precedence < floor ? `(${text})` : text;
  }

  /** The density of a general transition. Undefined if the term is a bare value. */
  law(term: Term): Law | undefined {
    const parts = this.impulses(term);
    if (parts?.length === 1 && parts[0][0] === "1")
      return { kind: "deterministic", args: { value: parts[0][1] } };
    if (parts)
      return {
        kind: "empirical",
        args: { values: parts.map(([, value]) => value), weights: parts.map(([weight]) => weight) },
      };
    if (term.kind !== "call") return undefined;
    // Whatever factor makes a rectangle a density, it is the uniform one.
    const factors = term.text === "*" ? term.args : [term];
    const [box, ...more] = factors.filter((each) => mentions(each, "R") || mentions(each, "x"));
    if (box?.kind === "call" && box.text === "R" && more.length === 0)
      return this.law({ ...box, text: "Uniform" });
    const [a, b] = term.args.map((arg) => this.text(arg, "real"));
    const laws: Record<string, Law> = {
      Uniform: { kind: "uniform", args: { min: a, max: b } },
      Triangular: { kind: "triangular", args: { min: a, peak: `(${a} + ${b}) / 2`, max: b } },
      Pareto: { kind: "pareto", args: { scale: a, shape: b } },
      Erlang: { kind: "erlang", args: { stages: b, rate: a } },
      TruncatedExp: { kind: "truncated-exponential", args: { rate: a, limit: b } },
    };
    if (Object.hasOwn(laws, term.text) && term.args.length === 2) return laws[term.text];
    throw new GrammarError(
      `only I[], mixtures of it, R[], ${Object.keys(laws).join(", ")} can be read as a law`,
    );
  }

  /** The weights and values of a sum such as `0.3*I[3] + 0.7*I[5]`. */
  private impulses(term: Term): [Expr, Expr][] | undefined {
    if (term.kind !== "call") return undefined;
    if (term.text === "I" || term.text === "DiracDelta")
      return [["1", this.text(term.args[0], "real")]];
    if (term.text !== "+" && term.text !== "*") return undefined;
    const [left, right] = term.args.map((arg) => this.impulses(arg));
    if (term.text === "+") return left && right && [...left, ...right];
    const [impulse, factor] = left ? [left, term.args[1]] : [right, term.args[0]];
    return !(left && right) && impulse?.length === 1 && impulse[0][0] === "1"
      ? [[this.text(factor, "real"), impulse[0][1]]]
      : undefined;
  }

  private call(name: string, args: readonly Term[], context: Context): [Expr, number] {
    const arg = (at: number, floor = 0, within = context): Expr => {
      if (!args[at]) throw new GrammarError(`${name} lacks a value`);
      return this.text(args[at], within, floor);
    };
    const precedence = PRECEDENCE.get(name);
    if (precedence) {
      const within = precedence <= 3 ? "whole" : context;
      const text = `${arg(0, Math.max(precedence, precedence === 3 ? 4 : 0), within)} ${name} ${arg(1, precedence + 1, within)}`;
      const truncates =
        name === "/" && context === "whole" && args.every((each) => this.isWhole(each));
      return truncates ? [`trunc(${text})`, ATOM] : [text, precedence];
    }
    if (name.startsWith("@")) return [args.length > 0 ? `${name}[${arg(0)}]` : name, ATOM];
    switch (name) {
      case "++":
      case "--":
        return [arg(0, ATOM) + name, ATOM];
      case "in":
      case "!in":
        return [`${arg(0, ATOM)} ${name} ${arg(1, ATOM)}`, 3];
      case "CN":
        return [`position(${arg(0)})`, ATOM];
      case "Card":
        if (args[0].kind !== "marking")
          throw new GrammarError("Card takes only the marking of a place");
        return [arg(0), ATOM];
      case "negate":
        return [`-${arg(0, ATOM)}`, 5];
      case "!":
        return [`!${arg(0, ATOM)}`, 2];
      case "->":
        return [`!${arg(0, ATOM)} || ${arg(1, 2)}`, 1];
      case "<->":
        return [`${arg(0, ATOM)} == ${arg(1, ATOM)}`, 3];
      case "Pow":
        return [`${arg(0, ATOM)} ^ ${arg(1, ATOM)}`, 7];
      case "Fract":
        return this.call("/", args, context);
      case "Mod": {
        // GreatSPN's remainder has the sign of what is divided, and ours that of the divisor.
        if (!args.some((each) => mentions(each, "-") || mentions(each, "negate"))) break;
        const [a, b] = [arg(0, 5), arg(1, 6)];
        return [`${a} - ${b} * trunc(${a} / ${b})`, 4];
      }
      case "P{}":
        return [`P{${arg(0)}}`, ATOM];
      case "E{}":
        return [
          args[1] ? `E{if(${arg(1)}, ${arg(0, 0, "whole")}, 0)}` : `E{${arg(0, 0, "whole")}}`,
          ATOM,
        ];
      case "X{}":
        return [args[1] ? `X{${arg(0)} | ${arg(1)}}` : `X{${arg(0)}}`, ATOM];
    }
    if (!/^[A-Z]/.test(name) || !FUNCTIONS.has(name.toLowerCase()))
      throw new GrammarError(`${name} is not supported`);
    const within = ROUNDING.has(name) ? "real" : context;
    return [`${name.toLowerCase()}(${args.map((_, at) => arg(at, 0, within)).join(", ")})`, ATOM];
  }

  isWhole(term: Term): boolean {
    if (term.kind !== "call")
      return term.kind === "marking" || /^\d+$/.test(term.text) || this.wholeNames.has(term.text);
    if (term.text === "If") return term.args.slice(1).every((arg) => this.isWhole(arg));
    return (
      ROUNDING.has(term.text) ||
      term.text === "CN" ||
      term.text === "Card" ||
      (KEEPS_WHOLE.has(term.text) && term.args.every((arg) => this.isWhole(arg)))
    );
  }
}
