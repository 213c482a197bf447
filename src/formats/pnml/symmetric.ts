// Reads the markings, inscriptions and conditions of a PNML symmetric net.

import type { Connection, Expr, Place } from "../../model/types.ts";
import type { ImportBuilder } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { wholeNumber } from "./labels.ts";
import { refuseHigherLevel, type Sort, Sorts, spelt } from "./sorts.ts";

/** So many of a tuple, which for the plain token has no entries. The count may be negative. */
interface Term {
  readonly count: number;
  readonly entries: readonly string[];
}

export const COMPARISONS = new Map(
  Object.entries({
    equality: "==",
    inequality: "!=",
    lessthan: "<",
    lessthanorequal: "<=",
    greaterthan: ">",
    greaterthanorequal: ">=",
  }),
);
const MOST_TERMS = 100_000;

function operandsOf(element: XmlElement, least = 1): XmlElement[] {
  const operands = element.all("subterm").flatMap(({ children }) => children);
  return operands.length < least ? element.fail("lacks an operand.") : operands;
}

function times(factor: number, terms: readonly Term[]): Term[] {
  return terms.map(({ count, entries }) => ({ count: count * factor, entries }));
}

/** The meaning of a label. Its text is only a comment. */
function structureOf(object: XmlElement, name: string): XmlElement | undefined {
  const [label] = object.all(name);
  return (
    label &&
    (label.all("structure")[0] ??
      object.fail(`has a label <${name}> with only text, which cannot be read.`))
  );
}

export class SymmetricLabels {
  private readonly sorts: Sorts;

  constructor(objects: readonly XmlElement[], into: ImportBuilder) {
    const declarations = objects
      .filter(({ name }) => name === "declaration")
      .flatMap((each) => each.all("structure", "declarations"));
    this.sorts = new Sorts(
      declarations.flatMap(({ children }) => children),
      into,
    );
  }

  place(node: XmlElement): Pick<Place, "domain" | "marking" | "tokens"> {
    const { id: domain } = this.sortOf(node);
    const text = this.textOf(node, "hlinitialMarking", node);
    return domain
      ? { domain, marking: text, tokens: [] }
      : { tokens: text && text !== "0" ? [{ initial: text }] : [] };
  }

  /** Undefined if it carries nothing. */
  arc(arc: XmlElement, place: XmlElement): Pick<Connection, "inscription" | "terms"> | undefined {
    const text = this.textOf(arc, "hlinscription", place);
    if (!this.sortOf(place).id)
      return { terms: text === undefined || text === "1" ? undefined : [{ count: text }] };
    if (arc.all("hlinscription").length === 0)
      arc.fail("has no inscription, though its place has colours.");
    return text === undefined ? undefined : { inscription: text };
  }

  guard(transition: XmlElement): Expr | undefined {
    const [term] = structureOf(transition, "condition")?.children ?? [];
    const text = term && this.condition(term, 0);
    return text === "true" ? undefined : text;
  }

  private sortOf(place: XmlElement): Sort {
    const type = structureOf(place, "type");
    return type ? this.sorts.sortIn(type) : { id: undefined, classes: [] };
  }

  private textOf(object: XmlElement, label: string, place: XmlElement): Expr | undefined {
    const [root] = structureOf(object, label)?.children ?? [];
    if (!root) return undefined;
    const terms = this.multiset(root).filter(({ count }) => count !== 0);
    const { classes } = this.sortOf(place);
    if (terms.some(({ entries }) => entries.length !== classes.length))
      object.fail(`has a <${label}> that does not fit the sort of its place.`);
    if (classes.length === 0) return String(terms.reduce((sum, { count }) => sum + count, 0));
    const texts = terms
      .toSorted((a, b) => Math.sign(b.count) - Math.sign(a.count))
      .map(
        ({ count, entries }) =>
          `${count < 0 ? "-" : "+"} ${Math.abs(count) === 1 ? "" : Math.abs(count)}<${entries.join(", ")}>`,
      );
    return texts.join(" ").replace(/^\+ /, "") || undefined;
  }

  private multiset(term: XmlElement): Term[] {
    const one = (entries: readonly string[]): Term[] => [{ count: 1, entries }];
    const sum = (operands: readonly XmlElement[]): Term[] => {
      const terms = operands.flatMap((operand) => this.multiset(operand));
      return terms.length > MOST_TERMS ? term.fail("has too many terms.") : terms;
    };
    const declared = <T>(table: ReadonlyMap<string, T>, attribute: string): T =>
      table.get(term.require(attribute)) ??
      term.fail(`names ${term.require(attribute)}, which is not declared.`);
    switch (term.name) {
      case "empty":
        return [];
      case "dotconstant":
        return one([]);
      case "all":
        return one(this.sorts.sortIn(term).classes.map(({ all }) => all));
      case "variable":
        return one(declared(this.sorts.variables, "refvariable"));
      case "useroperator":
        return declared(this.sorts.operators, "declaration").flatMap((colour) => one([colour]));
      case "finiteintrangeconstant":
        return one([spelt(String(term.number("value")))]);
      case "successor":
      case "predecessor":
        return one(
          this.colour(operandsOf(term)[0]).map(
            (entry) => entry + (term.name === "successor" ? "++" : "--"),
          ),
        );
      case "add":
        return sum(operandsOf(term));
      case "subtract": {
        const [first, ...rest] = operandsOf(term);
        return [...this.multiset(first), ...times(-1, sum(rest))];
      }
      case "numberof":
      case "scalarproduct": {
        const [first, ...rest] = operandsOf(term);
        if (first.name !== "numberconstant")
          return rest.length > 0 ? refuseHigherLevel(first) : this.multiset(first);
        return times(wholeNumber(first, first.require("value"), "value"), sum(rest));
      }
      case "tuple":
        return operandsOf(term).reduce((tuples, operand) => {
          const next = this.multiset(operand);
          if (tuples.length * next.length > MOST_TERMS) term.fail("has too many terms.");
          return tuples.flatMap((a) =>
            next.map((b) => ({ count: a.count * b.count, entries: [...a.entries, ...b.entries] })),
          );
        }, one([]));
      default:
        return refuseHigherLevel(term);
    }
  }

  private colour(term: XmlElement): readonly string[] {
    const [first, second] = this.multiset(term);
    return first?.count === 1 && !second
      ? first.entries
      : term.fail("stands where one colour is needed.");
  }

  /** In parentheses if it binds less tightly than `floor`, where `||` is 1 and `&&` is 2. */
  private condition(term: XmlElement, floor: number): Expr {
    const joined = (parts: readonly Expr[], level: number): Expr => {
      const text = parts.join(level === 1 ? " || " : " && ") || String(level === 2);
      return parts.length > 1 && level < floor ? `(${text})` : text;
    };
    if (term.name === "booleanconstant") return String(term.require("value") === "true");
    if (term.name === "not") return `!(${this.condition(operandsOf(term)[0], 0)})`;
    if (term.name === "imply") {
      const [cause, effect] = operandsOf(term, 2);
      return joined([`!(${this.condition(cause, 0)})`, this.condition(effect, 1)], 1);
    }
    if (term.name === "and" || term.name === "or") {
      const level = term.name === "or" ? 1 : 2;
      return joined(
        operandsOf(term).map((operand) => this.condition(operand, Math.max(level, floor))),
        level,
      );
    }
    const symbol = COMPARISONS.get(term.name) ?? refuseHigherLevel(term);
    const [left, right] = operandsOf(term, 2).map((operand) => this.colour(operand));
    if (left.length !== right.length || (left.length > 1 && /[<>]/.test(symbol)))
      term.fail("compares what cannot be compared.");
    return joined(
      left.map((entry, at) => `${entry} ${symbol} ${right[at]}`),
      symbol === "!=" ? 1 : 2,
    );
  }
}
