import { combine, type Names, resolve } from "../../expression/formula.ts";
import type { MultisetTerm } from "../../expression/multiset.ts";
import { CONSTANTS } from "../../expression/operators.ts";
import {
  ExpressionError,
  type MarkingRef,
  type Span,
  type Syntax,
  type TupleEntry,
  wordOf,
} from "../../expression/syntax.ts";
import { listNames } from "../flat/list-names.ts";
import { NONE, type TokenCount, type Value } from "../flat/types.ts";
import { type ColourClass, rangeNamed } from "./classes.ts";
import type { ColourTable, Domain } from "./table.ts";
import type { ColourRef, ColourTerm, Entry, Multiset, OpenLeaf, Tuple } from "./terms.ts";

/** Which colours are in hand where an expression stands. */
export interface ColourContext {
  /** On a transition or an arc. */
  readonly hasVariables?: boolean;
  /** The colour set of what `@` means, in a filter or a service law. */
  readonly token?: Domain;
}

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);

function open(
  term: ColourTerm,
  count: TokenCount = { place: NONE, colour: NONE, inQueue: false },
): Value {
  const leaf: OpenLeaf = { ...count, term };
  return { leaf };
}

/** Looks up the colours, variables and subclasses in an expression, and checks that they fit together. */
export class ColourReader implements Names<TokenCount> {
  constructor(
    private readonly table: ColourTable,
    private readonly plain: Names<TokenCount>,
    /** Of the place that a count's leaf leads to. */
    private readonly domainOf: (place: number) => Domain | undefined,
    private readonly context: ColourContext,
  ) {}

  parameter(name: string, span: Span): number | undefined {
    return this.plain.parameter(name, span);
  }

  marking(ref: MarkingRef & Span): TokenCount {
    return this.plain.marking(ref);
  }

  colours(syntax: Syntax): Value | undefined {
    switch (syntax.kind) {
      case "position":
        return open({ position: this.colour(syntax.of) });
      case "in":
        return this.membership(syntax);
      case "marking":
        return syntax.colours && this.tokens(syntax, syntax.colours);
      case "call":
        return COMPARISONS.has(syntax.operator) && syntax.args.some((arg) => this.isColour(arg))
          ? this.comparison(syntax.operator, syntax.args)
          : undefined;
      default: {
        if (!this.isColour(syntax)) return undefined;
        this.colour(syntax);
        const message =
          "This is a colour, not a number. Compare it with another, or take its position().";
        throw new ExpressionError(message, syntax);
      }
    }
  }

  multiset(terms: readonly MultisetTerm[], domain: Domain): Multiset {
    const filtering = new ColourReader(this.table, this.plain, this.domainOf, {
      ...this.context,
      token: domain,
    });
    return {
      domain,
      terms: terms.map(({ sign, count, condition, entries, filter, ...span }) => ({
        ...this.tuple(entries, domain, span),
        sign,
        count: count ? resolve(count, this) : 1,
        condition: condition ? resolve(condition, this) : 1,
        filter: filter ? resolve(filter, filtering) : 1,
      })),
    };
  }

  /** A parameter hides a colour of its name, but not a variable. */
  private isColour(syntax: Syntax): boolean {
    if (syntax.kind !== "name") return syntax.kind === "step" || syntax.kind === "entry";
    const { name } = syntax;
    if (this.table.variables.has(name)) return true;
    return (
      !CONSTANTS.has(name) &&
      this.parameter(name, syntax) === undefined &&
      this.table.classes.some(({ positions }) => positions.has(name))
    );
  }

  /** Several classes may have a colour of one name, so a side that is no such name says which is meant. */
  private comparison(operator: string, sides: readonly Syntax[]): Value {
    const isTelling = (side: Syntax): boolean =>
      side.kind === "step"
        ? isTelling(side.of)
        : side.kind === "entry" || this.table.variables.has(wordOf(side) ?? "");
    const { set } = this.colour(
      sides.find(isTelling) ?? sides.find((side) => this.isColour(side)) ?? sides[0],
    );
    return combine(
      operator,
      sides.map((side) => open({ position: this.colour(side, set) })),
    );
  }

  private membership(syntax: Extract<Syntax, { kind: "in" }>): Value {
    const member = this.colour(syntax.of);
    const range = rangeNamed(member.set, syntax.set);
    if (range) return open({ member, range });
    throw new ExpressionError(
      `Colour set ${member.set.name} has no subclass ${syntax.set}.`,
      syntax,
    );
  }

  private tokens(ref: MarkingRef & Span, entries: readonly TupleEntry[]): Value | undefined {
    const whole = this.marking({ ...ref, colours: undefined });
    const domain = this.domainOf(whole.place);
    return domain && open({ tokens: this.tuple(entries, domain, ref) }, whole);
  }

  private tuple(entries: readonly TupleEntry[], domain: Domain, span: Span): Tuple {
    const { classes, name } = domain;
    if (entries.length !== classes.length) {
      const wanted = classes.length === 1 ? "one entry" : `${classes.length} entries`;
      throw new ExpressionError(`A token of ${name} has ${wanted}, not ${entries.length}.`, span);
    }
    return { domain, entries: entries.map((entry, at) => this.entry(entry, classes[at])) };
  }

  private entry(items: TupleEntry, set: ColourClass): Entry {
    return items.map(({ sign, of, isSubclass }) => {
      if (isSubclass) return { sign, subclassOf: this.colour(of, set) };
      const word = wordOf(of) ?? "";
      const isOne = this.table.variables.has(word) || set.positions.has(word);
      const range = isOne ? undefined : rangeNamed(set, word);
      return range ? { sign, range } : { sign, colour: this.colour(of, set) };
    });
  }

  private colour(syntax: Syntax, expected?: ColourClass): ColourRef {
    const ref = this.anyColour(syntax, expected);
    if (!expected || ref.set === expected) return ref;
    throw new ExpressionError(
      `This is a colour of ${ref.set.name}, where one of ${expected.name} belongs.`,
      syntax,
    );
  }

  private anyColour(syntax: Syntax, expected: ColourClass | undefined): ColourRef {
    if (syntax.kind === "entry") return this.entryOfToken(syntax);
    if (syntax.kind === "step") {
      const ref = this.anyColour(syntax.of, expected);
      if (ref.set.isCircular) return { ...ref, steps: ref.steps + syntax.by };
      const message = `Only the colours of a circular set have neighbours. Start the definition of ${ref.set.name} with the word circular.`;
      throw new ExpressionError(message, syntax);
    }
    const word = wordOf(syntax);
    if (word === undefined)
      throw new ExpressionError("A colour or a variable is needed here.", syntax);
    const variable = this.table.variables.get(word);
    if (variable && !this.context.hasVariables)
      throw new ExpressionError(
        `${word} is a variable, which has a colour only when a transition fires.`,
        syntax,
      );
    if (variable) return { set: variable.set, kind: "variable", index: variable.index, steps: 0 };
    const set = expected ?? this.table.classes.find(({ positions }) => positions.has(word));
    const index = set?.positions.get(word);
    if (set && index !== undefined) return { set, kind: "colour", index, steps: 0 };
    const known = set ? ` The colours of ${set.name} are ${listNames(set.names, 5)}.` : "";
    throw new ExpressionError(`There is no variable or colour ${word}.${known}`, syntax);
  }

  private entryOfToken(syntax: Extract<Syntax, { kind: "entry" }>): ColourRef {
    const { token } = this.context;
    if (!token) {
      const message =
        "@ means a token's colour in a filter, and in the service time of a place with a colour set.";
      throw new ExpressionError(message, syntax);
    }
    const fitting = token.classes.flatMap(({ name }, at) =>
      (syntax.set ?? name) === name ? at : [],
    );
    const isVague = syntax.index === undefined && syntax.set === undefined && fitting.length > 1;
    const index = fitting[syntax.index ?? 0];
    if (index !== undefined && !isVague)
      return { set: token.classes[index], kind: "entry", index, steps: 0 };
    const entries = token.classes.map(({ name }, at) => `@[${at}] of ${name}`);
    throw new ExpressionError(`A token of ${token.name} has ${listNames(entries)}.`, syntax);
  }
}
