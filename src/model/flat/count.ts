import { mentionsIn } from "../../expression/mentions.ts";
import type { Expr, Id, Instance } from "../types.ts";
import { cellScope, nestingFault, sizeOf } from "./cells.ts";
import type { Resolver } from "./resolver.ts";
import type { Scope, Sheet } from "./scope.ts";

const NO_SPAN = { start: 0, end: 0 };
const POSITION = ["index", "row", "column"];

/** The parameters that the size of an array inside a subnet may depend on. */
function sizeParameters(sheets: ReadonlyMap<Id | undefined, Sheet>): Set<string> {
  const namesIn = (source: Expr = ""): string[] => mentionsIn(source).map(({ name }) => name);
  const sources = new Map<string, Expr[]>();
  const names = new Set<string>();
  for (const [id, { parameter, instance }] of sheets) {
    for (const { name, value } of [
      ...parameter,
      ...instance.flatMap(({ overrides = [] }) => overrides),
    ])
      if (!sources.get(name)?.push(value)) sources.set(name, [value]);
    for (const { array } of id === undefined ? [] : instance)
      for (const name of [...namesIn(array?.columns), ...namesIn(array?.rows)]) names.add(name);
  }
  for (const name of names)
    for (const other of (sources.get(name) ?? []).flatMap((source) => namesIn(source)))
      names.add(other);
  return names;
}

/** Counts the nodes and cells that an instance stands for, in a time that does not grow with their number. */
export class NodeCounter {
  private parameters: Set<string> | undefined;
  /** By a subnet and the values of those parameters. */
  private readonly known = new Map<string, number>();

  constructor(
    private readonly sheets: ReadonlyMap<Id | undefined, Sheet>,
    private readonly resolver: Resolver,
  ) {}

  /** It may stop counting once it is past `most`. */
  inInstance(scope: Scope, instance: Instance, most: number): number {
    const sheet = this.sheets.get(instance.definition);
    if (!sheet || nestingFault(scope, instance)) return 0;
    const site = {
      scope,
      element: instance.id,
      title: `Instance ${scope.namePrefix}${instance.name}`,
    };
    const [rows, columns] = sizeOf(instance, site, this.resolver);
    const cells = rows * columns;
    let count = cells * (1 + sheet.place.length + sheet.transition.length);
    if (sheet.instance.length === 0 || cells === 0) return count;
    this.parameters ??= sizeParameters(this.sheets);
    const differ = POSITION.some((name) => this.parameters?.has(name));
    for (let index = 0; index < (differ ? cells : 1) && count <= most; index++)
      count +=
        (differ ? 1 : cells) *
        this.inside(cellScope(scope, instance, sheet, index, columns), most - count);
    return count;
  }

  private inside(cell: Scope, most: number): number {
    const values = Array.from(this.parameters ?? [], (name) =>
      this.resolver.parameter(cell, name, NO_SPAN),
    );
    const key = JSON.stringify([cell.definition, values]);
    let count = this.known.get(key);
    if (count !== undefined) return count;
    count = 0;
    for (const instance of cell.sheet.instance)
      if (count <= most) count += this.inInstance(cell, instance, most - count);
    if (count <= most) this.known.set(key, count);
    return count;
  }
}
