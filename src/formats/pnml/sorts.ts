// Reads the sorts and variables that a PNML symmetric net declares.

import { quoteName } from "../../expression/syntax.ts";
import { MAX_COLOURS } from "../../model/colours/classes.ts";
import { definitionOf } from "../../model/colours/definition.ts";
import type { Id } from "../../model/types.ts";
import type { ImportBuilder } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";

/** The colour set of a sort, which a sort of plain tokens lacks, and by entry the word for all its colours. */
export interface Sort {
  readonly id: Id | undefined;
  readonly classes: readonly { readonly id: Id; readonly name: string; readonly all: string }[];
}

const PLAIN: Sort = { id: undefined, classes: [] };
const MOST_ENTRIES = 64;

export function refuseHigherLevel(element: XmlElement): never {
  return element.fail(
    "belongs to high-level nets, which cannot be read. Symmetric nets can: those of enumerations, ranges and their products.",
  );
}

export function spelt(colour: string): string {
  return /^(0|[1-9]\d{0,14})$/.test(colour) ? colour : quoteName(colour);
}

export class Sorts {
  /** By the file's ids: a name for each entry of a variable, and the colours that an operator stands for. */
  readonly variables = new Map<string, readonly string[]>();
  readonly operators = new Map<string, readonly string[]>();
  private readonly declared: ReadonlyMap<string | undefined, XmlElement>;
  private readonly partitions: readonly XmlElement[];
  private readonly sorts = new Map<XmlElement, Sort | "reading">();
  private readonly names = new Set(["All", "circular", "true", "false", "inf", "pi"]);

  constructor(
    declarations: readonly XmlElement[],
    private readonly into: ImportBuilder,
  ) {
    const named = (name: string): XmlElement[] => declarations.filter((each) => each.name === name);
    const other = declarations.find(
      ({ name }) => !["namedsort", "partition", "variabledecl"].includes(name),
    );
    if (other) refuseHigherLevel(other);
    this.declared = new Map(named("namedsort").map((sort) => [sort.get("id"), sort]));
    this.partitions = named("partition");
    for (const sort of this.declared.values())
      for (const constant of sort.children.flatMap(({ children }) => children))
        this.names.add(constant.get("name") ?? "");
    for (const sort of this.declared.values()) this.named(sort);
    for (const variable of named("variabledecl")) {
      const { classes } = this.sortIn(variable);
      const names = classes.map(({ id: domain }, at) => {
        const name = this.unused(
          (variable.get("name") ?? variable.require("id")) + (classes.length > 1 ? at + 1 : ""),
        );
        into.add({ type: "variable", id: into.idLike(name), name, domain });
        return quoteName(name);
      });
      this.variables.set(variable.require("id"), names);
    }
  }

  /** The sort that an element holds. */
  sortIn(holder: XmlElement): Sort {
    return this.sortOf(holder.children[0] ?? holder.fail("names no sort."));
  }

  private sortOf(sort: XmlElement): Sort {
    if (sort.name === "dot") return PLAIN;
    if (sort.name !== "usersort") refuseHigherLevel(sort);
    const id = sort.require("declaration");
    return this.named(
      this.declared.get(id) ?? sort.fail(`names the sort ${id}, which is not declared.`),
    );
  }

  private unused(wanted: string): string {
    let name = wanted;
    while (this.names.has(name) || /^\d/.test(name))
      name = /^\d/.test(name) ? `_${name}` : `${name}_`;
    this.names.add(name);
    return name;
  }

  private named(declaration: XmlElement): Sort {
    const known = this.sorts.get(declaration);
    if (known === "reading") declaration.fail("is defined in terms of itself.");
    if (known) return known;
    this.sorts.set(declaration, "reading");
    const sort = this.defined(
      declaration,
      declaration.children[0] ?? declaration.fail("has no definition."),
    );
    this.sorts.set(declaration, sort);
    return sort;
  }

  private defined(declaration: XmlElement, body: XmlElement): Sort {
    const add = (definition: string): { id: Id; name: string } => {
      const name = this.unused(declaration.get("name") ?? declaration.require("id"));
      return this.into.add({
        type: "colour-set",
        id: this.into.idLike(`set ${name}`),
        name,
        definition,
      });
    };
    if (body.name === "productsort") {
      const classes = body.children.flatMap((factor) => this.sortOf(factor).classes);
      if (classes.length > MOST_ENTRIES)
        declaration.fail(`is a product of more than ${MOST_ENTRIES} sorts.`);
      const id =
        classes.length > 1
          ? add(classes.map(({ name }) => quoteName(name)).join(" * ")).id
          : classes[0]?.id;
      return { id, classes };
    }
    if (!/^(cyclicenumeration|finiteenumeration|finiteintrange)$/.test(body.name))
      return this.sortOf(body);
    const { definition, names } =
      body.name === "finiteintrange" ? rangeIn(body) : this.enumeration(declaration, body);
    const { id, name } = add(
      body.name === "finiteenumeration" ? definition : `circular ${definition}`,
    );
    return { id, classes: [{ id, name, all: names.includes("All") ? quoteName(name) : "All" }] };
  }

  private enumeration(
    declaration: XmlElement,
    body: XmlElement,
  ): { definition: string; names: readonly string[] } {
    const constants = body.all("feconstant");
    if (constants.length === 0) declaration.fail("has no colours.");
    const ids = constants.map((constant) => constant.require("id"));
    const own = constants.map((constant, at) => constant.get("name") ?? ids[at]);
    const names = new Set(own).size === own.length ? own : ids;
    for (const [at, id] of ids.entries()) this.operators.set(id, [spelt(names[at])]);
    let parts = [{ name: undefined as string | undefined, from: 0, to: names.length }];
    for (const partition of this.partitions) {
      if (partition.all("usersort")[0]?.get("declaration") !== declaration.get("id")) continue;
      const elements = partition.all("partitionelement");
      const members = elements.map((element) =>
        element.all("useroperator").map((each) => each.require("declaration")),
      );
      // Subclasses lie side by side. Any other partition is written out where it is used.
      const isInOrder =
        parts.length === 1 &&
        String(members) === String(ids) &&
        members.every(({ length }) => length > 0);
      if (isInOrder) parts = [];
      for (const [at, element] of elements.entries()) {
        const name = isInOrder
          ? this.unused(element.get("name") ?? element.require("id"))
          : undefined;
        const from = parts.at(-1)?.to ?? 0;
        if (name) parts.push({ name, from, to: from + members[at].length });
        this.operators.set(
          element.require("id"),
          name ? [quoteName(name)] : members[at].flatMap((id) => this.operators.get(id) ?? []),
        );
      }
    }
    return { definition: definitionOf(names, parts, spelt), names };
  }
}

function rangeIn(body: XmlElement): { definition: string; names: readonly string[] } {
  const [from, to] = [body.number("start"), body.number("end")];
  if (to - from >= MAX_COLOURS)
    body.fail(`has more than ${MAX_COLOURS.toLocaleString("en")} colours.`);
  return { definition: `{${from}..${to}}`, names: [] };
}
