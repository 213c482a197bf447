// Reads a trace that was exported as CSV, also after a spreadsheet has saved it again.

import { ModelError } from "../model/problem.ts";

export const TRACE_COLUMNS = ["event", "time", "name", "mode or colour", "what", "forced"];

export interface TracedEvent {
  /** In the file. */
  readonly line: number;
  readonly event: number;
  /** Undefined in an untimed game. */
  readonly time: number | undefined;
  readonly name: string;
  readonly detail: string;
  readonly isForced: boolean;
  /** On the lines of event 0, which give the marking that a game has gone on from after an edit. */
  readonly tokens: number | undefined;
}

export function holdsText(count: number): string {
  return `holds ${count}`;
}

function* rowsOf(text: string, separator: string): Generator<string[]> {
  const field = new RegExp(
    ` *(?:"((?:[^"]|"")*)"|([^${separator}\\r\\n]*))(${separator}|\\r\\n?|\\n|$)`,
    "y",
  );
  let row: string[] = [];
  for (let found = field.exec(text); found; found = field.exec(text)) {
    // The export puts an apostrophe before what a spreadsheet would take for a formula.
    row.push((found[1]?.replaceAll('""', '"') ?? found[2]).replace(/^'(?=\s*[=+\-@]|[\t\r])/, ""));
    if (found[3] === separator) continue;
    yield row;
    row = [];
    if (found[3] === "") return;
  }
}

/** Throws a `ModelError` at the first line that is no event. */
export function* eventsIn(text: string): Generator<TracedEvent> {
  const rows = rowsOf(text.replace(/^\uFEFF/, ""), /[,;\t]/.exec(text)?.[0] ?? ",");
  const header = (rows.next().value ?? []).map((title: string) => title.trim().toLowerCase());
  const columns = TRACE_COLUMNS.map((title) => header.indexOf(title));
  if (columns.includes(-1))
    throw new ModelError(`This is no trace: its first line must be ${TRACE_COLUMNS}.`);
  let line = 1;
  for (const row of rows) {
    line++;
    if (row.every((field) => field.trim() === "")) continue;
    const [event, written, name, detail, what, forced] = columns.map((at) => row[at] ?? "");
    const time = written.replace(",", ".");
    if (row.length !== header.length || !/^\d+$/.test(event) || !(Number(time) >= 0))
      throw new ModelError(
        `Line ${line} of the trace is no event: it needs ${header.length} fields, with numbers for the event and the time.`,
      );
    yield {
      line,
      event: Number(event),
      time: time === "" ? undefined : Number(time),
      name,
      detail,
      isForced: forced !== "",
      tokens: event === "0" ? Number(/^holds (\d{1,9})$/.exec(what)?.[1] ?? 0) : undefined,
    };
  }
}
