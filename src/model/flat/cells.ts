// The cells of an instance: how many there are, what they are called, and the names that each sees.

import { cellStep } from "../path.ts";
import type { Id, Instance } from "../types.ts";
import { type ExpressionSite, type Resolver, RULES } from "./resolver.ts";
import type { Binding, Scope, Sheet } from "./scope.ts";

const MAX_SUBNET_DEPTH = 64;

/** What follows an instance's name in that of one of its cells. */
export function subscriptOf(instance: Instance, row: number, column: number): string {
  return !instance.array ? "" : isFlat(instance) ? `[${column}]` : `[${row},${column}]`;
}

export function nestingFault(scope: Scope, instance: Instance): string | undefined {
  let depth = 0;
  for (let outer: Scope | undefined = scope; outer; outer = outer.outer, depth++) {
    if (outer.definition === instance.definition) return "stands inside its own subnet. Delete it.";
  }
  return depth > MAX_SUBNET_DEPTH ? `nests more than ${MAX_SUBNET_DEPTH} subnets deep.` : undefined;
}

function isFlat({ array }: Instance): boolean {
  return array?.shape === "line" || array?.shape === "ring";
}

export function sizeOf(
  instance: Instance,
  site: ExpressionSite,
  resolver: Resolver,
): [number, number] {
  const { array } = instance;
  if (!array) return [1, 1];
  const columns = resolver.constant(site, "column count", array.columns, RULES.size);
  if (isFlat(instance)) return [1, columns];
  const rows = array.rows ? resolver.constant(site, "row count", array.rows, RULES.size) : columns;
  return [rows, columns];
}

export function cellScope(
  outer: Scope,
  instance: Instance,
  sheet: Sheet,
  index: number,
  columns: number,
): Scope {
  const { id, name, array, definition } = instance;
  const [row, column] = [Math.floor(index / columns), index % columns];
  const step = array ? cellStep(id, row, column) : id;
  const pathPrefix = `${outer.pathPrefix}${step}/`;
  const namePrefix = `${outer.namePrefix}${name}${subscriptOf(instance, row, column)}.`;
  const scope = newScope(sheet, definition, outer, pathPrefix, namePrefix);
  // An override sees the sheet outside and the cell's position, but not the subnet's parameters.
  const between: Scope = array ? { ...outer, outer, parameters: new Map() } : outer;
  for (const [key, value] of array ? Object.entries({ index, row, column }) : []) {
    const binding: Binding = { source: "", scope: outer, element: id, value };
    between.parameters.set(key, binding);
    scope.parameters.set(key, binding);
  }
  for (const { name: key, value: source } of instance.overrides ?? []) {
    scope.parameters.set(key, { source, scope: between, element: id, value: "pending" });
  }
  return scope;
}

export function newScope(
  sheet: Sheet,
  definition: Id | undefined,
  outer: Scope | undefined,
  pathPrefix: string,
  namePrefix: string,
): Scope {
  const parameters = new Map<string, Binding>();
  const scope = { sheet, definition, outer, pathPrefix, namePrefix, parameters, inner: new Map() };
  for (const { id, name, value } of sheet.parameter) {
    parameters.set(name, { source: value, scope, element: id, value: "pending" });
  }
  return scope;
}
