// The tokens of one colour in a place, in the order that they came, each with a time.

import { mix } from "../../compile/hash.ts";

export interface TokenLine {
  /** From `first` on: pairs of a time and how many tokens in a row share it. */
  entries: number[];
  first: number;
  size: number;
}

export function lineOf(value: number, count: number): TokenLine {
  const line = { entries: [], first: 0, size: 0 };
  pushTokens(line, value, count);
  return line;
}

/** A line as a saved run of any version holds it. */
export function restoredLine({ entries, first }: Omit<TokenLine, "size">): TokenLine {
  let size = 0;
  for (let at = first; at < entries.length; at += 2) size += entries[at + 1];
  return { entries, first, size };
}

export function pushTokens(line: TokenLine, value: number, count: number): void {
  const { entries, first } = line;
  const last = entries.length - 2;
  line.size += count;
  if (last >= first && entries[last] === value) entries[last + 1] += count;
  else if (count > 0) entries.push(value, count);
}

/** The offset of the pair of the token that has so many ahead of it, or of the last token. */
export function entryAt({ entries, first, size }: TokenLine, ahead: number): number {
  let left = Math.min(ahead, size - 1);
  if (entries.length - first === 2 * size) return first + 2 * left;
  let at = first;
  for (; left >= entries[at + 1]; at += 2) left -= entries[at + 1];
  return at;
}

/** The offset of the first pair with this time, or -1. */
export function entryOf({ entries, first }: TokenLine, value: number): number {
  for (let at = first; at < entries.length; at += 2) if (entries[at] === value) return at;
  return -1;
}

/** Takes up to `most` of the tokens of one pair, and returns how many. Read their time first. */
export function takeTokens(line: TokenLine, at: number, most: number): number {
  const { entries } = line;
  const count = Math.min(most, entries[at + 1]);
  entries[at + 1] -= count;
  line.size -= count;
  if (entries[at + 1] > 0) return count;
  if (at > line.first) entries.splice(at, 2);
  else line.first += 2;
  if (line.first >= 256 && 2 * line.first >= entries.length) {
    entries.splice(0, line.first);
    line.first = 0;
  }
  return count;
}

export function moveToFront(line: TokenLine, ahead: number): void {
  const at = entryAt(line, ahead);
  const value = line.entries[at];
  if (at === line.first) return;
  takeTokens(line, at, 1);
  line.entries.splice(line.first, 0, value, 1);
  line.size++;
}

const words = new Int32Array(4);
const reals = new Float64Array(words.buffer);

/**
 * A whole number below `count`, as good as random. It is a hash of a time and of a number that tells
 * the choices of that time apart, so it uses no stream and is the same on any worker.
 */
export function chooseBelow(count: number, time: number, serial: number): number {
  reals[0] = time;
  reals[1] = serial;
  const hash = mix(mix(mix(mix(words[0]) + words[1]) + words[2]) + words[3]);
  return Math.floor(((hash >>> 0) / 2 ** 32) * count);
}
