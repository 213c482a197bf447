// The labels of the results table, and the look-up of a cell in another run.

import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { type Estimate, estimateAt } from "../../../experiment/results/results.ts";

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
export function qualifier({ kind, colour }: Row): string {
  return [kind === "place" && colour ? null : kind, colour]
    .filter((word) => word !== null)
    .join(", ");
}

export function rowTitle(row: Row): string {
  const isPlain = row.colour === null && row.kind !== "queue" && row.kind !== "depository";
  return isPlain ? row.name : `${row.name} (${qualifier(row)})`;
}

/** The same number in another run, or at another point of a sweep. */
export type EstimateLookup = (row: Row, column: Column) => Estimate | null;

function keyOf({ path, kind, colour }: Row): string {
  return `${kind} ${path} ${colour}`;
}

const indexes = new WeakMap<readonly Row[], Map<string, Row>>();

export function estimateLookupIn({ rows, findings }: Conclusion): EstimateLookup {
  const index = indexes.get(rows) ?? new Map(rows.map((row) => [keyOf(row), row]));
  indexes.set(rows, index);
  return (row, column) => estimateAt(findings.estimates, index.get(keyOf(row))?.[column]);
}
