import { UNSIGNED } from "./number.ts";
import { ExpressionError, NAME, type Span } from "./syntax.ts";

export interface Token extends Span {
  readonly kind: "number" | "name" | "symbol" | "end";
  /** A quoted name comes without its quotes. */
  readonly text: string;
}

const TOKEN = new RegExp(
  [
    /(?<space>\s+)/,
    new RegExp(`(?<number>\\d+(?=\\.\\.)|${UNSIGNED.source})`),
    new RegExp(`(?<name>${NAME.source})`, "u"),
    /"(?<quoted>(?:[^"]|"")*)"/,
    /(?<symbol>[<>=!]=|&&|\|\||\.\.|[-+*/^<>=!#()[\],{}|@])/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "uy",
);

/** The last token is always of kind `end`. */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start;
    const found = TOKEN.exec(source)?.groups;
    if (!found) throw strayCharacter(source, start);
    if (found.space) continue;
    const kind = found.number ? "number" : found.symbol ? "symbol" : "name";
    const text = found.number ?? found.symbol ?? found.name ?? found.quoted.replaceAll('""', '"');
    tokens.push({ kind, text, start, end: TOKEN.lastIndex });
  }
  tokens.push({ kind: "end", text: "", start: source.length, end: source.length });
  return tokens;
}

function strayCharacter(source: string, start: number): ExpressionError {
  const [character] = source.slice(start, start + 2);
  return character === '"'
    ? new ExpressionError("This quoted name has no closing quote.", { start, end: source.length })
    : new ExpressionError(`The character ${character} has no meaning in an expression.`, {
        start,
        end: start + character.length,
      });
}
