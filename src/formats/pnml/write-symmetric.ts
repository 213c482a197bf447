// Writes the sorts and terms of a PNML symmetric net.

import type { ColourClass, Range } from "../../model/colours/classes.ts";
import { type Domain, entriesAt } from "../../model/colours/table.ts";
import {
  type ColourRef,
  colourIn,
  type Entry,
  type Multiset,
  termOf,
} from "../../model/colours/terms.ts";
import { positionOfColour } from "../../model/flat/holdings.ts";
import { type FlatArc, type FlatPlace, PLAIN, type Value } from "../../model/flat/types.ts";
import type { SymmetricNet } from "../../model/flatten.ts";
import { tag } from "../xml-writer.ts";
import { COMPARISONS } from "./symmetric.ts";

/** Its message names what PNML's symmetric nets cannot say. */
export class NotSymmetricError extends Error {}

const OPERATORS = new Map([
  ...Array.from(COMPARISONS, ([name, symbol]) => [symbol, name] as const),
  ["&&", "and"],
  ["||", "or"],
  ["!", "not"],
]);

function lacking(what: string): never {
  throw new NotSymmetricError(what);
}

function operation(name: string, operands: readonly string[]): string {
  return tag(name, {}, operands.map((operand) => tag("subterm", {}, operand)).join(""));
}

function sum(terms: readonly string[]): string {
  return terms.length === 1 ? terms[0] : operation("add", terms);
}

function numberOf(count: Value, term: string): string {
  if (typeof count !== "number" || count < 0) lacking("multiplicities that are worked out");
  return operation("numberof", [
    tag("numberconstant", { value: count }, tag(count > 0 ? "positive" : "natural", {})),
    term,
  ]);
}

export function structured(label: string, term: string): string {
  return tag(label, {}, tag("structure", {}, term));
}

export class SymmetricWriter {
  private readonly ids: ReadonlyMap<string, string>;

  constructor(private readonly net: SymmetricNet) {
    this.ids = new Map([...net.table.domains.keys()].map((id, at) => [id, `s${at}`]));
  }

  declarations(): string {
    const { domains, variables } = this.net.table;
    const sorts = [...domains.values()].flatMap((domain) => {
      const { classes } = domain;
      const named = { id: this.ids.get(domain.id), name: domain.name };
      if (classes.length > 1)
        return tag(
          "namedsort",
          named,
          tag("productsort", {}, classes.map((set) => this.sort(set)).join("")),
        );
      const [set] = classes;
      const constants = set.names.map((name, at) =>
        tag("feconstant", { id: `${named.id}_${at}`, name }),
      );
      const parts = set.parts.map((part, at) =>
        tag(
          "partitionelement",
          { id: `${named.id}p${at}`, name: part.name ?? `${set.name}_${at + 1}` },
          this.colours(set, part),
        ),
      );
      return [
        tag(
          "namedsort",
          named,
          tag(set.isCircular ? "cyclicenumeration" : "finiteenumeration", {}, constants),
        ),
        ...(set.parts.some(({ name }) => name)
          ? [
              tag("partition", { id: `${named.id}p`, name: `${set.name}_parts` }, [
                this.sort(set),
                ...parts,
              ]),
            ]
          : []),
      ];
    });
    const declared = Array.from(variables.values(), ({ index, name, set }) =>
      tag("variabledecl", { id: `v${index}`, name }, this.sort(set)),
    );
    const dot = tag("namedsort", { id: "dot", name: "Dot" }, tag("dot", {}));
    return structured("declaration", tag("declarations", {}, [dot, ...sorts, ...declared]));
  }

  /** Its type and its marking. */
  place(index: number, { holdings }: FlatPlace): string {
    const domain = this.net.domains[index];
    if (!domain && holdings.some(({ colour }) => colour !== PLAIN))
      lacking("colours outside a colour set");
    const isEven = domain && holdings.every(({ initial }) => initial === holdings[0].initial);
    const terms = (isEven ? holdings.slice(0, 1) : holdings).flatMap(({ initial }, offset) =>
      initial === 0
        ? []
        : numberOf(
            initial,
            isEven ? tag("all", {}, this.sort(domain)) : this.token(domain, offset),
          ),
    );
    return (
      structured("type", this.sort(domain)) +
      (terms.length > 0 ? structured("hlinitialMarking", sum(terms)) : "")
    );
  }

  inscription(
    index: number,
    place: FlatPlace,
    listed: readonly FlatArc[],
    multisets: readonly Multiset[],
  ): string {
    const domain = this.net.domains[index];
    const added = listed.map(({ colour, count }) => {
      const offset = domain ? positionOfColour(place, colour) : 0;
      return offset < 0
        ? lacking("inhibitor arcs that add up colours")
        : numberOf(count, this.token(domain, offset));
    });
    const taken: string[] = [];
    for (const { sign, count, condition, filter, entries, domain: own } of multisets.flatMap(
      ({ terms }) => terms,
    )) {
      if (condition !== 1 || filter !== 1) lacking("conditions and filters on arcs");
      const tuples = entries.reduce<{ sign: number; items: string[] }[]>(
        (before, entry, at) =>
          before.flatMap((start) =>
            this.items(entry, own.classes[at]).map((item) => ({
              sign: start.sign * item.sign,
              items: [...start.items, item.term],
            })),
          ),
        [{ sign, items: [] }],
      );
      for (const each of tuples)
        (each.sign > 0 ? added : taken).push(
          numberOf(count, each.items.length > 1 ? operation("tuple", each.items) : each.items[0]),
        );
    }
    return structured(
      "hlinscription",
      taken.length > 0 ? operation("subtract", [sum(added), sum(taken)]) : sum(added),
    );
  }

  condition(guard: Value): string {
    if (typeof guard === "number") return tag("booleanconstant", { value: String(guard !== 0) });
    const term = "leaf" in guard ? termOf(guard.leaf) : undefined;
    if (term && "member" in term) {
      const tests = this.colours(term.member.set, term.range).map((colour) =>
        operation("equality", [this.colour(term.member), colour]),
      );
      return tests.length === 1 ? tests[0] : operation("or", tests);
    }
    const name = "operator" in guard && OPERATORS.get(guard.operator);
    if (!name) return lacking("guards that count or calculate");
    if (!COMPARISONS.has(name))
      return operation(
        name,
        guard.args.map((arg) => this.condition(arg)),
      );
    const [left, right] = guard.args.map(colourIn);
    return left && right && left.set === right.set
      ? operation(name, [this.colour(left), this.colour(right)])
      : lacking("guards that count or calculate");
  }

  /** PNML counts where our entries are sets, so only a form in which the two agree can be written. */
  private items(entry: Entry, set: ColourClass): { sign: number; term: string }[] {
    const isAll = (item: Entry[number]): boolean =>
      "range" in item && item.range.to - item.range.from === set.names.length;
    if (entry.length > 2 || (entry.length === 2 && !(isAll(entry[0]) && entry[1].sign < 0)))
      lacking("sums inside a tuple");
    return entry.flatMap((item) => {
      if ("subclassOf" in item) lacking("subclass()");
      const terms = isAll(item)
        ? [tag("all", {}, this.sort(set))]
        : "range" in item
          ? this.colours(set, item.range)
          : [this.colour(item.colour)];
      return terms.map((term) => ({ sign: item.sign, term }));
    });
  }

  private sort(set: Domain | ColourClass | undefined): string {
    return tag("usersort", { declaration: set ? this.ids.get(set.id) : "dot" });
  }

  private token(domain: Domain | undefined, offset: number): string {
    if (!domain) return tag("dotconstant", {});
    const colours = entriesAt(domain, offset).flatMap((from, at) =>
      this.colours(domain.classes[at], { from, to: from + 1 }),
    );
    return colours.length > 1 ? operation("tuple", colours) : colours[0];
  }

  private colours({ id }: ColourClass, { from, to }: Range): string[] {
    return Array.from({ length: to - from }, (_, at) =>
      tag("useroperator", { declaration: `${this.ids.get(id)}_${from + at}` }),
    );
  }

  private colour({ set, kind, index, steps }: ColourRef): string {
    let term =
      kind === "variable"
        ? tag("variable", { refvariable: `v${index}` })
        : this.colours(set, { from: index, to: index + 1 })[0];
    for (let step = 0; step < Math.abs(steps); step++)
      term = operation(steps > 0 ? "successor" : "predecessor", [term]);
    return term;
  }
}
