import { FUNCTIONS } from "./operators.ts";
import { ExpressionError, PLACE_PARTS, type Span, type Syntax } from "./syntax.ts";
import { type Token, tokenise } from "./tokenise.ts";

/** Both keep the recursion of parsing and evaluating well inside the stack. */
export const MAX_NESTING = 200;
export const MAX_TOKENS = 4000;

const COMPARISON = 3;
const UNARY = 6;
const POWER = 7;
const PRECEDENCE: ReadonlyMap<string, number> = new Map([
  ["||", 1],
  ["&&", 2],
  ...["==", "=", "!=", "<", "<=", ">", ">="].map((s): [string, number] => [s, COMPARISON]),
  ["+", 4],
  ["-", 4],
  ["*", 5],
  ["/", 5],
  ["^", POWER],
]);

/** Throws an `ExpressionError` that points at the fault. */
export function parse(source: string): Syntax {
  return new Parser(source).whole();
}

function call(operator: string, args: Syntax[], from: Span, to: Span): Syntax {
  return { kind: "call", operator, args, start: from.start, end: to.end };
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(source: string) {
    this.tokens = tokenise(source);
    if (this.tokens.length > MAX_TOKENS) {
      const message = `The expression has more than ${MAX_TOKENS} parts. Move some into parameters.`;
      throw new ExpressionError(message, this.tokens[MAX_TOKENS]);
    }
  }

  whole(): Syntax {
    if (this.next.kind === "end") throw new ExpressionError("A value is needed here.", this.next);
    const syntax = this.expression(0);
    if (this.tokens[this.position].kind !== "end") throw this.unexpected("an operator");
    return syntax;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(symbol: string): boolean {
    const found = this.next.kind === "symbol" && this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  private expect(symbol: string): Token {
    const token = this.next;
    if (!this.accept(symbol)) throw this.unexpected(symbol);
    return token;
  }

  private name(what: string): Token {
    if (this.next.kind !== "name") throw this.unexpected(what);
    return this.tokens[this.position++];
  }

  private unexpected(wanted: string): ExpressionError {
    const [before, token, after] = [-1, 0, 1].map((step) => this.tokens[this.position + step]);
    if (token.text === "," && before?.kind === "number" && after?.kind === "number") {
      const message = `Write decimals with a point: ${before.text}.${after.text}.`;
      return new ExpressionError(message, token);
    }
    const found = token.kind === "end" ? "the expression ends" : `found ${token.text}`;
    return new ExpressionError(`Expected ${wanted} but ${found}.`, token);
  }

  /** Takes the operators that bind at least as tightly as `floor`. */
  private expression(floor: number): Syntax {
    if (++this.depth > MAX_NESTING) {
      throw new ExpressionError(`The expression nests more than ${MAX_NESTING} deep.`, this.next);
    }
    let left = this.operand();
    let compared = false;
    for (;;) {
      const token = this.next;
      const precedence = token.kind === "symbol" ? PRECEDENCE.get(token.text) : undefined;
      if (precedence === undefined || precedence < floor) break;
      if (precedence === COMPARISON && compared) {
        throw new ExpressionError("Comparisons do not chain. Join them with &&.", token);
      }
      compared = precedence === COMPARISON;
      this.position++;
      const right = this.expression(precedence === POWER ? UNARY : precedence + 1);
      left = call(token.text === "=" ? "==" : token.text, [left, right], left, right);
    }
    this.depth--;
    return left;
  }

  private operand(): Syntax {
    const token = this.next;
    const { start, end } = token;
    if (token.kind === "number") {
      this.position++;
      return { kind: "number", value: Number(token.text), start, end };
    }
    if (token.kind === "name") {
      this.position++;
      if (this.accept("{")) return this.index(token);
      return this.accept("(") ? this.call(token) : { kind: "name", name: token.text, start, end };
    }
    if (this.accept("#")) return this.marking(start);
    if (this.accept("+")) return this.expression(UNARY);
    if (this.accept("-") || this.accept("!")) {
      // `!#A > 0` denies the comparison, as it reads.
      const operand = this.expression(token.text === "-" ? UNARY : COMPARISON);
      return call(token.text === "-" ? "negate" : "!", [operand], token, operand);
    }
    if (!this.accept("(")) throw this.unexpected("a number, a name or #place");
    const inner = this.expression(0);
    return { ...inner, start, end: this.expect(")").end };
  }

  private marking(start: number): Syntax {
    let place = this.name("the name of a place");
    let { end } = place;
    const part = PLACE_PARTS.includes(place.text) && this.accept("(") ? place.text : undefined;
    if (part) {
      place = this.name("the name of a queueing place");
      end = this.expect(")").end;
    }
    const colour = this.accept("[") ? this.name("the name of a colour").text : undefined;
    if (colour !== undefined) end = this.expect("]").end;
    const ref = { kind: "marking", place: place.text, colour, start, end } as const;
    if (part !== "all") return { ...ref, inQueue: part === "queue" };
    return call(
      "+",
      [
        { ...ref, inQueue: true },
        { ...ref, inQueue: false },
      ],
      ref,
      ref,
    );
  }

  private index(name: Token): Syntax {
    const { start } = name;
    if (name.text === "X") {
      const transition = this.name("the name of a transition").text;
      const condition = this.accept("|") ? this.expression(0) : undefined;
      return { kind: "throughput", transition, condition, start, end: this.expect("}").end };
    }
    if (name.text !== "E" && name.text !== "P") {
      throw new ExpressionError(`There is no index ${name.text}. Use E{}, P{} or X{}.`, name);
    }
    const inner = this.expression(0);
    const value =
      name.text === "E" ? inner : call("!", [call("!", [inner], inner, inner)], inner, inner);
    return { kind: "mean", value, start, end: this.expect("}").end };
  }

  private call(name: Token): Syntax {
    const known = FUNCTIONS.get(name.text);
    if (!known) throw new ExpressionError(`There is no function ${name.text}.`, name);
    const args = [this.expression(0)];
    while (this.accept(",")) args.push(this.expression(0));
    const close = this.expect(")");
    if (known.folds) return args.reduce((a, b) => call(name.text, [a, b], name, close));
    const result = call(name.text, args, name, close);
    if (args.length === known.arity) return result;
    const wanted = known.arity === 1 ? "one value" : `${known.arity} values`;
    throw new ExpressionError(`${name.text} takes ${wanted}, not ${args.length}.`, result);
  }
}
