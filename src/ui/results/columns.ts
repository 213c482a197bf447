import type { Column, Row } from "../../experiment/rows.ts";

export const COLUMN_LABELS: Record<Column, string> = {
  meanTokens: "Mean tokens",
  throughput: "Throughput",
  meanResidence: "Mean residence",
  utilisation: "Utilisation",
};

/** One number of the table, by the index of its row. */
export interface Cell {
  readonly row: number;
  readonly column: Column;
}

/** What tells a row from others of its name, such as "queue, red". */
export function qualifier({ kind, colour }: Row): string {
  return [kind === "place" && colour ? null : kind, colour]
    .filter((word) => word !== null)
    .join(", ");
}

export function rowTitle(row: Row): string {
  const isPlain = row.kind === "transition" || row.kind === "servers" || qualifier(row) === "place";
  return isPlain ? row.name : `${row.name} (${qualifier(row)})`;
}
