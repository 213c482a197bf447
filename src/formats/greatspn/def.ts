import { XmlElement } from "../xml.ts";

const OLD_SPELLINGS = new Map([
  ["=", "=="],
  ["<>", "!="],
  ["/=", "!="],
  ["&", "&&"],
  ["and", "&&"],
  ["or", "||"],
  ["~", "!"],
  ["not", "!"],
  ["p{", "P{"],
  ["e{", "E{"],
]);

/** From the dialect of `.net` and `.def` files to that of `.PNPRO`. */
export function modernise(source: string): string {
  return source.replace(
    /[<>=!/]=|<>|&&|[=&~]|[pe]\{|#?[\p{L}\p{N}_]+/gu,
    (token) => OLD_SPELLINGS.get(token) ?? token,
  );
}

export interface Definitions {
  /** By the position of their transition, counted from 1. */
  readonly expressions: ReadonlyMap<number, string>;
  /** As the formulas of a measures page. */
  readonly measures: readonly XmlElement[];
  readonly hasColours: boolean;
}

/** A record starts with a bar at the start of a line. Record 256 ends the rates and starts the measures. */
export function readDef(text: string): Definitions {
  const expressions = new Map<number, string>();
  const measures: XmlElement[] = [];
  let isPastRates = false;
  let line = 1;
  const plain = text.replace(/\r\n?/g, "\n");
  for (const record of plain.split(/^[ \t]*\|(?!\|)/m)) {
    const [title = ""] = record.split(/[\s:]/, 1);
    const colon = record.indexOf(":");
    if (title === "256" && /^256\s*(%|$)/.test(record)) isPastRates = true;
    else if (!isPastRates) expressions.set(Number(title), modernise(record.slice(title.length)));
    else if (title && colon > 0) {
      const source = record.slice(colon + 1).split(";", 1)[0];
      const expr = modernise(source.replace(/\s+/g, " "));
      measures.push(
        new XmlElement("measure", line, ["name", title, "comment", title, "expr", expr]),
      );
    }
    line += record.split("\n").length - 1;
  }
  return { expressions, measures, hasColours: /^\(\S+ c /m.test(plain) };
}
