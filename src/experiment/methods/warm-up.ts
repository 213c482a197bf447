import { log } from "../../expression/portable.ts";
import { average, batchError, sectionError } from "../../stats/batches.ts";
import { type Reading, writeCellMeans } from "../../stats/estimates.ts";
import { growth, mser5 } from "../../stats/warmup.ts";
import { areaOf } from "../collectors/totals.ts";
import { LEAST_TOKENS } from "../diagnostics/doubt.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { startOf } from "../replications/trajectory.ts";

/** The warm-up of a large net is judged on this many of its rows, evenly spread. */
const ROWS_JUDGED = 2048;
const LEAST_RUNS_COMPARED = 4;
/** In half-widths of the second half. A straight line comes to nearly 4. */
const CLEAR_TREND = 3;
const SHARED_CONFIDENCE = 0.99;

/** A stretch of one run. */
export interface Stretch {
  /** At least one. */
  readonly readings: readonly Reading[];
  readonly last: Reading;
}

/** The part of each run that counts. */
export interface SteadyPart {
  readonly stretches: readonly Stretch[];
  /** Whether the warm-up has been seen to end. */
  readonly settled: boolean;
  /** The rows whose population keeps growing, and whether any does so steadily. */
  readonly unsteady: number[];
  readonly overloaded: boolean;
}

/** A run with all its readings, which may be none. In a deadlock it has the counts in the slots. */
export interface ReadRun extends Stretch {
  readonly tokens?: Int32Array;
}

export function allOf(stretches: readonly Stretch[]): SteadyPart {
  return { stretches, settled: true, unsteady: [], overloaded: false };
}

/** A net that dies has no steady state, so there are no cells to give an interval. */
function untilDeadlock(
  point: DesignPoint,
  { readings, last }: ReadRun,
  tokens: Int32Array,
): Stretch {
  if (last.time > 0)
    return { readings: [readings[0]?.time < last.time ? readings[0] : startOf(point)], last };
  // With no time to average over, the dead marking stands for ever and nothing flows.
  const totals = new Float64Array(last.totals.length);
  for (const [slot, count] of tokens.entries()) totals[areaOf(slot)] = count;
  return { readings: [startOf(point)], last: { time: 1, totals } };
}

/** A warm-up shows in every run, where a peak that MSER would also cut off is one run's own. */
function isShared(byRun: readonly Float64Array[], cut: number): boolean {
  if (byRun.length < LEAST_RUNS_COMPARED) return true;
  const gaps = Float64Array.from(
    byRun,
    (cells) => average(cells.subarray(0, cut)) - average(cells.subarray(cut)),
  );
  return Math.abs(average(gaps)) * gaps.length > sectionError(gaps, SHARED_CONFIDENCE).halfWidth;
}

/** Of many populations, MSER finds no end in some by chance. A warm-up is furthest off at its start, and well beyond the noise. */
function trendsFromStart(cells: Float64Array): boolean {
  const later = cells.subarray(cells.length >> 1);
  const [start, half] = [3, 1].map((shift) =>
    Math.abs(average(cells.subarray(0, Math.max(1, cells.length >> shift))) - average(later)),
  );
  return start >= half && !(half * later.length <= CLEAR_TREND * batchError(later, 0.95).halfWidth);
}

/**
 * Drops the warm-up: the fixed one, or the longest that MSER-5 finds in any population. Several runs are
 * judged by their average, since each one's own cut would be chosen to leave out its early peaks. Of many
 * populations some rise by chance, the furthest by about the logarithm of their number in tokens.
 * So by default it takes that much to count as growth. If a run has died, the part is of that run alone.
 */
export function steadyPart(
  point: DesignPoint,
  runs: readonly ReadRun[],
  leastRise = log(point.resultLayout.rows.length),
): SteadyPart {
  const { rows, quantities } = point.resultLayout;
  const isAutomatic = point.settings.warmup === "auto";
  const dead = runs.find(({ tokens }) => tokens);
  if (dead?.tokens) return allOf([untilDeadlock(point, dead, dead.tokens)]);
  if (!runs.every(({ readings, last }) => readings[0]?.time < last.time))
    return allOf(runs.map(({ last }) => ({ readings: [startOf(point)], last })));

  const count = Math.min(...runs.map(({ readings }) => readings.length));
  const common = runs.map(({ readings }) => readings.slice(0, count));
  const part = { settled: true, overloaded: false };
  let longest = isAutomatic && count > 2 ? 1 : 0;
  const unsteady: number[] = [];
  const stride = Math.ceil(rows.length / ROWS_JUDGED) | 1;
  const byRun = common.map(() => new Float64Array(count - 1));
  const cells = new Float64Array(count - 1);
  rows.forEach(({ meanTokens }, index) => {
    if (meanTokens === undefined) return;
    cells.fill(0);
    for (let run = 0; run < runs.length; run++) {
      writeCellMeans(quantities, meanTokens, common[run], byRun[run]);
      for (let at = 0; at < cells.length; at++) cells[at] += byRun[run][at];
    }
    for (let at = 0; at < cells.length; at++) cells[at] /= runs.length;
    if (!(average(cells) >= LEAST_TOKENS)) return;
    const trend = growth(cells, leastRise);
    if (trend === "slightly") part.settled = false;
    else if (trend) unsteady.push(index);
    part.overloaded ||= trend === "steadily";
    if (trend || !isAutomatic || index % stride !== 0) return;
    const { cut, settled } = mser5(cells);
    if (cut === 0 || !isShared(byRun, cut)) return;
    longest = Math.max(longest, cut);
    part.settled &&= settled || !trendsFromStart(cells);
  });
  const stretches = runs.map(({ readings, last }) => ({ readings: readings.slice(longest), last }));
  return { ...part, stretches, unsteady };
}
