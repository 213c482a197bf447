// Writes the colour classes, variables and multisets of a `gspn` page.

import type { ColourClass, Range } from "../../model/colours/classes.ts";
import { definitionOf } from "../../model/colours/definition.ts";
import { type Domain, entriesAt } from "../../model/colours/table.ts";
import {
  type ColourRef,
  colourIn,
  type Entry,
  type Multiset,
  termOf,
} from "../../model/colours/terms.ts";
import { positionOfColour } from "../../model/flat/holdings.ts";
import {
  ALL_COLOURS,
  type FlatArc,
  type FlatPlace,
  type Named,
  type TokenCount,
  type Value,
} from "../../model/flat/types.ts";
import type { SymmetricNet } from "../../model/flatten.ts";
import { tag } from "../xml-writer.ts";
import { FormulaWriter } from "./formula-writer.ts";

/** GreatSPN's names for what a net declares about colours. No two may be the same. */
export class ColourNames {
  readonly sets = new Map<string, string>();
  readonly classes = new Map<ColourClass, Pick<ColourClass, "names" | "parts">>();
  readonly variables: readonly string[];

  constructor(
    readonly net: SymmetricNet,
    nameOf: (node: Pick<Named, "name">) => string,
  ) {
    const { domains, classes, variables } = net.table;
    for (const domain of domains.values()) this.sets.set(domain.id, nameOf(domain));
    this.variables = Array.from(variables.values(), nameOf);
    for (const set of classes) {
      this.classes.set(set, {
        names: set.names.map((name) => nameOf({ name: /^\d/.test(name) ? set.name + name : name })),
        parts: set.parts.map((part) => ({
          ...part,
          name: part.name && nameOf({ name: part.name }),
        })),
      });
    }
  }

  /** In a column from `top` down. */
  declarations(top: number): string[] {
    const { domains, variables } = this.net.table;
    const sets = Array.from(domains.values(), ({ id, classes }) => {
      const { names = [], parts = [] } = this.classes.get(classes[0]) ?? {};
      const definition =
        classes.length > 1
          ? classes.map((set) => this.sets.get(set.id)).join(" * ")
          : (classes[0].isCircular ? "circular " : "") + definitionOf(names, parts, String);
      return ["color-class", { name: this.sets.get(id), definition }] as const;
    });
    const named = Array.from(
      variables.values(),
      ({ index, set }) =>
        ["color-var", { name: this.variables[index], domain: this.sets.get(set.id) }] as const,
    );
    return [...sets, ...named].map(([kind, attributes], row) =>
      tag(kind, { ...attributes, x: 2, y: top + row }),
    );
  }

  tuple(domain: Domain, offset: number | undefined): string {
    const entries = entriesAt(domain, offset ?? 0);
    return `<${domain.classes.map((set, at) => (offset === undefined ? "All" : this.classes.get(set)?.names[entries[at]]))}>`;
  }

  marking({ holdings }: FlatPlace, domain: Domain): string | undefined {
    const isEven = holdings.every(({ initial }) => initial === holdings[0].initial);
    const terms = (isEven ? holdings.slice(0, 1) : holdings).flatMap(({ initial }, offset) =>
      initial === 0
        ? []
        : (initial === 1 ? "" : initial) + this.tuple(domain, isEven ? undefined : offset),
    );
    return terms.join("+") || undefined;
  }
}

export class ColourWriter extends FormulaWriter {
  constructor(
    private readonly names: ColourNames,
    ...rest: ConstructorParameters<typeof FormulaWriter>
  ) {
    super(...rest);
  }

  override condition(value: Value): string {
    if (typeof value === "number") return super.condition(value);
    const term = "leaf" in value ? termOf(value.leaf) : undefined;
    if (term && "member" in term) {
      const range = this.range(term.member.set, term.range);
      return range === "All" ? "True" : `(${this.colour(term.member)} in ${range})`;
    }
    if ("leaf" in value || !/^(==|!=|[<>]=?)$/.test(value.operator)) return super.condition(value);
    const [left, right] = value.args.map(colourIn);
    // GreatSPN does not order the colours of a circular class.
    const isDirect =
      left &&
      right &&
      left.set === right.set &&
      !(left.set.isCircular && /[<>]/.test(value.operator));
    return isDirect
      ? `(${this.colour(left)} ${value.operator} ${this.colour(right)})`
      : super.condition(value);
  }

  /** All that goes between a transition and a place, one way. */
  multiset(
    place: FlatPlace,
    domain: Domain,
    listed: readonly FlatArc[],
    multisets: readonly Multiset[],
  ): string {
    const times = (count: Value): string => (count === 1 ? "" : this.count(count));
    const bracketed = (test: Value): string => (test === 1 ? "" : `[${this.condition(test)}]`);
    const terms = [
      ...listed.map(({ colour, count }) => {
        if (colour === ALL_COLOURS && count !== 1)
          this.refuse("inhibitor arcs that add up colours");
        return `+${times(count)}${this.names.tuple(domain, colour === ALL_COLOURS ? undefined : positionOfColour(place, colour))}`;
      }),
      ...multisets.flatMap(({ terms }) =>
        terms.map(({ sign, count, condition, entries, filter }) => {
          const tuple = entries.map((entry, at) => this.entry(entry, domain.classes[at]));
          return `${sign > 0 ? "+" : "-"}${times(count)}${bracketed(condition)}<${tuple}>${bracketed(filter)}`;
        }),
      ),
    ];
    return terms.join("").slice(1);
  }

  protected override leaf(leaf: TokenCount): string {
    const term = termOf(leaf);
    if (term && "position" in term) return `CN[${this.colour(term.position)}]`;
    if (term && "member" in term) return `If[${this.condition({ leaf })}, 1, 0]`;
    if (term) this.refuse("counts of single colours");
    return this.names.net.domains[leaf.place] ? `Card[${super.leaf(leaf)}]` : super.leaf(leaf);
  }

  private entry(entry: Entry, set: ColourClass): string {
    const items = entry.map((item) => {
      const text =
        "range" in item
          ? this.range(set, item.range)
          : "colour" in item
            ? this.colour(item.colour)
            : `Subclass[${this.colour(item.subclassOf)}]`;
      return (item.sign > 0 ? " + " : " - ") + text;
    });
    return items.join("").slice(3);
  }

  private range(set: ColourClass, { from, to }: Range): string {
    const part = this.names.classes
      .get(set)
      ?.parts.find((each) => each.from === from && each.to === to);
    return part?.name ?? "All";
  }

  private colour({ set, kind, index, steps }: ColourRef): string {
    const own =
      kind === "entry"
        ? `@[${index}]`
        : (kind === "variable" ? this.names.variables : this.names.classes.get(set)?.names)?.[
            index
          ];
    return own + (steps > 0 ? "++" : "--").repeat(Math.abs(steps));
  }
}
