import { studentFactor } from "./quantiles.ts";

export interface SumError {
  /** NaN with too few cells. */
  readonly halfWidth: number;
  readonly correlated: boolean;
}

const LEAST_BATCHES = 8;
/** One-sided 10%: a test that rejects too easily costs only a few degrees of freedom. */
const TEST_QUANTILE = 1.28;
/**
 * Correlation too weak for the test to see still narrows an interval by a seventh. Batches this
 * many times as long as those that pass are left with a fortieth.
 */
const SAFETY = 4;
/** The longest batches are taken to be correlated above this, which chance seldom gives. */
const STRONG_CORRELATION = 0.5;

/** Sums of `size` cells each. The cells that are left over are the earliest. */
export function batchSums(cells: Float64Array, size: number): Float64Array {
  const sums = new Float64Array(Math.floor(cells.length / size));
  const start = cells.length - sums.length * size;
  for (let batch = 0; batch < sums.length; batch++) {
    for (let cell = 0; cell < size; cell++) sums[batch] += cells[start + batch * size + cell];
  }
  return sums;
}

export function averageBetween(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += values[at];
  return sum / (to - from);
}

export function average(values: Float64Array): number {
  return averageBetween(values, 0, values.length);
}

/** Of values `lag` apart, about their mean. */
function productSum(values: Float64Array, lag: number): number {
  const mean = average(values);
  let sum = 0;
  for (let at = lag; at < values.length; at++)
    sum += (values[at] - mean) * (values[at - lag] - mean);
  return sum;
}

/** Between neighbours, less the bias of -1/n that independent values show. 0 if they do not vary. */
export function lagCorrelation(values: Float64Array): number {
  const squares = productSum(values, 0);
  return squares > 0 ? productSum(values, 1) / squares + 1 / values.length : 0;
}

/** The half-width of the sum of independent cells. */
export function sectionError(cells: Float64Array, confidence: number): SumError {
  const count = cells.length;
  const deviation = Math.sqrt((productSum(cells, 0) * count) / (count - 1));
  return {
    halfWidth: count < 2 ? Number.NaN : studentFactor(confidence, count) * deviation,
    correlated: false,
  };
}

/**
 * Skewed values, such as those of a busy queue, have a low variance just when their mean is low, so Student's
 * interval misses on one side. This widens it to the longer side of Johnson's (1978) corrected interval.
 */
function skewWidening(values: Float64Array, confidence: number): number {
  const [mean, squares] = [average(values), productSum(values, 0)];
  if (!(squares > 0)) return 1;
  const deviation = Math.sqrt(squares);
  let skewOfSum = 0;
  for (const value of values) {
    const scaled = (value - mean) / deviation;
    skewOfSum += scaled * scaled * scaled;
  }
  const t = studentFactor(confidence, values.length);
  return 1 + (Math.abs(skewOfSum) * (2 * t * t + 1)) / (6 * t);
}

/** A run that stops once its interval is narrow favours a low estimate of the variance, so half the batches are counted. */
function stoppingWidening(batches: number, confidence: number): number {
  return studentFactor(confidence, Math.ceil(batches / 2)) / studentFactor(confidence, batches);
}

/** The half-width of the sum of consecutive cells, from batches that are grown until they pass a correlation test. */
export function batchError(cells: Float64Array, confidence: number, isWidened = false): SumError {
  if (cells.length < LEAST_BATCHES) return { halfWidth: Number.NaN, correlated: false };
  const canDouble = (size: number, least: number): boolean => cells.length >= 2 * size * least;
  let size = 1;
  let sums = cells;
  let correlation = lagCorrelation(sums);
  while (
    correlation > TEST_QUANTILE / Math.sqrt(sums.length) &&
    canDouble(size, 2 * LEAST_BATCHES)
  ) {
    size *= 2;
    sums = batchSums(cells, size);
    correlation = lagCorrelation(sums);
  }
  const wanted = SAFETY * size;
  while (size < wanted && canDouble(size, LEAST_BATCHES)) size *= 2;
  sums = batchSums(cells, size);
  const { halfWidth } = sectionError(sums, confidence);
  const widening = isWidened
    ? skewWidening(sums, confidence) * stoppingWidening(sums.length, confidence)
    : 1;
  return {
    halfWidth: widening * halfWidth * Math.sqrt(cells.length / (sums.length * size)),
    correlated: correlation > STRONG_CORRELATION,
  };
}
