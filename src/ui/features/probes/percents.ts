// Reads a list of percents, such as "95, 99.9".

import { readNumber } from "../../shared/widgets/decimal.ts";

/** The percents, rising and each once, or why the text is not such a list. */
export function readPercents(text: string): number[] | string {
  const parts = text
    .replaceAll("%", " ")
    .split(/[\s;]+/)
    .map((part) => part.replace(/^,|,$/g, ""));
  const unclear = parts.find((part) => /^\d+,\d+$/.test(part));
  if (unclear)
    return `Write ${unclear.replace(",", ".")} or ${unclear.replace(",", ", ")}: the comma could mean either.`;
  const words = parts.flatMap((part) => part.split(",")).filter(Boolean);
  const wrong = words.find((word) => !(readNumber(word) > 0 && readNumber(word) < 100));
  if (wrong) return `${wrong} is not a percent above 0 and below 100.`;
  return [...new Set(words.map(readNumber))].sort((a, b) => a - b);
}
