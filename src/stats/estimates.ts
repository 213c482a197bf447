import { NONE } from "../model/flat/types.ts";
import { studentFactor } from "./quantiles.ts";

/** What a run has summed from its start up to a model time. */
export interface Reading {
  readonly time: number;
  readonly totals: Float64Array;
}

/** Every result is a ratio: one total, scaled, over another total or over time. */
export interface Quantities {
  readonly numerator: Int32Array;
  /** NONE for time. */
  readonly denominator: Int32Array;
  readonly scale: Float64Array;
}

/** By quantity. NaN where there is none. */
export interface Estimates {
  readonly mean: Float64Array;
  readonly halfWidth: Float64Array;
}

const LEAST_BATCHES = 5;

/**
 * Means from the first reading to `last`, with intervals from the batches between the readings.
 * The interval is the classical one for a ratio; over time, that is plain batch means.
 */
export function batchMeans(
  { numerator, denominator, scale }: Quantities,
  readings: readonly Reading[],
  last: Reading,
  confidence: number,
): Estimates {
  const batches = readings.length - 1;
  const factor = batches < LEAST_BATCHES ? Number.NaN : studentFactor(confidence, batches);
  const mean = new Float64Array(numerator.length);
  const halfWidth = new Float64Array(numerator.length);
  for (let at = 0; at < mean.length; at++) {
    const above = (from: Reading, to: Reading): number => gain(numerator[at], from, to);
    const below = (from: Reading, to: Reading): number => gain(denominator[at], from, to);
    const ratio = above(readings[0], last) / below(readings[0], last);
    let squares = 0;
    for (let batch = 0; batch < batches; batch++) {
      const from = readings[batch];
      const to = readings[batch + 1];
      const residual = above(from, to) - ratio * below(from, to);
      squares += residual * residual;
    }
    const error =
      Math.sqrt((squares * batches) / (batches - 1)) / below(readings[0], readings[batches]);
    const isKnown = Number.isFinite(ratio);
    mean[at] = isKnown ? ratio * scale[at] : Number.NaN;
    halfWidth[at] = isKnown && Number.isFinite(error) ? factor * error * scale[at] : Number.NaN;
  }
  return { mean, halfWidth };
}

function gain(total: number, from: Reading, to: Reading): number {
  return total === NONE ? to.time - from.time : to.totals[total] - from.totals[total];
}
