/** A smaller table is quicker to copy than to share. */
const LEAST_SHARED = 2 ** 16;

/** A table of zeros. Where memory can be shared, a large one reaches the workers without a copy. */
export function sharedInts(length: number): Int32Array {
  return length < LEAST_SHARED || typeof SharedArrayBuffer === "undefined"
    ? new Int32Array(length)
    : new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

export function sharedCopy(values: ArrayLike<number>): Int32Array {
  const table = sharedInts(values.length);
  table.set(values);
  return table;
}
