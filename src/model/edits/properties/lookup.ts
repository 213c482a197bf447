import { colourTableOf } from "../../colours/of-draft.ts";
import type { Instance, Parameter, Place } from "../../types.ts";
import { type NameIndex, type SheetId, sheetOf } from "./name-index.ts";

/** One part of a dotted name: an instance with its cell's subscript and the dot, or the place. */
export interface NameStep {
  readonly node: Instance | Place;
  readonly suffix: string;
}

/** The places that a name such as `inbox` or `mesh[0,1].inbox` leads to from one sheet. */
export function routesTo(index: NameIndex, sheet: SheetId, name: string): NameStep[][] {
  const routes: NameStep[][] = index
    .named("place", sheet, name)
    .map((node) => [{ node, suffix: "" }]);
  for (const { 0: suffix, index: at } of name.matchAll(/(?:\[[\d,]+\])?\./g)) {
    for (const node of index.named("instance", sheet, name.slice(0, at))) {
      const onward = routesTo(index, node.definition, name.slice(at + suffix.length));
      routes.push(...onward.map((route) => [{ node, suffix }, ...route]));
    }
  }
  return routes;
}

/** Finds what a name in a subnet can mean, over all the sheets that its instances stand on. */
export class Lookup {
  private readonly index: NameIndex;
  private readonly outerSheets = new Map<SheetId, Set<SheetId>>();

  constructor(index: NameIndex) {
    this.index = index;
  }

  parameters(sheet: SheetId, name: string): Parameter[] {
    return this.nearest(sheet, (on) => this.index.named("parameter", on, name));
  }

  /** Whether a bare name means a variable, a colour set or one of its colours. */
  isOfColours(sheet: SheetId, name: string): boolean {
    const { index } = this;
    if (this.parameters(sheet, name).length > 0) return false;
    return (
      index.named("variable", undefined, name).length +
        index.named("colour-set", undefined, name).length >
        0 || colourTableOf(index.draft).classes.some(({ positions }) => positions.has(name))
    );
  }

  routes(sheet: SheetId, name: string): NameStep[][] {
    return this.nearest(sheet, (on) => routesTo(this.index, on, name));
  }

  private nearest<T>(from: SheetId, findOn: (sheet: SheetId) => T[]): T[] {
    const found: T[] = [];
    const sheets = new Set([from]);
    for (const sheet of sheets) {
      const here = findOn(sheet);
      found.push(...here);
      if (here.length === 0) for (const outer of this.around(sheet)) sheets.add(outer);
    }
    return found;
  }

  /** A subnet without instances is taken to stand on the top sheet. */
  private around(sheet: SheetId): ReadonlySet<SheetId> {
    let outer = this.outerSheets.get(sheet);
    if (!outer) {
      const instances = sheet === undefined ? [] : this.index.using(sheet);
      outer = new Set(instances.length > 0 ? instances.map(sheetOf) : [undefined]);
      this.outerSheets.set(sheet, outer);
    }
    return outer;
  }
}
