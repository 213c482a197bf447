// Reads numbers typed with a decimal point or a decimal comma.

import { NUMBER } from "../../../expression/number.ts";

/** `1,500` is one and a half to some and fifteen hundred to others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;

/** Turns `0,5` into `0.5`. Any other text comes back as it is, trimmed. */
export function withDecimalPoint(text: string): string {
  const trimmed = text.trim();
  return DECIMAL_COMMA.test(trimmed) && !AMBIGUOUS.test(trimmed)
    ? trimmed.replace(",", ".")
    : trimmed;
}

/** The question to ask if a comma could be read in two ways. */
export function ambiguousCommaMessage(text: string): string | undefined {
  const trimmed = text.trim();
  if (!AMBIGUOUS.test(trimmed)) return undefined;
  return `Write ${trimmed.replace(",", ".")} or ${trimmed.replace(",", "")}: the comma could mean either.`;
}

/** NaN unless the text is a finite number, with a decimal point or comma. */
export function readNumber(text: string): number {
  const plain = withDecimalPoint(text);
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : Number.NaN;
}
