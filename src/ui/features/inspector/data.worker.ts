// Parses pasted or loaded measurements into the arguments of a delay law.

import { expose } from "comlink";
import { AmbiguousComma, type Comma, readTable } from "../../../formats/data-table.ts";
import { type Columns, listsFrom, usualColumns } from "../../../formats/measurements.ts";
import { lawNamed } from "../../../model/laws/index.ts";
import { messageOf } from "../../../model/problem.ts";

/** How measurements were understood, as far as they were. */
export interface ParsedData {
  readonly headings?: readonly string[];
  readonly columns?: Columns;
  readonly lists?: readonly (readonly number[])[];
  readonly error?: string;
  readonly isAmbiguous?: boolean;
}

const reader = {
  read(kind: string, text: string, comma?: Comma, chosen?: Columns): ParsedData {
    const law = lawNamed(kind);
    let shape: ParsedData = {};
    try {
      const table = readTable(text, comma);
      shape = {
        headings: table.rows[0].cells.map((_, at) => table.headings[at] || `Column ${at + 1}`),
        columns: chosen ?? usualColumns(law, table),
      };
      return { ...shape, lists: listsFrom(law, table, shape.columns) };
    } catch (error) {
      return { ...shape, error: messageOf(error), isAmbiguous: error instanceof AmbiguousComma };
    }
  },
};

export type DataReader = typeof reader;

expose(reader);
