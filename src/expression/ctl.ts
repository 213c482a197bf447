// Reads formulas of computation tree logic. What they say of one marking is an ordinary expression.

import { roleAt } from "./mentions.ts";
import { MAX_NESTING, parse } from "./parse.ts";
import { ENABLED, ExpressionError, type Span } from "./syntax.ts";
import { type Token, tokenise } from "./tokenise.ts";

export type CtlAtom =
  | { readonly kind: "deadlock" | "initial" | "true" }
  | { readonly kind: "enabled"; readonly transition: Token }
  | { readonly kind: "condition"; readonly source: string; readonly span: Span };

/** The other operators are written in terms of these. */
export type Ctl =
  | CtlAtom
  | { readonly kind: "not" | "EX" | "EG"; readonly of: Ctl }
  | { readonly kind: "or" | "EU"; readonly left: Ctl; readonly right: Ctl };

const not = (of: Ctl): Ctl => (of.kind === "not" ? of.of : { kind: "not", of });
const or = (left: Ctl, right: Ctl): Ctl => ({ kind: "or", left, right });
const and = (left: Ctl, right: Ctl): Ctl => not(or(not(left), not(right)));
const until = (left: Ctl, right: Ctl): Ctl => ({ kind: "EU", left, right });

const UNARY: Readonly<Record<string, (of: Ctl) => Ctl>> = {
  EX: (of) => ({ kind: "EX", of }),
  EF: (of) => until({ kind: "true" }, of),
  EG: (of) => ({ kind: "EG", of }),
  AX: (of) => not(UNARY.EX(not(of))),
  AF: (of) => not(UNARY.EG(not(of))),
  AG: (of) => not(UNARY.EF(not(of))),
};

const WORDS = new Set([...Object.keys(UNARY), "A", "E", "U", "deadlock", "initial", ...ENABLED]);

class CtlParser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly source: string) {
    this.tokens = tokenise(source);
  }

  whole(): Ctl {
    const formula = this.implication();
    if (this.tokens[this.position].kind !== "end") throw this.unexpected("&&, || or ->");
    return formula;
  }

  private isSymbol(at: number, ...symbols: string[]): boolean {
    return this.tokens[at]?.kind === "symbol" && symbols.includes(this.tokens[at].text);
  }

  private isArrow(at: number): boolean {
    return this.isSymbol(at, "-") && this.isSymbol(at + 1, ">");
  }

  /** A name after # is a place's, and a quoted one is never a word of the logic. */
  private wordAt(at: number): string | undefined {
    const { kind, text, start } = this.tokens[at];
    return kind === "name" && this.source[start] !== '"' && roleAt(this.tokens, at) === "parameter"
      ? text
      : undefined;
  }

  private accept(...symbols: string[]): boolean {
    const found = this.isSymbol(this.position, ...symbols);
    if (found) this.position++;
    return found;
  }

  private expect(...symbols: string[]): void {
    if (!this.accept(...symbols)) throw this.unexpected(symbols[0]);
  }

  private unexpected(wanted: string): ExpressionError {
    const token = this.tokens[this.position];
    return new ExpressionError(
      `Expected ${wanted} but ${token.kind === "end" ? "the formula ends" : `found ${token.text}`}.`,
      token,
    );
  }

  private implication(): Ctl {
    const left = this.joined("||", or, () => this.joined("&&", and, () => this.unary()));
    if (!this.isArrow(this.position)) return left;
    this.position += 2;
    return or(
      not(left),
      this.nested(() => this.implication()),
    );
  }

  /** Each further operand counts as a level, since the checker goes down them one by one. */
  private joined(symbol: string, join: (left: Ctl, right: Ctl) => Ctl, operand: () => Ctl): Ctl {
    const left = operand();
    return this.accept(symbol)
      ? join(
          left,
          this.nested(() => this.joined(symbol, join, operand)),
        )
      : left;
  }

  private nested(read: () => Ctl): Ctl {
    if (++this.depth > MAX_NESTING)
      throw new ExpressionError(
        `The formula nests more than ${MAX_NESTING} deep.`,
        this.tokens[this.position],
      );
    const formula = read();
    this.depth--;
    return formula;
  }

  private unary(): Ctl {
    const operand = (): Ctl => this.nested(() => this.unary());
    if (this.accept("!")) return not(operand());
    const word = this.wordAt(this.position) ?? "";
    const isQuantifier = word === "A" || word === "E";
    const spaced = isQuantifier ? word + (this.wordAt(this.position + 1) ?? "") : word;
    if (Object.hasOwn(UNARY, spaced)) {
      this.position += isQuantifier ? 2 : 1;
      return UNARY[spaced](operand());
    }
    if (isQuantifier && this.isSymbol(this.position + 1, "[", "("))
      return this.nested(() => this.until(word));
    if (word === "deadlock" || word === "initial") {
      this.position++;
      return { kind: word };
    }
    if (ENABLED.includes(word) && this.isSymbol(this.position + 1, "(")) return this.enabled();
    const end = this.endOfOperand();
    const isLogical = (at: number): boolean => WORDS.has(this.wordAt(at) ?? "") || this.isArrow(at);
    const hasLogic = this.tokens
      .slice(this.position, end)
      .some((_, at) => isLogical(this.position + at));
    if (!(hasLogic && this.accept("("))) return this.condition(end);
    const inner = this.nested(() => this.implication());
    this.expect(")");
    return inner;
  }

  private until(quantifier: string): Ctl {
    this.position += 2;
    const left = this.implication();
    if (this.wordAt(this.position) !== "U") throw this.unexpected("U");
    this.position++;
    const right = this.implication();
    this.expect("]", ")");
    if (quantifier === "E") return until(left, right);
    return not(or(until(not(right), and(not(left), not(right))), UNARY.EG(not(right))));
  }

  private enabled(): Ctl {
    this.position += 2;
    const transition = this.tokens[this.position];
    if (transition.kind !== "name") throw this.unexpected("the name of a transition");
    this.position++;
    this.expect(")");
    return { kind: "enabled", transition };
  }

  private endOfOperand(): number {
    let at = this.position;
    for (let open = 0; this.tokens[at].kind !== "end"; at++) {
      if (
        open === 0 &&
        (this.isSymbol(at, "&&", "||", ")", "]") || this.isArrow(at) || this.wordAt(at) === "U")
      )
        break;
      open += Number(this.isSymbol(at, "(", "[")) - Number(this.isSymbol(at, ")", "]"));
    }
    return at;
  }

  private condition(end: number): Ctl {
    if (end === this.position) throw this.unexpected("a condition such as #Idle > 0");
    const span = { start: this.tokens[this.position].start, end: this.tokens[end - 1].end };
    // The spaces keep an error's span where it is in the whole formula.
    parse(" ".repeat(span.start) + this.source.slice(span.start, span.end));
    this.position = end;
    return { kind: "condition", source: this.source.slice(span.start, span.end), span };
  }
}

/** Throws an `ExpressionError` that points at the fault. */
export function parseCtl(source: string): Ctl {
  return new CtlParser(source).whole();
}

export function atomsOf(formula: Ctl): CtlAtom[] {
  if ("of" in formula) return atomsOf(formula.of);
  return "left" in formula
    ? [...new Set([...atomsOf(formula.left), ...atomsOf(formula.right)])]
    : [formula];
}
