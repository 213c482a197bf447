/** Indices by rising key, and in order within one. */
class Groups {
  constructor(
    readonly sorted: Int32Array,
    /** By key: where its indices end. */
    private readonly ends: Int32Array,
  ) {}

  forEach(key: number, visit: (index: number) => void): void {
    const { sorted, ends } = this;
    if (key >= ends.length) return;
    for (let at = key > 0 ? ends[key - 1] : 0; at < ends[key]; at++) visit(sorted[at]);
  }

  forEachBackwards(key: number, visit: (index: number) => void): void {
    const { sorted, ends } = this;
    if (key >= ends.length) return;
    for (let at = ends[key] - 1; at >= (key > 0 ? ends[key - 1] : 0); at--) visit(sorted[at]);
  }
}

/** Groups the indices below `count`. Those with a key below 0 are left out. */
export function groupedByKey(count: number, keyOf: (index: number) => number): Groups {
  const keys = new Int32Array(count).map((_, index) => keyOf(index));
  const next = new Int32Array(keys.reduce((most, key) => Math.max(most, key + 2), 1));
  for (const key of keys) if (key >= 0) next[key + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  const sorted = new Int32Array(next[next.length - 1]);
  keys.forEach((key, index) => {
    if (key >= 0) sorted[next[key]++] = index;
  });
  return new Groups(sorted, next);
}

export function sortedByKey(count: number, keyOf: (index: number) => number): Int32Array {
  return groupedByKey(count, keyOf).sorted;
}
