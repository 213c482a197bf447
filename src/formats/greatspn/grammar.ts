import { MAX_NESTING, MAX_TOKENS } from "../../expression/parse.ts";

/** An expression in GreatSPN's language. Operators are calls named by their symbol. */
export type Term =
  | { readonly kind: "number" | "name" | "marking"; readonly text: string }
  | { readonly kind: "call"; readonly text: string; readonly args: readonly Term[] };

export class GrammarError extends Error {}

const TOKEN =
  /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|"[^"]*"|@\w*|(?:\+\+|--)(?!\s*(?!in\b)[\p{L}\d_(#.])|<->|->|[<>=!]=|&&|\|\||\S)/gu;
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
const PRODUCT = 6;
const OUTSIDE = /^\s*FN:|\b(Call|FBA|FromList|FromTable|FromTimeTable)\s*\[/;
const WORD = /^[\p{L}\d_."]/u;

/**
 * In `.net` and `.def` files a minus binds tightly, a product needs no sign, `|` and `o` mean or, and a
 * semicolon may end an expression.
 */
export type Dialect = "pnpro" | "def";

/** A name may be quoted, which GreatSPN's own files never do. */
export function parseTerm(source: string, dialect: Dialect): Term {
  return parseTokens(tokensOf(source), dialect);
}

export function tokensOf(source: string): string[] {
  if (OUTSIDE.test(source)) throw new GrammarError("it refers to outside code or files");
  return [...source.matchAll(TOKEN)].map(([, token]) => token);
}

export function parseTokens(tokens: readonly string[], dialect: Dialect): Term {
  if (tokens.length > MAX_TOKENS) throw new GrammarError("it is too long");
  const isDef = dialect === "def";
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

  /** Takes the operator of this level that comes next, if any does. */
  function operator(level: number): string | undefined {
    const token = tokens[position] ?? "";
    if (LEVELS[level].includes(token)) return tokens[position++];
    if (isDef && LEVELS[level].includes("||") && (accept("|") || accept("o"))) return "||";
    // In a measure a factor stands before its index without a sign.
    const isFactor = isDef
      ? /^[#(]/.test(token) || (WORD.test(token) && !["o", "when", "ever"].includes(token))
      : WORD.test(token) && tokens[position + 1] === "{";
    return level === PRODUCT && isFactor ? "*" : undefined;
  }

  function binary(level: number): Term {
    if (level === LEVELS.length) return atom();
    let left = binary(level + 1);
    for (let symbol = operator(level); symbol; symbol = operator(level)) {
      left = call(symbol, left, binary(level + 1));
      if (level === COMPARISON) break;
    }
    return left;
  }

  function atom(): Term {
    if (++depth > MAX_NESTING / 2) throw new GrammarError("it nests too deeply");
    let term = bareAtom();
    depth--;
    while (accept("++") || accept("--")) term = call(tokens[position - 1], term);
    const isDenied = tokens[position] === "!";
    if (isDef || tokens[position + Number(isDenied)] !== "in") return term;
    position += 1 + Number(isDenied);
    return call(isDenied ? "!in" : "in", term, bareAtom());
  }

  function cases(): Term {
    if (accept("ever")) return closed(binary(0), ";");
    if (!accept("when")) return unexpected();
    return call("If", closed(binary(0), ":"), closed(binary(0), ";"), cases());
  }

  function bareAtom(): Term {
    const token = tokens[position] ?? "";
    if (token === "when" || token === "ever") return cases();
    if (accept("(")) return closed(binary(0), ")");
    if (accept("!")) return call("!", binary(COMPARISON));
    // GreatSPN's editor reads -1+3 as -(1+3).
    if (accept("-")) return call("negate", isDef ? atom() : binary(SUM));
    if (token.startsWith("@") && accept(token))
      return accept("[") ? closed(call(token, binary(0)), "]") : call(token);
    const isMarking = accept("#");
    if (!WORD.test(tokens[position] ?? "")) return unexpected();
    const word = tokens[position++];
    const text = word.replaceAll('"', "");
    if (isMarking) return { kind: "marking", text };
    if (accept("{")) return closed(call(`${text}{}`, ...indexArguments(text)), "}");
    if (accept("[")) {
      const args = [binary(0)];
      while (accept(",")) args.push(binary(0));
      return closed(call(text, ...args), "]");
    }
    return { kind: /^[\d.]/.test(word) ? "number" : "name", text };
  }

  /** In `E{a / b > 0}` the last slash outside brackets that stands before a whole condition is a bar. */
  function indexArguments(index: string): Term[] {
    if (index === "P") return [binary(0)];
    const inner = tokens.slice(position, tokens.indexOf("}", position));
    if (inner.includes("{")) throw new GrammarError("an index stands inside another");
    let nesting = 0;
    const bars = inner.flatMap((token, at) => {
      nesting += Number("([".includes(token)) - Number(")]".includes(token));
      return nesting === 0 && (token === "/" || (isDef && token === "|")) ? at : [];
    });
    for (const bar of index === "X" ? bars.slice(0, 1) : bars.reverse()) {
      const [value, condition] = [inner.slice(0, bar), inner.slice(bar + 1)].map((part) =>
        attempt(part, dialect),
      );
      if (!value || !condition || isCondition(value) || !isCondition(condition)) continue;
      position += inner.length;
      return [value, condition];
    }
    return [binary(0)];
  }

  const term = binary(0);
  if (isDef) accept(";");
  return position < tokens.length ? unexpected() : term;
}

function attempt(tokens: readonly string[], dialect: Dialect): Term | undefined {
  try {
    return parseTokens(tokens, dialect);
  } catch (error) {
    if (error instanceof GrammarError) return undefined;
    throw error;
  }
}

function isCondition(term: Term): boolean {
  if (term.kind !== "call")
    return term.kind === "name" && (term.text === "True" || term.text === "False");
  return (
    ["!", "in", "!in"].includes(term.text) ||
    LEVELS.slice(0, SUM).some((level) => level.includes(term.text))
  );
}
