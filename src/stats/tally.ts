/**
 * How values were spread: their extremes, and a weight per bucket. Token counts have a bucket each
 * up to 128; beyond that, and for times, buckets are 1/64 of an octave wide. Tallies of
 * different stretches of a run, or of different runs, add up.
 */
export interface Tally {
  min: number;
  max: number;
  /** By the bucket's lower edge. */
  readonly weights: Map<number, number>;
}

export function emptyTally(): Tally {
  return { min: Infinity, max: -Infinity, weights: new Map() };
}

const BUCKET_BITS = 6;
const bits = new DataView(new ArrayBuffer(8));

/** The lower edge of a value's bucket, or of the one so many further on. */
function bucketEdge(value: number, onward: number): number {
  const dropped = 20 - BUCKET_BITS;
  bits.setFloat64(0, value);
  bits.setUint32(0, ((bits.getUint32(0) >>> dropped) + onward) << dropped);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

export function noteExtremes(tally: Tally, value: number): void {
  if (value < tally.min) tally.min = value;
  if (value > tally.max) tally.max = value;
}

export function addWeight({ weights }: Tally, value: number, weight: number): void {
  const bucket = bucketEdge(value, 0);
  weights.set(bucket, (weights.get(bucket) ?? 0) + weight);
}

export function mergeTallies(tallies: readonly Tally[]): Tally {
  const merged = emptyTally();
  for (const { min, max, weights } of tallies) {
    merged.min = Math.min(merged.min, min);
    merged.max = Math.max(merged.max, max);
    for (const [bucket, weight] of weights) addWeight(merged, bucket, weight);
  }
  return merged;
}

/** For each of these numbers, the tallies that have it, merged. */
export function mergeByNumber(
  numbers: readonly number[],
  parts: readonly (ReadonlyMap<number, Tally> | undefined)[],
): Map<number, Tally> {
  return new Map(
    numbers.map((number) => [
      number,
      mergeTallies(parts.flatMap((part) => part?.get(number) ?? [])),
    ]),
  );
}

/** What has been added to a tally since it was `earlier`. It keeps the extremes of the whole. */
export function tallyWithout(tally: Tally, earlier: Tally | undefined): Tally {
  const weights = [...tally.weights].map(
    ([bucket, weight]) => [bucket, weight - (earlier?.weights.get(bucket) ?? 0)] as const,
  );
  return { ...tally, weights: new Map(weights.filter(([, weight]) => weight > 0)) };
}

/** Values from `from` up to `to`, and their part of the whole. */
export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly fraction: number;
}

/** The buckets in rising order, cut to the extremes. */
function binsOf({ min, max, weights }: Tally): Bin[] {
  const sorted = [...weights].sort(([a], [b]) => a - b);
  const total = sorted.reduce((sum, [, weight]) => sum + weight, 0);
  return sorted.map(([bucket, weight]) => ({
    from: Math.max(min, bucket),
    to: Math.min(max, bucket === 0 ? 0 : bucketEdge(bucket, 1)),
    fraction: weight / total,
  }));
}

/** Of whole numbers: `to` is the last one in the bin. */
export function countDistribution(tally: Tally): Bin[] {
  return binsOf({ ...tally, max: tally.max + 1 }).map((bin) => ({
    ...bin,
    to: Math.max(bin.from, Math.ceil(bin.to) - 1),
  }));
}

/** Right to within a bucket, which is 1.6% at most. NaN if nothing was tallied. */
export function percentile(tally: Tally, fraction: number): number {
  let left = fraction;
  for (const bin of binsOf(tally)) {
    if (left <= bin.fraction) return bin.from + ((bin.to - bin.from) * left) / bin.fraction;
    left -= bin.fraction;
  }
  return tally.weights.size > 0 ? tally.max : Number.NaN;
}

/** The weight of the values under a limit, taking each bucket to be filled evenly. */
export function weightBelow({ weights }: Tally, limit: number): number {
  let sum = 0;
  for (const [from, weight] of weights) {
    const to = bucketEdge(from, 1);
    if (from < limit) sum += to <= limit ? weight : (weight * (limit - from)) / (to - from);
  }
  return sum;
}

/**
 * How far a percentile may be off for lack of finer buckets. That is next to nothing where the density is
 * smooth, but a bucket that stands out may hold one value many times, anywhere within it.
 */
export function resolutionAt({ min, max, weights }: Tally, value: number): number {
  if (!(value > 0)) return 0;
  const [before, own, after] = [-1, 0, 1].map(
    (onward) => weights.get(bucketEdge(value, onward)) ?? 0,
  );
  const [from, to] = [Math.max(min, bucketEdge(value, 0)), Math.min(max, bucketEdge(value, 1))];
  return own > 2.5 * Math.min(before, after) ? Math.max(value - from, to - value) : 0;
}

/** About `count` bins of a round width from 0 to the 99.5th percentile, and one for the tail. */
export function histogram(tally: Tally, count = 40): Bin[] {
  const top = percentile(tally, 0.995);
  if (Number.isNaN(top)) return [];
  const power = Number(`1e${Math.floor(Math.log10((top || 1) / count))}`);
  const width = power * ([1, 2, 5].find((step) => step * power * count >= top) ?? 10);
  const edges = Array.from({ length: Math.floor(top / width) + 2 }, (_, at) =>
    Number((at * width).toPrecision(12)),
  );
  if (tally.max >= edges[edges.length - 1]) edges.push(tally.max * (1 + Number.EPSILON));
  const fine = binsOf(tally);
  const below = (limit: number): number =>
    fine.reduce((sum, { from, to, fraction }) => {
      const part = to > from ? (limit - from) / (to - from) : +(limit > from);
      return sum + fraction * Math.min(1, Math.max(0, part));
    }, 0);
  return edges
    .slice(1)
    .map((to, at) => ({ from: edges[at], to, fraction: below(to) - below(edges[at]) }));
}
