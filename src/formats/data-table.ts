import { NUMBER } from "../expression/number.ts";
import { ModelError } from "../model/problem.ts";

/** What a comma between two digits means. */
export type Comma = "decimal" | "separator" | "thousands";

/** The text can be read in several ways, and its owner has to say which is meant. */
export class AmbiguousComma extends ModelError {}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Measured data, as people paste it or a spreadsheet saves it. */
export interface Table {
  /** Empty if the data has no heading. */
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  readonly comma: Comma;
}

interface Line {
  readonly line: number;
  readonly text: string;
}

/** Full-width forms, and spaces that do not break. */
const WIDE = /[\uFF01-\uFF5E\u00A0\u202F\u3000]/g;
const QUOTED = /"[^"]*"/g;
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const NUMBER_LIKE = /^[+\-−]?[.,]?\d[\d.,\s'’]*(e[+-]?\d+)?$/i;

/** `separator` is a character, where a space stands for any run of blanks. */
function cellsOf(text: string, separator: string): string[] {
  const cells = [""];
  let isQuoted = false;
  for (const character of separator === " " ? text.trim().replace(/ +/g, " ") : text) {
    if (character === '"') isQuoted = !isQuoted;
    else if (character === separator && !isQuoted) cells.push("");
    else cells[cells.length - 1] += character;
  }
  const trimmed = cells.map((cell) => cell.trim());
  return trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1);
}

function holdsNumber({ text }: Line): boolean {
  const cells = text.replaceAll('"', "").split(/[;\t,]/);
  return cells.some((cell) => NUMBER_LIKE.test(cell.trim())) || /^\s*[+-]?\.?\d/.test(text);
}

/** For rows in which nothing but a comma could separate. */
function commaSeparates(bare: readonly Line[], heading: string | undefined): boolean {
  const first = bare.find(({ text }) => text.includes(","));
  if (!first) return false;
  const withComma = bare.filter(({ text }) => text.includes(","));
  const mayBeOne = withComma.every(
    ({ text }) => /^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(text) || GROUPED.test(text),
  );
  if (!mayBeOne) return withComma.some(({ text }) => !/^(\d+(,\d+)?( +|$))+$/.test(text));
  if (heading !== undefined) return heading.replace(QUOTED, "").includes(",");
  if (withComma.length < bare.length) return false;
  throw new AmbiguousComma(
    `Line ${first.line}: "${first.text.slice(0, 20)}" can be one number or two.`,
  );
}

function meaningOfCommas(rows: readonly Row[]): Comma {
  const found = rows.flatMap(({ line, cells }) =>
    cells.filter((cell) => NUMBER_LIKE.test(cell)).map((cell) => ({ line, cell })),
  );
  const withComma = found.filter(({ cell }) => cell.includes(","));
  if (withComma.length === 0 || withComma.some(({ cell }) => !GROUPED.test(cell)))
    return withComma.length === 0 ? "separator" : "decimal";
  if (found.some(({ cell }) => /\.|,.*,/.test(cell))) return "thousands";
  const [{ line, cell }] = withComma;
  throw new AmbiguousComma(`Line ${line}: the comma in "${cell}" can mark decimals or thousands.`);
}

/** Titles, blank lines and comments are skipped. A spreadsheet's #N/A is no comment. */
export function readTable(source: string, comma?: Comma): Table {
  const lines = source
    .replace(WIDE, (character) => character.normalize("NFKC"))
    .split(/\r\n?|\n/)
    .map((text, at) => ({ line: at + 1, text }))
    .filter(
      ({ text }) => /[^\s;,"]/.test(text) && !/^\s*(#(?![A-Z/0]+[!?]|N\/A)|sep=|```)/.test(text),
    );
  const start = lines.findIndex(holdsNumber);
  if (start < 0) throw new ModelError("There are no numbers.");
  const [heading, data] = [lines[start - 1]?.text, lines.slice(start)];
  const bare = data.map(({ line, text }) => ({ line, text: text.replace(QUOTED, "q").trim() }));
  const separator =
    ["\t", ";", "|"].find((each) => bare.some(({ text }) => text.includes(each))) ??
    ((comma ? comma === "separator" : commaSeparates(bare, heading)) ? "," : " ");
  const rows = data.map(({ line, text }) => ({ line, cells: cellsOf(text, separator) }));
  const headings = heading === undefined ? [] : cellsOf(heading, separator);
  return {
    headings: headings.length === rows[0].cells.length ? headings : [],
    rows,
    comma: comma ?? meaningOfCommas(rows),
  };
}

export function numberAt({ comma }: Table, { line, cells }: Row, column: number): number {
  const cell = cells[column];
  if (!cell) throw new ModelError(`Line ${line}: column ${column + 1} is empty.`);
  let text = cell.replace("−", "-").replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
  if (comma === "thousands" && GROUPED.test(text)) text = text.replaceAll(",", "");
  if (comma === "decimal") {
    if (/^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(text)) text = text.replaceAll(".", "");
    else if (text.includes("."))
      throw new ModelError(`Line ${line}: "${cell}" has a point, but decimals have commas here.`);
    text = text.replace(",", ".");
  }
  if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new ModelError(`Line ${line}: "${cell.slice(0, 20)}" is not a number.`);
}

/** Row by row. */
export function allNumbers(table: Table): number[] {
  return table.rows.flatMap((row) =>
    row.cells.flatMap((cell, column) => (cell ? numberAt(table, row, column) : [])),
  );
}
