// Saves and loads the tokens of one colour in a place, in the order that they came, each with a time.

import type { Kernel } from "../../kernel/kernel.ts";
import type { Address } from "../../kernel/wasm-interface.ts";

export interface SavedLine {
  /** From `first` on: pairs of a time and how many tokens in a row share it. */
  readonly entries: readonly number[];
  readonly first: number;
}

export function saveLine({ core, stateBuffer }: Kernel, line: Address): SavedLine {
  const buffer = stateBuffer.filledBy(() => core.saveLine(line));
  return { entries: Array.from(buffer.numbers.subarray(1, 1 + 2 * buffer.read())), first: 0 };
}

export function loadLine(
  { core, stateBuffer }: Kernel,
  line: Address,
  { entries, first }: SavedLine,
): void {
  stateBuffer.feed([(entries.length - first) / 2].concat(entries.slice(first)), () =>
    core.loadLine(line),
  );
}
