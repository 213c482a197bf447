// Finds and renames the names in the text of an expression.

import { isLoneNumber } from "./number.ts";
import { ENABLED, ExpressionError, PLACE_PARTS, quoteName, type Span } from "./syntax.ts";
import { type Token, tokenise } from "./tokenise.ts";

export type NameRole = "parameter" | "place" | "colour" | "transition";

/** A name in an expression. Its span includes any quotes. */
export interface Mention extends Span {
  readonly role: NameRole;
  readonly name: string;
}

/** What a name at this position stands for, going by the tokens before it. */
export function roleAt(tokens: readonly Token[], index: number): NameRole {
  const follows = (symbol: string, back: number): boolean =>
    tokens[index - back]?.kind === "symbol" && tokens[index - back].text === symbol;
  if (follows("[", 1) && (follows("#", 3) || (follows(")", 2) && follows("#", 6)))) return "colour";
  if (follows("(", 1) && ENABLED.includes(tokens[index - 2]?.text)) return "transition";
  if (follows("{", 1) && tokens[index - 2]?.text === "X") return "transition";
  const isPart =
    follows("(", 1) && PLACE_PARTS.includes(tokens[index - 2]?.text) && follows("#", 3);
  return isPart || follows("#", 1) ? "place" : "parameter";
}

/** The tokens up to the first character that has no meaning. */
export function readableTokens(source: string): Token[] {
  try {
    return tokenise(source);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return tokenise(source.slice(0, error.span.start));
  }
}

/** Also works on an expression that does not parse. */
export function mentionsIn(source: string): Mention[] {
  const tokens = isLoneNumber(source) ? [] : readableTokens(source);
  return tokens.flatMap(({ kind, text, start, end }, index) => {
    const next = tokens[index + 1];
    if (kind !== "name" || (next.kind === "symbol" && "({".includes(next.text))) return [];
    return { role: roleAt(tokens, index), name: text, start, end };
  });
}

/** Replaces names and keeps the rest of the text as the user typed it. */
export function renameMentions(source: string, rename: (mention: Mention) => string): string {
  return mentionsIn(source).reduceRight((text, mention) => {
    const name = rename(mention);
    if (name === mention.name) return text;
    return text.slice(0, mention.start) + quoteName(name) + text.slice(mention.end);
  }, source);
}
