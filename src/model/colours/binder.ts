import { combine, combineAll, evaluator } from "../../expression/formula.ts";
import type { FlatLaw, TokenCount, Value } from "../flat/types.ts";
import type { ColourTable, ColourVariable, Domain } from "./table.ts";
import {
  type ColourRef,
  type ColourTerm,
  type Entry,
  type Multiset,
  type Tuple,
  termOf,
} from "./terms.ts";

/** Works out values and multisets for the colours that the variables have at present. */
export class Binder {
  /** The position of each variable's colour, and of each entry of the token in hand. */
  readonly variables: Int32Array;
  entries: number[] = [];
  /** Set when an entry such as `x + y` has added a colour twice, or taken away one that was not there. */
  hasOverlapped = false;

  constructor(
    table: ColourTable,
    /** The index in the flat net of a tuple's colour. */
    private readonly colourOf: (domain: Domain, offset: number) => number,
  ) {
    this.variables = new Int32Array(table.variables.size);
  }

  value(value: Value): Value {
    if (typeof value === "number") return value;
    if ("leaf" in value) {
      const term = termOf(value.leaf);
      if (!term) return value;
      return "tokens" in term ? this.tokens(value.leaf, term.tokens) : this.number(term);
    }
    const { operator } = value;
    if (operator === "if") {
      const condition = this.value(value.args[0]);
      if (typeof condition === "number") return this.value(value.args[condition ? 1 : 2]);
    }
    const args = value.args.map((arg) => this.value(arg));
    if (operator === "&&" && args.includes(0)) return 0;
    if (operator === "||" && args.some((arg) => typeof arg === "number" && arg !== 0)) return 1;
    return combine(operator, args);
  }

  law({ kind, args, shift }: FlatLaw): FlatLaw {
    return { kind, args: args.map((arg) => this.value(arg)), shift: this.value(shift) };
  }

  /** As `value`, but quicker, for one that counts no tokens. */
  evaluator(value: Value): () => number {
    return evaluator(value, (leaf) => {
      const term = termOf(leaf);
      if (!term || "tokens" in term) throw new Error("A count of tokens is not fixed by a binding");
      return () => this.number(term);
    });
  }

  /** By the offset of each tuple that it names, its count. */
  multiset({ terms }: Multiset): Map<number, Value> {
    const counts = new Map<number, Value>();
    for (const term of terms) {
      const condition = this.value(term.condition);
      if (condition === 0) continue;
      const each = onlyIf(condition, this.value(term.count));
      this.forEachTuple(term, (offset) => {
        const count = onlyIf(this.value(term.filter), each);
        const before = counts.get(offset);
        if (count === 0) return;
        const isFirst = before === undefined && term.sign > 0;
        counts.set(
          offset,
          isFirst ? count : combine(term.sign > 0 ? "+" : "-", [before ?? 0, count]),
        );
      });
    }
    return counts;
  }

  /** Calls `work` once for each way of binding these variables that comes up, and remembers what it gives. */
  remembering<T>(variables: readonly ColourVariable[], work: () => T): () => T {
    const known = new Map<number, T>();
    return () => {
      let key = 0;
      for (const { set, index } of variables) key = key * set.names.length + this.variables[index];
      if (key > Number.MAX_SAFE_INTEGER) return work();
      const value = known.get(key) ?? work();
      known.set(key, value);
      return value;
    };
  }

  private position({ set, kind, index, steps }: ColourRef): number {
    const own =
      kind === "variable" ? this.variables[index] : kind === "entry" ? this.entries[index] : index;
    const size = set.names.length;
    return steps === 0 ? own : (((own + steps) % size) + size) % size;
  }

  private number(term: Exclude<ColourTerm, { tokens: Tuple }>): number {
    if ("position" in term) return this.position(term.position) + 1;
    const position = this.position(term.member);
    return Number(position >= term.range.from && position < term.range.to);
  }

  private tokens({ place, inQueue }: TokenCount, tuple: Tuple): Value {
    const leaves: Value[] = [];
    this.forEachTuple(tuple, (offset) =>
      leaves.push({ leaf: { place, colour: this.colourOf(tuple.domain, offset), inQueue } }),
    );
    return combineAll("+", leaves, 0);
  }

  /** Each is the token in hand while it is visited. */
  private forEachTuple({ domain, entries }: Tuple, visit: (offset: number) => void): void {
    const outer = this.entries;
    const choices = entries.map((entry) => this.positionsIn(entry));
    const chosen: number[] = [];
    const choose = (at: number, offset: number): void => {
      if (at === choices.length) visit(offset);
      for (const position of choices[at] ?? []) {
        chosen[at] = position;
        choose(at + 1, offset * domain.classes[at].names.length + position);
      }
    };
    this.entries = chosen;
    choose(0, 0);
    this.entries = outer;
  }

  /** An entry is a set, as in GreatSPN's unfolder: `x + x` is x once. */
  private positionsIn(entry: Entry): Iterable<number> {
    if (entry.length === 1 && "colour" in entry[0]) return [this.position(entry[0].colour)];
    const positions = new Set<number>();
    for (const item of entry) {
      const own =
        "range" in item ? 0 : this.position("colour" in item ? item.colour : item.subclassOf);
      const part =
        "subclassOf" in item ? item.subclassOf.set.parts.find(({ to }) => own < to) : undefined;
      const { from, to } = "range" in item ? item.range : (part ?? { from: own, to: own + 1 });
      for (let position = from; position < to; position++) {
        this.hasOverlapped ||= positions.has(position) === item.sign > 0;
        if (item.sign > 0) positions.add(position);
        else positions.delete(position);
      }
    }
    return positions;
  }
}

function onlyIf(condition: Value, count: Value): Value {
  if (typeof condition === "number") return condition ? count : 0;
  return combine("if", [condition, count, 0]);
}
