import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const GROWTH_PERCENT = 20;

/**
 * Left alone, V8 lets its heap grow to four times what is live before it collects, and a large net
 * is mostly heap. This makes it collect sooner, and leaves the heap's limit as it is.
 */
export function keepHeapTight(): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`);
}

/** The flag gives `gc` only to the contexts that are made after it is set. */
export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("globalThis.gc?.()");
}
