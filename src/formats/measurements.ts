import { type LawDefinition, lawFault, RANGES } from "../model/laws/definition.ts";
import { histogram } from "../model/laws/histogram.ts";
import { ModelError } from "../model/problem.ts";
import { numberAt, type Table } from "./table.ts";

export const MAX_DATA_MEGABYTES = 5;
const MAX_LAW_ROWS = 50_000;

/** Counted from 0. */
export interface Columns {
  readonly values: number;
  readonly weights?: number;
}

/** Two columns of numbers are values and weights. Undefined for a plain list, in which every cell is a value. */
export function usualColumns({ rows, headings }: Table): Columns | undefined {
  const [{ cells }] = rows;
  const isList =
    headings.length === 0 &&
    (rows.length === 1 || rows.some((row) => row.cells.length !== cells.length));
  if (cells.length < 2 || isList) return undefined;
  // One bad cell must lead to an error, and not to another column.
  const numeric = cells.flatMap((_, at) =>
    rows.some((row) => /^[-+\d.,e ]+$/i.test(row.cells[at] ?? "")) ? at : [],
  );
  return { values: numeric[0] ?? 0, weights: cells.length === 2 ? numeric[1] : undefined };
}

/** The two lists of a law of values and weights. Equal values become one row, except as edges. */
export function listsFrom(
  law: LawDefinition,
  table: Table,
  columns: Columns | undefined,
): [number[], number[]] {
  const rows = new Map<number, [value: number, weight: number]>();
  for (const row of table.rows) {
    const checked = (column: number, field: number): number => {
      const [value, { label, range }] = [numberAt(table, row, column), law.fields[field]];
      if (RANGES[range].holds(value)) return value;
      throw new ModelError(
        `Line ${row.line}: the ${label.toLowerCase()} ${value} must be ${RANGES[range].rule}.`,
      );
    };
    const filled = columns ? [columns.values] : row.cells.flatMap((cell, at) => (cell ? at : []));
    for (const value of filled.map((column) => checked(column, 0))) {
      const key = law === histogram ? rows.size : value;
      const weight = columns?.weights === undefined ? 1 : checked(columns.weights, 1);
      rows.set(key, [value, weight + (rows.get(key)?.[1] ?? 0)]);
    }
  }
  if (rows.size > MAX_LAW_ROWS)
    throw new ModelError(
      `There are more than ${MAX_LAW_ROWS.toLocaleString("en")} different values, the limit. Round them.`,
    );
  const [values, weights] = [0, 1].map((at) => Array.from(rows.values(), (row) => row[at]));
  const fault = lawFault(law, values.concat(weights));
  if (fault) throw new ModelError(`This data has ${fault}`);
  return [values, weights];
}
