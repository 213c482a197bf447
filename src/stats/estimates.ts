import { evaluator, type Formula, leavesOf } from "../expression/formula.ts";
import { NONE } from "../model/flat/types.ts";
import { batchError, sectionError } from "./batches.ts";

/** What a run has summed from its start up to a model time. */
export interface Reading {
  readonly time: number;
  readonly totals: Float64Array;
}

/** Every result is a ratio (one total, scaled, over another or over time) or a formula of such ratios. */
export interface Quantities {
  /** NONE for a formula. */
  readonly numerator: Int32Array;
  /** NONE for time. */
  readonly denominator: Int32Array;
  readonly scale: Float64Array;
  /** By quantity. The leaves are earlier quantities that are ratios. */
  readonly formulas: ReadonlyMap<number, Formula<number>>;
}

export type Bounds = readonly [lower: number, upper: number];

/** By quantity. NaN where there is none. */
export interface Estimates {
  readonly mean: Float64Array;
  readonly halfWidth: Float64Array;
  /** Of some that have no half-width, since they are too near the end of their range. */
  readonly bounds?: ReadonlyMap<number, Bounds>;
}

export interface CheckedEstimates extends Estimates {
  /** By quantity: 1 if even its longest batches are still correlated. */
  readonly correlated: Uint8Array;
}

/** A stretch of a run, or a list of runs laid end to end. */
export interface Sample {
  /** The ends of its cells, and the start of the first. */
  readonly readings: readonly Reading[];
  /** Where it ends: the last of the readings, or somewhat beyond. */
  readonly last: Reading;
  /** Whether the cells are independent by construction. If not, they are of equal length. */
  readonly independent: boolean;
  /** Whether its intervals are widened for the skewness of its batches, and for the stopping rule. */
  readonly isWidened?: boolean;
}

function gain(total: number, from: Reading, to: Reading): number {
  return total === NONE ? to.time - from.time : to.totals[total] - from.totals[total];
}

/** Writes a quantity that is a ratio, over each cell, into `means`, which serves row after row of a large net. */
export function writeCellMeans(
  quantities: Quantities,
  quantity: number,
  readings: readonly Reading[],
  means: Float64Array,
): void {
  const above = quantities.numerator[quantity];
  const below = quantities.denominator[quantity];
  for (let cell = 0; cell < means.length; cell++) {
    const from = readings[cell];
    const to = readings[cell + 1];
    means[cell] = (quantities.scale[quantity] * gain(above, from, to)) / gain(below, from, to);
  }
}

/** NaN where one is not finite. */
export function meansBetween(quantities: Quantities, first: Reading, last: Reading): Float64Array {
  const { numerator, denominator, scale, formulas } = quantities;
  const mean = new Float64Array(numerator.length);
  for (let at = 0; at < mean.length; at++) {
    const formula = numerator[at] === NONE ? formulas.get(at) : undefined;
    mean[at] =
      formula === undefined
        ? (scale[at] * gain(numerator[at], first, last)) / gain(denominator[at], first, last)
        : evaluator(formula, (leaf) => () => mean[leaf])();
    if (!Number.isFinite(mean[at])) mean[at] = Number.NaN;
  }
  return mean;
}

/**
 * Means over the whole sample, with intervals from its cells. Each quantity is linearised, so that
 * its error is a sum of one residual per cell: for a ratio that is the classical ratio estimator,
 * and for a formula the delta method.
 */
export function estimate(
  quantities: Quantities,
  sample: Sample,
  confidence: number,
): CheckedEstimates {
  const { numerator, denominator, scale, formulas } = quantities;
  const { readings, last, independent } = sample;
  const [first] = readings;
  const count = numerator.length;
  const mean = meansBetween(quantities, first, last);
  const halfWidth = new Float64Array(count);
  const correlated = new Uint8Array(count);
  const residuals = new Float64Array(readings.length - 1);
  // The part beyond the last cell varies as the cells do.
  const stretch = Math.sqrt(
    gain(NONE, first, last) / gain(NONE, first, readings[residuals.length]),
  );

  const addResiduals = (quantity: number, weight: number): void => {
    const above = numerator[quantity];
    const below = denominator[quantity];
    const ratio = mean[quantity] / scale[quantity];
    const factor = (weight * scale[quantity]) / gain(below, first, last);
    for (let cell = 0; cell < residuals.length; cell++) {
      const from = readings[cell];
      const to = readings[cell + 1];
      residuals[cell] += factor * (gain(above, from, to) - ratio * gain(below, from, to));
    }
  };

  for (let at = 0; at < count; at++) {
    residuals.fill(0);
    const formula = numerator[at] === NONE ? formulas.get(at) : undefined;
    if (formula === undefined) addResiduals(at, 1);
    else {
      const value = evaluator(formula, (leaf) => () => mean[leaf]);
      for (const leaf of new Set(leavesOf(formula))) addResiduals(leaf, slope(value, mean, leaf));
    }
    const error = independent
      ? sectionError(residuals, confidence)
      : batchError(residuals, confidence, sample.isWidened);
    const width = error.halfWidth * stretch;
    halfWidth[at] = Number.isFinite(mean[at] + width) ? width : Number.NaN;
    // Rounding leaves a pattern in a value that does not vary.
    correlated[at] = +(error.correlated && width > 1e-9 * Math.abs(mean[at]));
  }
  return { mean, halfWidth, correlated };
}

function slope(value: () => number, mean: Float64Array, leaf: number): number {
  const centre = mean[leaf];
  const step = 1e-7 * Math.abs(centre);
  if (step === 0) return 0;
  mean[leaf] = centre + step;
  const above = value();
  mean[leaf] = centre - step;
  const below = value();
  mean[leaf] = centre;
  return (above - below) / (2 * step);
}

/** Whole runs as the cells of one sample. Each has its own length as its time. */
export function sampleOfRuns(runs: readonly Reading[]): Sample {
  const readings: Reading[] = [{ time: 0, totals: new Float64Array(runs[0].totals.length) }];
  for (const { time, totals } of runs) {
    const before = readings[readings.length - 1];
    readings.push({
      time: before.time + time,
      totals: totals.map((total, at) => before.totals[at] + total),
    });
  }
  return { readings, last: readings[runs.length], independent: true };
}

/** As `sampleOfRuns` for runs of length 1. Each sample takes over the memory of the one before. */
export class UnitSampler {
  private readonly readings: Reading[];

  constructor(private readonly length: number) {
    this.readings = [{ time: 0, totals: new Float64Array(length) }];
  }

  sample(runs: number, fill: (run: number, totals: Float64Array) => void): Sample {
    const { readings, length } = this;
    const room = new Float64Array(Math.max(0, runs + 1 - readings.length) * length);
    for (let at = 0; readings.length <= runs; at += length)
      readings.push({ time: readings.length, totals: room.subarray(at, at + length) });
    for (let run = 0; run < runs; run++) {
      const before = readings[run].totals;
      const after = readings[run + 1].totals;
      fill(run, after);
      for (let at = 0; at < length; at++) after[at] += before[at];
    }
    return { readings: readings.slice(0, runs + 1), last: readings[runs], independent: true };
  }
}

/** The most cells that `pooledSample` has. */
const POOLED_CELLS = 128;

/**
 * Independent runs end to end, each cut into the same power of two of cells. Batches of those never span two
 * runs, and the longest are whole runs, so runs that differ widen the interval.
 */
export function pooledSample(runs: readonly Omit<Sample, "independent">[]): Sample {
  if (runs.length === 1) return { ...runs[0], independent: false };
  const least = Math.min(
    POOLED_CELLS / runs.length,
    ...runs.map(({ readings }) => readings.length - 1),
  );
  const cells = 2 ** Math.floor(Math.log2(Math.max(1, least)));
  const pieces = runs.flatMap(({ readings, last }) => {
    const edge = (cell: number): Reading =>
      cell === cells ? last : readings[Math.round((cell * (readings.length - 1)) / cells)];
    return Array.from({ length: cells }, (_, cell) => difference(edge(cell), edge(cell + 1)));
  });
  return { ...sampleOfRuns(pieces), independent: false, isWidened: true };
}

export function sumOf(readings: readonly Reading[]): Reading {
  const totals = new Float64Array(readings[0].totals.length);
  for (const reading of readings)
    for (let at = 0; at < totals.length; at++) totals[at] += reading.totals[at];
  return { time: readings.reduce((sum, { time }) => sum + time, 0), totals };
}

export function difference(from: Reading, to: Reading): Reading {
  return {
    time: to.time - from.time,
    totals: to.totals.map((total, at) => total - from.totals[at]),
  };
}
