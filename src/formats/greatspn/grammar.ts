import { MAX_NESTING, MAX_TOKENS } from "../../expression/parse.ts";

/** An expression in GreatSPN's language. Operators are calls named by their symbol. */
export type Term =
  | { readonly kind: "number" | "name" | "marking"; readonly text: string }
  | { readonly kind: "call"; readonly text: string; readonly args: readonly Term[] };

export class GrammarError extends Error {}

const TOKEN =
  /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|<->|->|[<>=!]=|&&|\|\||\S)/gu;
/** From the loosest. `!` stands between `&&` and the comparisons. */
const LEVELS = [
  ["<->"],
  ["->"],
  ["||"],
  ["&&"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "/"],
];
const COMPARISON = 4;
const SUM = 5;

export function parseTerm(source: string): Term {
  const tokens = [...source.matchAll(TOKEN)].map(([, token]) => token);
  if (tokens.length > MAX_TOKENS) throw new GrammarError("it is too long");
  let position = 0;
  let depth = 0;
  const call = (text: string, ...args: Term[]): Term => ({ kind: "call", text, args });
  const accept = (token: string): boolean => tokens[position] === token && ++position > 0;
  const unexpected = (): never => {
    throw new GrammarError(
      position < tokens.length ? `${tokens[position]} is unexpected` : "it ends too soon",
    );
  };
  const closed = (term: Term, closer: string): Term => (accept(closer) ? term : unexpected());

  function binary(level: number): Term {
    if (level === LEVELS.length) return atom();
    let left = binary(level + 1);
    while (LEVELS[level].includes(tokens[position]))
      left = call(tokens[position++], left, binary(level + 1));
    return left;
  }

  function atom(): Term {
    if (++depth > MAX_NESTING / 2) throw new GrammarError("it nests too deeply");
    const term = bareAtom();
    depth--;
    return term;
  }

  function cases(): Term {
    if (accept("ever")) return closed(binary(0), ";");
    if (!accept("when")) return unexpected();
    return call("If", closed(binary(0), ":"), closed(binary(0), ";"), cases());
  }

  function bareAtom(): Term {
    const token = tokens[position] ?? "";
    if (token === "when") return cases();
    if (accept("(")) return closed(binary(0), ")");
    if (accept("!")) return call("!", binary(COMPARISON));
    // GreatSPN's editor reads -1+3 as -(1+3).
    if (accept("-")) return call("negate", binary(SUM));
    const isMarking = accept("#");
    if (!/^[\p{L}\d_.]/u.test(tokens[position] ?? "")) return unexpected();
    const text = tokens[position++];
    if (isMarking) return { kind: "marking", text };
    if (accept("{")) return closed(call(`${text}{}`, ...indexArguments(text)), "}");
    if (accept("[")) {
      const args = [binary(0)];
      while (accept(",")) args.push(binary(0));
      return closed(call(text, ...args), "]");
    }
    const plain: Term = { kind: /^[\d.]/.test(text) ? "number" : "name", text };
    // In a measure a factor stands before its index without a sign.
    return tokens[position + 1] === "{" ? call("*", plain, atom()) : plain;
  }

  /** In `E{a / b > 0}` the first slash outside brackets is a bar, if a condition follows it. */
  function indexArguments(index: string): Term[] {
    const start = position;
    const whole = binary(0);
    if (index === "P" || !isCondition(lastFactor(whole))) return [whole];
    let nesting = 0;
    const bar = tokens.slice(start, position).findIndex((token) => {
      nesting += Number("([".includes(token)) - Number(")]".includes(token));
      return token === "/" && nesting === 0;
    });
    if (bar < 0) return [whole];
    return [tokens.slice(start, start + bar), tokens.slice(start + bar + 1, position)].map((part) =>
      parseTerm(part.join(" ")),
    );
  }

  const term = binary(0);
  return position < tokens.length ? unexpected() : term;
}

function lastFactor(term: Term): Term {
  return term.kind === "call" && term.text === "/" ? term.args[1] : term;
}

function isCondition(term: Term): boolean {
  if (term.kind !== "call")
    return term.kind === "name" && (term.text === "True" || term.text === "False");
  return term.text === "!" || LEVELS.slice(0, SUM).some((level) => level.includes(term.text));
}
