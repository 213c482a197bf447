import { cellStep } from "../path.ts";
import type { Element, ElementOf, Expr, Id, Instance, Model, Path } from "../types.ts";

type OnSheet = "place" | "transition" | "instance" | "arc" | "parameter" | "queue";

/** The contents of the top sheet or of one subnet definition. */
export type Sheet = { readonly [T in OnSheet]: ElementOf<T>[] };

export function emptySheet(): Sheet {
  return { place: [], transition: [], instance: [], arc: [], parameter: [], queue: [] };
}

/** By the id of their subnet; the top sheet is under `undefined`. */
export function sheetsOf(model: Model): Map<Id | undefined, Sheet> {
  const sheets = new Map<Id | undefined, Sheet>([[undefined, emptySheet()]]);
  for (const { type, id } of model.elements) if (type === "subnet") sheets.set(id, emptySheet());
  for (const element of model.elements) {
    const sheet = sheets.get("subnet" in element ? element.subnet : undefined);
    if (sheet && element.type in sheet) (sheet[element.type as OnSheet] as Element[]).push(element);
  }
  return sheets;
}

/** A parameter, worked out the first time that it is used. */
export interface Binding {
  readonly source: Expr;
  /** Where the names in its source are looked up. */
  readonly scope: Scope;
  readonly element: Id;
  value: number | "pending" | "evaluating";
}

/** The copies of a subnet that one instance stands for: one, or the cells of an array by rows. */
export interface Cells {
  readonly instance: Instance;
  readonly rows: number;
  readonly columns: number;
  readonly scopes: readonly Scope[];
}

/** One copy of a sheet in the expanded net. */
export interface Scope {
  readonly sheet: Sheet;
  readonly definition: Id | undefined;
  readonly outer: Scope | undefined;
  /** Put before an id or name to make it whole. */
  readonly pathPrefix: string;
  readonly namePrefix: string;
  readonly parameters: Map<string, Binding>;
  readonly inner: Map<Id, Cells>;
}

/** The scopes that one step of a path leads to. */
export function scopesAt(scope: Scope, step: Path): readonly Scope[] {
  const [id, cell] = step.split("@");
  const cells = scope.inner.get(id);
  if (!cells || cell === undefined) return cells?.scopes ?? [];
  const [row, column] = cell.split(".").map(Number);
  const found = cells.scopes[row * cells.columns + column];
  return found?.pathPrefix === `${scope.pathPrefix}${cellStep(id, row, column)}/` ? [found] : [];
}

/** The scopes that hold the last step of a path, and that step. */
export function follow(scope: Scope, path: Path): { scopes: readonly Scope[]; last: Path } {
  const steps = path.split("/");
  const last = steps.pop() ?? "";
  let scopes: readonly Scope[] = [scope];
  for (const step of steps) scopes = scopes.flatMap((outer) => scopesAt(outer, step));
  return { scopes, last };
}

/** What a path from this scope leads to in an index by whole path; several through an array. */
export function lookUp<T>(index: ReadonlyMap<Path, T>, scope: Scope, path: Path): T[] {
  const direct = index.get(scope.pathPrefix + path);
  if (direct !== undefined) return [direct];
  const { scopes, last } = follow(scope, path);
  return scopes.flatMap((inner) => index.get(inner.pathPrefix + last) ?? []);
}
