import { cellStep } from "../path.ts";
import type { ArraySpec, Direction, Id, Instance, Model } from "../types.ts";
import { type ExpressionSite, type Resolver, RULES } from "./resolver.ts";
import { type Binding, emptySheet, type Scope, type Sheet, sheetsOf } from "./scope.ts";

export const MAX_NODES = 4_000_000;
const MAX_SUBNET_DEPTH = 64;

const NO_SPAN = { start: 0, end: 0 };

/** Every copy of every sheet, outer ones first. `set` replaces parameters of the top sheet. */
export function expand(
  model: Model,
  resolver: Resolver,
  set: ReadonlyMap<string, number>,
): Scope[] {
  const sheets = sheetsOf(model);
  const top = newScope(sheets.get(undefined) ?? emptySheet(), undefined, undefined, "", "");
  for (const [name, value] of set) {
    const binding = top.parameters.get(name);
    if (binding) binding.value = value;
    else resolver.problems.push({ severity: "error", message: unknownParameter(name, top) });
  }
  const scopes = [top];
  let nodes = 0;
  for (const scope of scopes) {
    checkParameters(scope, resolver);
    for (const instance of scope.sheet.instance) {
      const title = `Instance ${scope.namePrefix}${instance.name}`;
      const site = { scope, element: instance.id, title };
      const sheet = sheets.get(instance.definition);
      const [rows, columns] = sizeOf(instance, site, resolver);
      const added =
        rows * columns * (1 + (sheet ? sheet.place.length + sheet.transition.length : 0));
      const fault = refusal(scope, instance, nodes + added);
      if (!sheet || fault) {
        resolver.report(site, "subnet", fault ?? "is of a subnet that does not exist. Delete it.");
        continue;
      }
      nodes += added;
      const cells = Array.from({ length: rows * columns }, (_, index) =>
        cellScope(scope, instance, sheet, index, columns),
      );
      scope.inner.set(instance.id, { instance, rows, columns, scopes: cells });
      for (const cell of cells) scopes.push(cell);
    }
  }
  return scopes;
}

/** The index of the next cell in a direction, if the array does not end before it. */
export function neighbourIndex(
  shape: ArraySpec["shape"] | undefined,
  rows: number,
  columns: number,
  index: number,
  toward: Direction,
): number | undefined {
  const [down, right] = STEPS[toward];
  let row = Math.floor(index / columns) + down;
  let column = (index % columns) + right;
  if (shape === "torus") row = (row + rows) % rows;
  if (shape === "torus" || shape === "ring") column = (column + columns) % columns;
  const inside = row >= 0 && row < rows && column >= 0 && column < columns;
  return inside ? row * columns + column : undefined;
}

/** What follows an instance's name in that of one of its cells. */
export function subscriptOf(instance: Instance, row: number, column: number): string {
  return !instance.array ? "" : isFlat(instance) ? `[${column}]` : `[${row},${column}]`;
}

const STEPS = { east: [0, 1], west: [0, -1], north: [-1, 0], south: [1, 0] } as const;

function unknownParameter(name: string, top: Scope): string {
  const known = [...top.parameters.keys()].join(", ");
  return `There is no parameter ${name} to set. The model has ${known || "none"}.`;
}

function checkParameters(scope: Scope, resolver: Resolver): void {
  const seen = new Set<string>();
  for (const { id, name } of scope.sheet.parameter) {
    const site = { scope, element: id, title: `Parameter ${scope.namePrefix}${name}` };
    if (seen.has(name)) resolver.report(site, "name", "is defined twice. Rename or delete one.");
    seen.add(name);
  }
  for (const name of scope.parameters.keys()) resolver.parameter(scope, name, NO_SPAN);
}

function refusal(scope: Scope, instance: Instance, nodes: number): string | undefined {
  let depth = 0;
  for (let outer: Scope | undefined = scope; outer; outer = outer.outer, depth++) {
    if (outer.definition === instance.definition) return "stands inside its own subnet. Delete it.";
  }
  if (depth > MAX_SUBNET_DEPTH) return `nests more than ${MAX_SUBNET_DEPTH} subnets deep.`;
  return nodes > MAX_NODES ? `takes the net past ${MAX_NODES} nodes. Make it smaller.` : undefined;
}

function isFlat({ array }: Instance): boolean {
  return array?.shape === "line" || array?.shape === "ring";
}

function sizeOf(instance: Instance, site: ExpressionSite, resolver: Resolver): [number, number] {
  const { array } = instance;
  if (!array) return [1, 1];
  const columns = resolver.constant(site, "column count", array.columns, RULES.size);
  if (isFlat(instance)) return [1, columns];
  const rows = array.rows ? resolver.constant(site, "row count", array.rows, RULES.size) : columns;
  return [rows, columns];
}

function cellScope(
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

function newScope(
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
