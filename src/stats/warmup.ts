import { average, averageBetween, batchSums, lagCorrelation } from "./batches.ts";

const MSER_BATCH = 5;
/** A short series is batched less, so that this many values are left. */
const LEAST_VALUES = 12;
/**
 * On pure noise MSER still finds some cut that lowers its statistic a little, and the largest such
 * cut over many series would be half the run. So a cut must lower it to this fraction.
 */
const TELLING_GAIN = 0.65;

/**
 * White's MSER-5: how many leading cells to drop so that the mean of the rest has the least
 * marginal standard error. At most half are dropped; `settled` is false if that is not enough.
 */
export function mser5(cells: Float64Array): { cut: number; settled: boolean } {
  const size = Math.max(1, Math.min(MSER_BATCH, Math.floor(cells.length / LEAST_VALUES)));
  const values = batchSums(cells, size);
  const limit = values.length >> 1;
  const statistic = new Float64Array(values.length);
  let mean = 0;
  let squares = 0;
  for (let cut = values.length - 1, kept = 1; cut >= 0; cut--, kept++) {
    const step = values[cut] - mean;
    mean += step / kept;
    squares += step * (values[cut] - mean);
    statistic[cut] = squares / (kept * kept);
  }
  let best = 0;
  for (let cut = 1; cut <= limit; cut++) if (statistic[cut] < statistic[best]) best = cut;
  const isNoise = statistic[0] <= (1e-9 * mean) ** 2;
  if (isNoise || !(statistic[best] < TELLING_GAIN * statistic[0])) return { cut: 0, settled: true };
  return { cut: cells.length - (values.length - best) * size, settled: best < limit };
}

const TREND_BATCHES = 16;

/**
 * Whether a population keeps rising through the run: `steadily` as under overload, `erratically`
 * as at a load of exactly 1 or in a run that is far too short, or `slightly`, by less than `leastRise`.
 */
export function growth(
  cells: Float64Array,
  leastRise: number,
): "steadily" | "erratically" | "slightly" | undefined {
  if (cells.length < TREND_BATCHES / 2) return undefined;
  const size = Math.max(1, Math.floor(cells.length / TREND_BATCHES));
  const batches = Math.floor(cells.length / size);
  const edge = (at: number): number => cells.length - size * (batches - ((at * batches) >> 2));
  const quarter = (at: number): number => averageBetween(cells, edge(at), edge(at + 1));
  // The first quarter is left out, since a warm-up rises too.
  if (!(quarter(3) > 1.4 * quarter(1) && quarter(3) > 1.1 * quarter(2))) return undefined;
  const sums = batchSums(cells, size);
  const isSteady = sums.every((sum, at) => at === 0 || sum > sums[at - 1]);
  if (!(isSteady || lagCorrelation(sums) > 0.7)) return undefined;
  if (quarter(3) - quarter(1) < leastRise) return "slightly";
  return isSteady ? "steadily" : "erratically";
}

/** Welch's moving average: over `reach` values to each side, and fewer near the ends. */
export function movingAverage(values: Float64Array, reach: number): Float64Array {
  return values.map((_, at) => {
    const side = Math.min(reach, at, values.length - 1 - at);
    return average(values.subarray(at - side, at + side + 1));
  });
}
