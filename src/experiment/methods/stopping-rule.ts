// When a run may stop: how far its results are from the precision, when to look again, and its ceiling.

import type { CheckedEstimates, Estimates } from "../../stats/estimates.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { precisionText } from "../results/describe.ts";
import type { Column, Row } from "../results/layout.ts";
import { DEFAULT_PRECISION, hasPrecision, type Settings } from "../settings/settings.ts";

const JUDGED: readonly Column[] = [
  "value",
  "meanTokens",
  "throughput",
  "meanResidence",
  "utilisation",
];

/** Below these a result is negligible: it would take long to pin down, and is seldom what is asked. */
const LEAST_TOKENS = 0.01;
const LEAST_UTILISATION = 0.01;
const LEAST_PART_OF_TOP_THROUGHPUT = 0.001;

export function holdsFewTokens({ meanTokens }: Row, mean: Float64Array): boolean {
  return meanTokens !== undefined && !(mean[meanTokens] >= LEAST_TOKENS);
}

/** How far results are from the precision that was asked for. */
export interface Shortfall {
  /** The largest half-width over the one that is allowed. 1 or less is precise. */
  readonly factor: number;
  readonly row: Row | undefined;
}

/** The `unsteady` rows have no interval, and are not waited for. */
export function shortfall(
  rows: readonly Row[],
  analysis: CheckedEstimates,
  unsteady: readonly number[],
  settings: Settings,
): Shortfall {
  const { mean, halfWidth, correlated } = analysis;
  const { precision = hasPrecision(settings) ? 0 : DEFAULT_PRECISION, absolutePrecision = 0 } =
    settings;
  const targets = settings.targets?.length ? new Set(settings.targets) : undefined;
  const skipped = new Set(unsteady);
  const top = rows.reduce((most, { throughput = -1 }) => Math.max(most, mean[throughput] || 0), 0);
  const isNegligible = (row: Row, column: Column, value: number): boolean => {
    const isSlow = mean[row.throughput ?? -1] < LEAST_PART_OF_TOP_THROUGHPUT * top;
    if (column === "meanResidence") return isSlow || holdsFewTokens(row, mean);
    if (column === "meanTokens") return holdsFewTokens(row, mean);
    return column === "throughput" ? isSlow : column === "utilisation" && value < LEAST_UTILISATION;
  };
  let worst: Shortfall = { factor: 0, row: undefined };
  rows.forEach((row, index) => {
    if (targets && !targets.has(row.name)) return;
    for (const column of JUDGED) {
      const at = row[column];
      if (
        at === undefined ||
        Number.isNaN(mean[at]) ||
        (skipped.has(index) && column !== "throughput")
      )
        continue;
      if (halfWidth[at] === 0 || (!targets && isNegligible(row, column, mean[at]))) continue;
      // An interval from correlated batches is too narrow.
      const width = halfWidth[at] * (correlated[at] ? 2 : 1);
      const factor = Number.isNaN(width)
        ? Infinity
        : width / Math.max(precision * Math.abs(mean[at]), absolutePrecision);
      if (factor > worst.factor) worst = { factor, row };
    }
  });
  return worst;
}

export function impreciseNote(settings: Settings, { row }: Shortfall): string {
  const worst = row ? ` The furthest from it is ${row.name}.` : "";
  return `The run came to its ceiling before it could confirm a precision of ${precisionText(settings)}.${worst}`;
}

/** A growing population has no steady mean, so it gets no interval. */
export function withoutIntervals(
  { halfWidth }: Estimates,
  rows: readonly Row[],
  unsteady: readonly number[],
): void {
  for (const index of unsteady) {
    for (const column of ["meanTokens", "meanResidence", "residenceDeviation"] as const) {
      const at = rows[index][column];
      if (at !== undefined) halfWidth[at] = Number.NaN;
    }
  }
}

/** Without a ceiling in model time, a run gives up on its precision after this many events. */
export function mostEvents({ settings, compiled }: DesignPoint): number {
  return Math.max(hasPrecision(settings) ? 4e9 : 2e8, 200 * compiled.layout.firings.length);
}

/** The next of 1, 1.5, 2, 3, 4, 6, ... times a power of two. */
export function nextCheck(length: number): number {
  const power = 2 ** Math.floor(Math.log2(length));
  return length < 1.5 * power ? 1.5 * power : 2 * power;
}

/** Where a run that has this shortfall now is likely to stop: its half-widths fall with the root of its length. */
export function likelyEnd(length: number, factor: number): number {
  return nextCheck(length * Math.max(1, Number.isFinite(factor) ? factor * factor : 4));
}

/** What the outcome of a single run depends on among the settings that may change on resuming. */
export function goalOf({
  until,
  precision,
  absolutePrecision,
  targets,
  confidence,
}: Settings): string {
  return JSON.stringify([until, precision, absolutePrecision, targets, confidence]);
}
