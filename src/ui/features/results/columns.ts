// The labels of the results table, and the look-up of a cell in another run.

import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { type Estimate, estimateAt } from "../../../experiment/results/results.ts";
import { type TableRow, totalled, totalsOf } from "./totals.ts";

const COLUMN_LABELS: Record<Column, string> = {
  value: "Value",
  meanTokens: "Mean tokens",
  throughput: "Throughput",
  meanResidence: "Mean residence",
  utilisation: "Utilisation",
  arrivalRate: "Arrivals",
  occupancy: "Occupancy",
  placeOccupancy: "Occupancy, any colour",
  residenceDeviation: "Deviation",
};

export function columnLabel(column: Column): string {
  return COLUMN_LABELS[column] ?? `${column.slice(1)}% within`;
}

export function isTimeColumn(column: Column): boolean {
  return (
    column === "meanResidence" || column === "residenceDeviation" || !(column in COLUMN_LABELS)
  );
}

/** One number of the table, by the index of its row. */
export interface Cell {
  readonly row: number;
  readonly column: Column;
  /** It stands for its node in all the cells of an array. */
  readonly overCells?: boolean;
}

/** What tells a row from others of its name, such as "queue, red". */
export function qualifier({ kind, colour, parts, isPlain }: TableRow): string {
  const hue = isPlain ? "plain" : colour;
  if (parts) return "total";
  return [
    (kind === "place" || kind === "probe") && hue
      ? null
      : kind === "servers"
        ? "shared queue"
        : kind,
    hue,
  ]
    .filter((word) => word !== null)
    .join(", ");
}

export function rowTitle(row: TableRow): string {
  return row.colour === null && row.total === undefined
    ? row.name
    : `${row.name} (${qualifier(row)})`;
}

/** Such as "Throughput of serve". */
export function cellTitle(row: TableRow, column: Column): string {
  return column === "value" ? row.name : `${columnLabel(column)} of ${rowTitle(row)}`;
}

/** What one would look at first: what was asked for, how busy the queues are, and then the rest. */
export function mainCells(rows: readonly Row[]): Cell[] {
  const { top, rows: all } = totalsOf(rows);
  const those = (columnsOfRow: (row: TableRow) => readonly Column[]): Cell[] =>
    top.flatMap((row) =>
      columnsOfRow(all[row]).flatMap((column) =>
        all[row][column] === undefined ? [] : { row, column },
      ),
    );
  return [
    ...those(({ kind, percentiles = [] }) =>
      kind === "probe"
        ? ["meanResidence", ...percentiles.map((percent) => `p${percent}` as const)]
        : ["value"],
    ),
    ...those(() => ["utilisation"]),
    ...those(() => ["meanTokens"]),
    ...those(({ kind }) => (kind === "transition" ? ["throughput"] : [])),
  ];
}

/** The same number in another run, or at another point of a sweep. */
export type EstimateLookup = (row: Row, column: Column) => Estimate | null;

export function rowKey({
  path,
  kind,
  colour,
  parts,
}: Pick<TableRow, "path" | "kind" | "colour" | "parts">): string {
  return `${parts ? "total" : kind} ${path} ${colour}`;
}

const indexes = new WeakMap<readonly Row[], Map<string, Row>>();

export function estimateLookupIn(conclusion: Conclusion): EstimateLookup {
  const { rows, estimates } = totalled(conclusion);
  const index = indexes.get(rows) ?? new Map(rows.map((row) => [rowKey(row), row]));
  indexes.set(rows, index);
  return (row, column) => estimateAt(estimates, index.get(rowKey(row))?.[column]);
}
