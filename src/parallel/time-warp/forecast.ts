/** Gaps that are kept, and how many new ones lead to a new fit. */
const KEPT = 128;
const REFIT = 32;
const MOST_ORDER = 4;
const SMOOTHING = 0.2;
/** The weight of the latest error in a model's running mean square. */
const ERROR_WEIGHT = 0.05;

/** An autoregressive model about the mean, by the Levinson-Durbin recursion, of the order that Akaike's criterion prefers. */
function fitAutoregression(series: readonly number[]): { mean: number; weights: number[] } {
  const { length } = series;
  const mean = series.reduce((sum, value) => sum + value, 0) / length;
  const covariance = Array.from(
    { length: MOST_ORDER + 1 },
    (_, lag) =>
      series.slice(lag).reduce((sum, value, at) => sum + (value - mean) * (series[at] - mean), 0) /
      length,
  );
  let [weights, variance]: [number[], number] = [[], covariance[0]];
  let best = { weights, score: length * Math.log(variance) };
  for (let order = 1; order <= MOST_ORDER && variance > 0; order++) {
    const before = weights;
    const reflection =
      before.reduce(
        (rest, weight, at) => rest - weight * covariance[order - 1 - at],
        covariance[order],
      ) / variance;
    weights = [
      ...before.map((weight, at) => weight - reflection * before[order - 2 - at]),
      reflection,
    ];
    variance *= 1 - reflection * reflection;
    const score = length * Math.log(variance) + 2 * order;
    if (score < best.score) best = { weights, score };
  }
  return { mean, weights: best.weights };
}

/**
 * Forecasts the time of the next message on one channel, by exponential smoothing of the gaps and
 * by an ARIMA[p,1,0] model of the times, and trusts whichever has lately erred less.
 */
export class Forecast {
  last = 0;
  private readonly gaps: number[] = [];
  private arrivals = 0;
  private model = { mean: 0, weights: [] as number[] };
  private readonly smoothed = { gap: 0, error: 0 };
  private readonly fitted = { gap: 0, error: 0 };

  /** Until there is a fit, there is no forecast. */
  get isReady(): boolean {
    return this.arrivals >= REFIT;
  }

  /** The gap to the next message, with its mean square error. */
  get best(): { readonly gap: number; readonly error: number } {
    return this.fitted.error < this.smoothed.error ? this.fitted : this.smoothed;
  }

  arrived(time: number): void {
    const { gaps, smoothed, fitted } = this;
    const gap = time - this.last;
    this.last = time;
    // A message from a sender that has rolled back says nothing about the gaps.
    if (gap < 0) return;
    for (const each of [smoothed, fitted])
      each.error += ERROR_WEIGHT * ((gap - each.gap) ** 2 - each.error);
    if (gaps.push(gap) > KEPT) gaps.shift();
    if (++this.arrivals % REFIT === 0) this.model = fitAutoregression(gaps);
    const { mean, weights } = this.model;
    smoothed.gap += SMOOTHING * (gap - smoothed.gap);
    fitted.gap = Math.max(
      0,
      weights.reduce((sum, weight, at) => sum + weight * (gaps[gaps.length - 1 - at] - mean), mean),
    );
  }
}
