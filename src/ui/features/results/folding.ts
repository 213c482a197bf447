// Folds the rows of an array's cells into one per node of its subnet.

import { inEveryCell } from "../../../drawing/scene/visible.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { rowKey } from "./columns.ts";
import { type TableRow, totalsOf } from "./totals.ts";

/** The rows of one node, in the same part and colour, over the cells. */
export interface Fold {
  readonly key: string;
  /** Such as `Mesh[*].send`. */
  readonly name: string;
  readonly rows: number[];
}

const known = new WeakMap<readonly Row[], readonly (Fold | undefined)[]>();

/** By row. A row outside any array has none. */
export function foldsOf(rows: readonly Row[]): readonly (Fold | undefined)[] {
  const byKey = new Map<string, Fold>();
  const foldOf = (row: TableRow, at: number): Fold | undefined => {
    const { path, name } = row;
    if (!path.includes("@")) return undefined;
    const key = rowKey({ ...row, path: inEveryCell(path) });
    const fold = byKey.get(key) ?? { key, name: name.replace(/\[[\d,]+\]\./g, "[*]."), rows: [] };
    byKey.set(key, fold);
    fold.rows.push(at);
    return fold;
  };
  const folds = known.get(rows) ?? rows.map(foldOf);
  known.set(rows, folds);
  return folds;
}

export interface Spread {
  readonly mean: number;
  readonly least: number;
  readonly most: number;
}

/** Over the cells that have a value. */
export function spreadOf(
  members: readonly number[],
  rows: readonly Row[],
  column: Column,
  means: Float64Array,
): Spread | undefined {
  let [count, sum, least, most] = [0, 0, Infinity, -Infinity];
  for (const at of members) {
    const value = means[rows[at][column] ?? -1];
    if (!Number.isFinite(value)) continue;
    count++;
    sum += value;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return count > 0 ? { mean: sum / count, least, most } : undefined;
}

/** One line of the table: the index of a row, or a fold. */
export type Line = number | Fold;

/** A fold stands for its rows and a total for its parts, unless the filter picks out some of them. */
export function foldedLines(
  rows: readonly TableRow[],
  matches: (row: TableRow) => boolean,
): Line[] {
  const folds = foldsOf(rows);
  const isWhole = new Map<Fold, boolean>();
  const lines: Line[] = [];
  const add = (at: number): void => {
    const [row, fold] = [rows[at], folds[at]];
    if (fold && !isWhole.has(fold)) {
      isWhole.set(fold, fold.rows.length > 1 && matches({ ...row, name: fold.name }));
      if (isWhole.get(fold)) lines.push(fold);
    }
    if (fold && isWhole.get(fold)) return;
    if (matches(row)) lines.push(at);
    else row.parts?.forEach(add);
  };
  totalsOf(rows).top.forEach(add);
  return lines;
}
