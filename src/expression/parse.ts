import { FUNCTIONS } from "./operators.ts";
import { ExpressionError, PLACE_PARTS, type Span, type Syntax, type TupleEntry } from "./syntax.ts";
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

export class Parser {
  protected readonly tokens: Token[];
  protected position = 0;
  private depth = 0;
  /** Lists and sums of tuples may be of any length, and each expression in them has its own limit. */
  private isInExpression = false;
  private expressionStart = 0;

  constructor(source: string) {
    this.tokens = tokenise(source);
  }

  whole(): Syntax {
    return this.all(() => this.expression(0), "an operator");
  }

  /** `onward` says what could follow where something else does. */
  protected all<T>(read: () => T, onward: string): T {
    if (this.next.kind === "end") throw new ExpressionError("A value is needed here.", this.next);
    const syntax = read();
    if (this.tokens[this.position].kind !== "end") throw this.unexpected(onward);
    return syntax;
  }

  protected isAhead(distance: number, text: string, kind: Token["kind"] = "symbol"): boolean {
    const token = this.tokens[this.position + distance];
    return token?.kind === kind && token.text === text;
  }

  protected nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) {
      throw new ExpressionError(`The expression nests more than ${MAX_NESTING} deep.`, this.next);
    }
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  protected get next(): Token {
    return this.tokens[this.position];
  }

  protected accept(symbol: string): boolean {
    const found = this.next.kind === "symbol" && this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  protected expect(symbol: string): Token {
    const token = this.next;
    if (!this.accept(symbol)) throw this.unexpected(symbol);
    return token;
  }

  protected name(what: string): Token {
    if (this.next.kind !== "name") throw this.unexpected(what);
    return this.tokens[this.position++];
  }

  protected unexpected(wanted: string): ExpressionError {
    const [before, token, after] = [-1, 0, 1].map((step) => this.tokens[this.position + step]);
    if (token.text === "," && before?.kind === "number" && after?.kind === "number") {
      const message = `Write decimals with a point: ${before.text}.${after.text}.`;
      return new ExpressionError(message, token);
    }
    const found = token.kind === "end" ? "the expression ends" : `found ${token.text}`;
    return new ExpressionError(`Expected ${wanted} but ${found}.`, token);
  }

  /** Takes the operators that bind at least as tightly as `floor`. */
  protected expression(floor: number): Syntax {
    if (!this.isInExpression) this.expressionStart = this.position;
    const wasInExpression = this.isInExpression;
    this.isInExpression = true;
    const syntax = this.nested(() => this.operations(floor));
    this.isInExpression = wasInExpression;
    return syntax;
  }

  private operations(floor: number): Syntax {
    let left = this.operand();
    // `a--b` is a subtraction, so signs step a colour only where no value follows them.
    if (this.isStepAtEnd()) left = this.stepped(left);
    if (floor <= COMPARISON) left = this.membership(left);
    let compared = false;
    for (;;) {
      const token = this.next;
      const precedence = token.kind === "symbol" ? PRECEDENCE.get(token.text) : undefined;
      if (precedence === undefined || precedence < floor) break;
      // In a multiset, `2*<x>` is `2<x>`.
      if (token.text === "*" && this.isAhead(1, "<")) break;
      if (precedence === COMPARISON && compared) {
        throw new ExpressionError("Comparisons do not chain. Join them with &&.", token);
      }
      compared = precedence === COMPARISON;
      this.position++;
      const right = this.expression(precedence === POWER ? UNARY : precedence + 1);
      left = call(token.text === "=" ? "==" : token.text, [left, right], left, right);
    }
    return left;
  }

  private isStepAtEnd(): boolean {
    let signs = 0;
    while (this.isAhead(signs, "+") || this.isAhead(signs, "-")) signs++;
    const { kind, text } = this.tokens[this.position + signs];
    if (signs < 2 || kind === "number") return false;
    const isIn = (at: number): boolean =>
      this.isAhead(at, "in", "name") && this.tokens[this.position + at + 1].kind === "name";
    if (kind === "name" || text === "!") return isIn(signs + Number(text === "!"));
    return !["(", "#", "@"].includes(text);
  }

  private stepped(colour: Syntax): Syntax {
    let by = 0;
    let { end } = colour;
    for (const sign of ["+", "-"]) {
      while (this.isAhead(0, sign) && this.isAhead(1, sign)) {
        by += sign === "+" ? 1 : -1;
        end = this.tokens[this.position + 1].end;
        this.position += 2;
      }
    }
    return end === colour.end ? colour : { kind: "step", of: colour, by, start: colour.start, end };
  }

  private membership(colour: Syntax): Syntax {
    const isDenied = this.isAhead(0, "!");
    if (!this.isAhead(Number(isDenied), "in", "name")) return colour;
    this.position += 1 + Number(isDenied);
    const set = this.name("the name of a subclass");
    const test: Syntax = {
      kind: "in",
      of: colour,
      set: set.text,
      start: colour.start,
      end: set.end,
    };
    return isDenied ? call("!", [test], test, test) : test;
  }

  /** Entries between commas, up to but without the closing bracket. */
  protected entries(): TupleEntry[] {
    const entries = [this.entry()];
    while (this.accept(",")) entries.push(this.entry());
    return entries;
  }

  private entry(): TupleEntry {
    const items: TupleEntry[number][] = [];
    for (let sign = 1; sign !== 0; sign = this.sign()) {
      const isSubclass = this.isAhead(0, "subclass", "name") && this.isAhead(1, "(");
      if (isSubclass) this.position += 2;
      const { kind, text, start, end } = this.next;
      if (kind !== "name" && kind !== "number") throw this.unexpected("a colour or a variable");
      this.position++;
      const of = this.stepped({ kind: "name", name: text, start, end });
      if (isSubclass) this.expect(")");
      items.push({ sign: sign > 0 ? 1 : -1, of, isSubclass });
    }
    return items;
  }

  /** Takes a plus or a minus; 0 if neither comes next. */
  protected sign(): number {
    return this.accept("+") ? 1 : this.accept("-") ? -1 : 0;
  }

  private entryOfToken({ start, end }: Span): Syntax {
    const set = this.next.kind === "name" && this.next.start === end ? this.name("") : undefined;
    const entry = { kind: "entry", set: set?.text, start, end: set?.end ?? end } as const;
    if (!this.accept("[")) return entry;
    if (this.next.kind !== "number") throw this.unexpected("the number of an entry, from 0");
    const index = Number(this.tokens[this.position++].text);
    return { ...entry, index, end: this.expect("]").end };
  }

  private operand(): Syntax {
    const token = this.next;
    if (this.position - this.expressionStart >= MAX_TOKENS) {
      const message = `The expression has more than ${MAX_TOKENS} parts. Move some into parameters.`;
      throw new ExpressionError(message, token);
    }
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
    if (this.accept("@")) return this.entryOfToken(token);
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
    const colours = this.accept("[") ? this.entries() : undefined;
    if (colours) end = this.expect("]").end;
    const ref = { kind: "marking", place: place.text, colours, start, end } as const;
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
    if (name.text === "position") {
      const of = this.expression(0);
      return { kind: "position", of, start: name.start, end: this.expect(")").end };
    }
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
