// Turns a table of measured delays into the arguments of a law.

import { type LawDefinition, lawFault, RANGES } from "../model/laws/definition.ts";
import { histogram } from "../model/laws/histogram.ts";
import { ModelError } from "../model/problem.ts";
import { numberAt, type Row, type Table } from "./data-table.ts";

export const MAX_DATA_MEGABYTES = 25;
const MAX_LAW_ROWS = 50_000;
const MAX_VALUES_IN_TURN = 1_000_000;

/** Counted from 0. */
export interface Columns {
  readonly values: number;
  readonly weights?: number;
}

/**
 * Two columns of numbers are values and weights, or for a law without weights a timestamp and a value.
 * Undefined for a plain list, in which every cell is a value.
 */
export function usualColumns(law: LawDefinition, { rows, headings }: Table): Columns | undefined {
  const [{ cells }] = rows;
  const isList =
    headings.length === 0 &&
    (rows.length === 1 || rows.some((row) => row.cells.length !== cells.length));
  if (cells.length < 2 || isList) return undefined;
  // One bad cell must lead to an error, and not to another column.
  const numeric = cells.flatMap((_, at) =>
    rows.some((row) => /^[-+\d.,e ]+$/i.test(row.cells[at] ?? "")) ? at : [],
  );
  if (law.inTurn) return { values: numeric.at(-1) ?? 0 };
  return { values: numeric[0] ?? 0, weights: cells.length === 2 ? numeric[1] : undefined };
}

/** The values of a law that goes in turn, if there are not too many. */
export function sequentialValues(values: number[]): number[] {
  if (values.length <= MAX_VALUES_IN_TURN) return values;
  throw new ModelError(
    `There are more than ${MAX_VALUES_IN_TURN.toLocaleString("en")} values, the limit.`,
  );
}

/** A list for each of the law's fields. Equal values become one row, except as edges or in turn. */
export function listsFrom(
  law: LawDefinition,
  table: Table,
  columns: Columns | undefined,
): number[][] {
  const checked = (row: Row, column: number, field: number): number => {
    const [value, { label, range }] = [numberAt(table, row, column), law.fields[field]];
    if (RANGES[range].holds(value)) return value;
    throw new ModelError(
      `Line ${row.line}: the ${label.toLowerCase()} ${value} must be ${RANGES[range].rule}.`,
    );
  };
  const valuesIn = (row: Row): number[] =>
    columns
      ? [checked(row, columns.values, 0)]
      : row.cells.flatMap((cell, column) => (cell ? checked(row, column, 0) : []));
  if (law.inTurn) return [sequentialValues(table.rows.flatMap(valuesIn))];

  const rows = new Map<number, [value: number, weight: number]>();
  for (const row of table.rows) {
    for (const value of valuesIn(row)) {
      const key = law === histogram ? rows.size : value;
      const weight = columns?.weights === undefined ? 1 : checked(row, columns.weights, 1);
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
