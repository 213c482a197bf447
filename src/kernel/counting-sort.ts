/** The indices below `count` by rising key, and in order within one. Those with a key below 0 are left out. */
export function sortedByKey(count: number, keyOf: (index: number) => number): Int32Array {
  let keys = 0;
  for (let index = 0; index < count; index++) keys = Math.max(keys, keyOf(index) + 1);
  const next = new Int32Array(keys + 1);
  for (let index = 0; index < count; index++) {
    const key = keyOf(index);
    if (key >= 0) next[key + 1]++;
  }
  for (let key = 0; key < keys; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(next[keys]);
  for (let index = 0; index < count; index++) {
    const key = keyOf(index);
    if (key >= 0) sorted[next[key]++] = index;
  }
  return sorted;
}
