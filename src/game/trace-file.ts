// Reads a trace that was exported as CSV.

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

function* rowsOf(text: string): Generator<string[]> {
  const field = /(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r\n?|\n|$)/y;
  let row: string[] = [];
  for (let found = field.exec(text); found; found = field.exec(text)) {
    // The export puts an apostrophe before what a spreadsheet would take for a formula.
    row.push((found[1]?.replaceAll('""', '"') ?? found[2]).replace(/^'(?=\s*[=+\-@]|[\t\r])/, ""));
    if (found[3] === ",") continue;
    yield row;
    row = [];
    if (found[3] === "") return;
  }
}

/** Throws a `ModelError` at the first line that is no event. */
export function* eventsIn(text: string): Generator<TracedEvent> {
  let line = 0;
  for (const row of rowsOf(text.replace(/^\uFEFF/, ""))) {
    if (++line === 1 && String(row) !== String(TRACE_COLUMNS))
      throw new ModelError(`This is no trace: its first line must be ${TRACE_COLUMNS}.`);
    if (line === 1 || row.every((field) => field === "")) continue;
    const [event, time, name, detail, what, forced] = row;
    if (row.length !== TRACE_COLUMNS.length || !/^\d+$/.test(event) || !(Number(time) >= 0))
      throw new ModelError(
        `Line ${line} of the trace is no event: it needs ${TRACE_COLUMNS.length} fields, the first a number.`,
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
