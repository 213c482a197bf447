import type { ArraySpec, Direction, Model } from "../types.ts";
import { cellScope, nestingFault, newScope, sizeOf } from "./cells.ts";
import { NodeCounter } from "./count.ts";
import type { Resolver } from "./resolver.ts";
import { emptySheet, type Scope, sheetsOf } from "./scope.ts";

export const MAX_NODES = 4_000_000;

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
  const counter = new NodeCounter(sheets, resolver);
  let nodes = 0;
  for (const scope of scopes) {
    checkParameters(scope, resolver);
    for (const instance of scope.sheet.instance) {
      const title = `Instance ${scope.namePrefix}${instance.name}`;
      const site = { scope, element: instance.id, title };
      const sheet = sheets.get(instance.definition);
      const [rows, columns] = sizeOf(instance, site, resolver);
      // All that lies inside an instance is counted with it, before any of it is made.
      const added = scope === top ? counter.inInstance(top, instance, MAX_NODES - nodes) : 0;
      const fault =
        nestingFault(scope, instance) ??
        (nodes + added > MAX_NODES
          ? `takes the net past ${MAX_NODES} nodes. Make it smaller.`
          : undefined);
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
