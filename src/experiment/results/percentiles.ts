// Estimates of the percentiles that probes ask for, with Woodruff's intervals: an interval for the part of
// the times below the percentile, from sections of the run, is read back through the histogram.

import { sectionError } from "../../stats/batches.ts";
import type { Estimates } from "../../stats/estimates.ts";
import { percentile, resolutionAt, type Tally, weightBelow } from "../../stats/tally.ts";
import { COLUMNS, type Column, type PercentileColumn, type Row } from "./layout.ts";

/** An interval needs so many times on each side of the percentile, and so many sections. */
const LEAST_BEYOND = 20;
const LEAST_SECTIONS = 2;

export function percentileColumns({ percentiles = [] }: Row): PercentileColumn[] {
  return percentiles.map((percent) => `p${percent}` as const);
}

/** The columns that any of these rows has. */
export function columnsOf(rows: readonly Row[]): Column[] {
  const percents = [...new Set(rows.flatMap(({ percentiles = [] }) => percentiles))].sort(
    (a, b) => a - b,
  );
  return COLUMNS.flatMap((column): Column[] => [
    ...(rows.some((row) => column in row) ? [column] : []),
    ...(column === "meanResidence" ? percents.map((percent) => `p${percent}` as const) : []),
  ]);
}

/** The numbers of the tallies that percentiles are estimated from. */
export function percentileTallies(rows: readonly Row[]): number[] {
  return rows.flatMap(({ percentiles, timeTally }) =>
    percentiles?.length ? (timeTally ?? []) : [],
  );
}

function halfWidthOf(
  whole: Tally,
  sections: readonly Tally[],
  fraction: number,
  confidence: number,
): number {
  const value = percentile(whole, fraction);
  const [below, all] = [value, Infinity].map((limit) =>
    Float64Array.from(sections, (each) => weightBelow(each, limit)),
  );
  const [hits, count] = [below, all].map((weights) =>
    weights.reduce((sum, weight) => sum + weight, 0),
  );
  if (sections.length < LEAST_SECTIONS || Math.min(fraction, 1 - fraction) * count < LEAST_BEYOND)
    return Number.NaN;
  const residuals = below.map((weight, at) => weight - (hits / count) * all[at]);
  const reach = sectionError(residuals, confidence).halfWidth / count;
  if (reach >= Math.min(fraction, 1 - fraction)) return Number.NaN;
  const [lower, upper] = [fraction - reach, fraction + reach].map((each) =>
    percentile(whole, each),
  );
  return Math.max(upper - value, value - lower);
}

/**
 * Fills in their quantities. The sections are independent, or nearly so. Returns, by quantity, the least
 * half-width that the histogram's buckets allow, however long the run.
 */
export function estimatePercentiles(
  rows: readonly Row[],
  { mean, halfWidth }: Estimates,
  tallies: ReadonlyMap<number, Tally>,
  sections: readonly ReadonlyMap<number, Tally>[],
  confidence: number,
): Map<number, number> {
  const resolutions = new Map<number, number>();
  for (const row of rows) {
    const whole = row.percentiles && tallies.get(row.timeTally ?? -1);
    if (!whole) continue;
    const parts = sections.flatMap((section) => section.get(row.timeTally ?? -1) ?? []);
    for (const percent of row.percentiles ?? []) {
      const quantity = row[`p${percent}`] ?? -1;
      mean[quantity] = percentile(whole, percent / 100);
      halfWidth[quantity] = halfWidthOf(whole, parts, percent / 100, confidence);
      resolutions.set(quantity, resolutionAt(whole, mean[quantity]));
    }
  }
  return resolutions;
}
