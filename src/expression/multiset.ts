// Reads the multisets of markings and arcs, such as `2<x, All - y> + [x != y]<y, x++>`.

import { Parser } from "./parse.ts";
import { ExpressionError, type Span, type Syntax, type TupleEntry } from "./syntax.ts";

/** `count [condition] <entries> [filter]`. The span is the tuple's. */
export interface MultisetTerm extends Span {
  readonly sign: number;
  readonly count: Syntax | undefined;
  readonly condition: Syntax | undefined;
  readonly entries: readonly TupleEntry[];
  readonly filter: Syntax | undefined;
}

/** Binds as tightly as a product, so that the `<` after a count is no comparison. */
const COUNT = 5;

class MultisetParser extends Parser {
  multiset(): MultisetTerm[] {
    return this.all(() => this.sum(1), "+ or -");
  }

  private sum(outer: number): MultisetTerm[] {
    const terms: MultisetTerm[] = [];
    for (let sign = 1; sign !== 0; sign = this.sign()) {
      if (this.isGroup()) {
        this.expect("(");
        terms.push(...this.nested(() => this.sum(outer * sign)));
        this.expect(")");
      } else terms.push(this.term(outer * sign));
    }
    return terms;
  }

  /** Parentheses hold a count if it goes on after them, and else a sum of terms. */
  private isGroup(): boolean {
    let [distance, open] = [0, 0];
    do open += Number(this.isAhead(distance, "(")) - Number(this.isAhead(distance, ")"));
    while (this.tokens[this.position + ++distance] && open > 0);
    return this.isAhead(0, "(") && ![..."<[*/^"].some((symbol) => this.isAhead(distance, symbol));
  }

  private term(sign: number): MultisetTerm {
    const count = this.isAhead(0, "<") || this.isAhead(0, "[") ? undefined : this.expression(COUNT);
    if (count) this.accept("*");
    const condition = this.bracketed();
    if (count && !this.isAhead(0, "<")) {
      const tuple = count.kind === "name" ? `<${count.name}>` : "<x> or 2<All>";
      throw new ExpressionError(`Colours stand in angle brackets, such as ${tuple}.`, count);
    }
    const { start } = this.expect("<");
    const entries = this.entries();
    const { end } = this.expect(">");
    return { sign, count, condition, entries, filter: this.bracketed(), start, end };
  }

  private bracketed(): Syntax | undefined {
    if (!this.accept("[")) return undefined;
    const inner = this.expression(0);
    this.expect("]");
    return inner;
  }
}

/** Throws an `ExpressionError` that points at the fault. */
export function parseMultiset(source: string): MultisetTerm[] {
  return new MultisetParser(source).multiset();
}
