// Fits an ARIMA model to a short series by Box and Jenkins's steps: identify, estimate, validate.

const [MOST_AUTOREGRESSIVE, MOST_MOVING_AVERAGE] = [3, 4];
/** The order of the long autoregression whose residuals stand in for the errors. */
const LONG_ORDER = 10;
const PORTMANTEAU_LAGS = 16;
/** A series whose neighbours are more alike than this is differenced. */
const MOST_STATIONARY_CORRELATION = 0.9;

export interface Arima {
  readonly differences: 0 | 1;
  /** Of the series after differencing. */
  readonly mean: number;
  /** The weights of the past values and of the past errors, latest first. */
  readonly phi: readonly number[];
  readonly theta: readonly number[];
  readonly deviation: number;
  /** The probability that white noise would fail the Portmanteau test worse than its residuals do. */
  readonly confidence: number;
}

function meanOf(series: readonly number[]): number {
  return series.reduce((sum, value) => sum + value, 0) / series.length;
}

/** Of a series about 0; 0 if it is constant. */
function correlation(series: readonly number[], lag: number): number {
  let [products, squares] = [0, 0];
  for (const [at, value] of series.entries()) {
    squares += value * value;
    if (at >= lag) products += value * series[at - lag];
  }
  return products / squares || 0;
}

/** Ljung and Box's statistic against the chi-square law, at an even number of degrees of freedom. */
export function portmanteau(residuals: readonly number[], weights: number): number {
  const { length } = residuals;
  const lags = PORTMANTEAU_LAGS + (weights % 2);
  let half = 0;
  for (let lag = 1; lag <= lags; lag++)
    half += (length * (length + 2) * correlation(residuals, lag) ** 2) / (length - lag) / 2;
  let [term, tail] = [Math.exp(-half), 0];
  for (let count = 1; count <= (lags - weights) / 2; term *= half / count++) tail += term;
  return tail;
}

/** By the normal equations. The ridge settles regressors that repeat each other, as in a periodic series. */
function leastSquares(
  target: readonly number[],
  regressors: readonly ((at: number) => number)[],
  from: number,
): number[] {
  const columns = [...regressors, (at: number) => target[at]].map((read) =>
    target.slice(from).map((_, at) => read(from + at)),
  );
  const dot = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, at) => sum + value * b[at], 0);
  const rows = regressors.map((_, row) =>
    columns.map((column, at) => dot(columns[row], column) * (at === row ? 1 + 1e-9 : 1)),
  );
  for (const [pivot, own] of rows.entries()) {
    for (const row of own[pivot] > 0 ? rows : []) {
      const factor = row === own ? 0 : row[pivot] / own[pivot];
      for (const at of row.keys()) row[at] -= factor * own[at];
    }
  }
  return rows.map((row, at) => (row[at] > 0 ? row[rows.length] / row[at] : 0));
}

/** What the model expects at a position of a series about 0, from the values and errors before it. */
function expected(
  { phi, theta }: Pick<Arima, "phi" | "theta">,
  series: readonly number[],
  errors: readonly number[],
  at: number,
): number {
  let sum = 0;
  for (let lag = 1; lag <= Math.min(at, phi.length); lag++) sum += phi[lag - 1] * series[at - lag];
  for (let lag = 1; lag <= Math.min(at, theta.length); lag++)
    sum += theta[lag - 1] * errors[at - lag];
  return sum;
}

function errorsOf(model: Pick<Arima, "phi" | "theta">, series: readonly number[]): number[] {
  const errors: number[] = [];
  for (const [at, value] of series.entries())
    errors.push(value - expected(model, series, errors, at));
  return errors;
}

function differenced(series: readonly number[], differences: number): readonly number[] {
  return differences === 0 ? series : series.slice(1).map((value, at) => value - series[at]);
}

/** By Hannan and Rissanen's two regressions, with the orders that Schwarz's criterion prefers. It needs some 50 values. */
export function fitArima(values: readonly number[]): Arima {
  const centred = (series: readonly number[], mean = meanOf(series)): number[] =>
    series.map((value) => value - mean);
  const differences = correlation(centred(values), 1) > MOST_STATIONARY_CORRELATION ? 1 : 0;
  const mean = meanOf(differenced(values, differences));
  const series = centred(differenced(values, differences));
  const lagged = (of: readonly number[], count: number): ((at: number) => number)[] =>
    Array.from({ length: count }, (_, lag) => (at: number) => of[at - lag - 1]);
  const shocks = errorsOf(
    { phi: leastSquares(series, lagged(series, LONG_ORDER), LONG_ORDER), theta: [] },
    series,
  );
  const from = LONG_ORDER + MOST_MOVING_AVERAGE;
  let best = {
    phi: [] as number[],
    theta: [] as number[],
    residuals: series,
    variance: 0,
    score: Infinity,
  };
  for (let p = 0; p <= MOST_AUTOREGRESSIVE; p++) {
    for (let q = 0; q <= MOST_MOVING_AVERAGE; q++) {
      const weights = leastSquares(series, [...lagged(series, p), ...lagged(shocks, q)], from);
      const model = { phi: weights.slice(0, p), theta: weights.slice(p) };
      const residuals = errorsOf(model, series).slice(from);
      const variance = meanOf(residuals.map((error) => error * error));
      const score = residuals.length * Math.log(variance) + (p + q) * Math.log(residuals.length);
      if (score < best.score) best = { ...model, residuals, variance, score };
    }
  }
  const { phi, theta, residuals, variance } = best;
  return {
    differences,
    mean,
    phi,
    theta,
    deviation: Math.sqrt(variance),
    confidence: portmanteau(residuals, phi.length + theta.length),
  };
}

/** The best linear forecast of the next value, kept up value by value. */
export class ArimaForecast {
  next = 0;
  private last: number | undefined;
  private readonly series: number[] = [];
  private readonly errors: number[] = [];

  constructor(readonly model: Arima) {}

  observe(value: number): void {
    const { model, series, errors } = this;
    const own = value - (model.differences === 0 ? 0 : (this.last ?? value)) - model.mean;
    this.last = value;
    errors.push(own - expected(model, series, errors, series.length));
    if (series.push(own) > MOST_MOVING_AVERAGE) for (const list of [series, errors]) list.shift();
    this.next =
      model.mean + expected(model, series, errors, series.length) + model.differences * value;
  }
}
