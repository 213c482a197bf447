import { log } from "../../expression/portable.ts";
import { listNames } from "../../model/flat/checks.ts";
import { average } from "../../stats/batches.ts";
import { cellMeans, type Reading } from "../../stats/estimates.ts";
import { growth, mser5 } from "../../stats/warmup.ts";
import { areaOf } from "../collectors/totals.ts";
import type {
  Halt,
  ReadingGrid,
  Trajectory,
  TrajectoryRecord,
} from "../replications/trajectory.ts";
import type { Row } from "../results/layout.ts";
import { holdsFewTokens } from "./stopping-rule.ts";

/** The warm-up of a large net is judged on this many of its rows, evenly spread. */
const ROWS_JUDGED = 2048;

/** The part of a run that counts. */
export interface SteadyPart {
  /** From the end of the warm-up. At least one. */
  readonly readings: readonly Reading[];
  readonly last: Reading;
  /** Whether the warm-up has been seen to end. */
  readonly settled: boolean;
  /** The rows whose population keeps growing, and whether any does so steadily. */
  readonly unsteady: number[];
  readonly overloaded: boolean;
}

/** As much of a trajectory as it takes to judge it. */
interface Readings extends Pick<Trajectory, "point" | "start"> {
  readonly grid: Pick<ReadingGrid, "warmup">;
  readonly record: Pick<TrajectoryRecord, "readings">;
}

/**
 * Drops the warm-up: the fixed one, or the longest that MSER-5 finds in any population. Of many
 * populations some rise by chance, the furthest by about the logarithm of their number in tokens.
 * So by default it takes that much to count as growth.
 */
export function steadyPart(
  trajectory: Readings,
  { last, tokens }: Pick<Halt, "last" | "tokens">,
  leastRise = log(trajectory.point.resultLayout.rows.length),
): SteadyPart {
  const { rows, quantities } = trajectory.point.resultLayout;
  const { warmup } = trajectory.grid;
  const { readings } = trajectory.record;
  const whole = {
    readings: [trajectory.start()],
    last,
    settled: true,
    unsteady: [],
    overloaded: false,
  };
  if (tokens && last.time === 0) {
    // With no time to average over, the dead marking stands for ever and nothing flows.
    const totals = new Float64Array(last.totals.length);
    for (const [slot, count] of tokens.entries()) totals[areaOf(slot)] = count;
    return { ...whole, last: { time: 1, totals } };
  }
  if (!(readings[0]?.time < last.time)) return whole;
  // A net that dies has no steady state, so there are no cells to give an interval.
  if (tokens) return { ...whole, readings: [readings[0]] };

  const part = {
    cut: warmup === "auto" && readings.length > 2 ? 1 : 0,
    settled: true,
    overloaded: false,
  };
  const unsteady: number[] = [];
  const stride = Math.ceil(rows.length / ROWS_JUDGED) | 1;
  const mean = new Float64Array(quantities.numerator.length);
  rows.forEach((row, index) => {
    if (row.meanTokens === undefined) return;
    const cells = cellMeans(quantities, row.meanTokens, readings);
    mean[row.meanTokens] = average(cells);
    if (holdsFewTokens(row, mean)) return;
    const trend = growth(cells, leastRise);
    if (trend === "slightly") part.settled = false;
    else if (trend) unsteady.push(index);
    part.overloaded ||= trend === "steadily";
    if (trend || warmup !== "auto" || index % stride !== 0) return;
    const { cut, settled } = mser5(cells);
    part.cut = Math.max(part.cut, cut);
    part.settled &&= settled;
  });
  return { ...part, readings: readings.slice(part.cut), last, unsteady };
}

export function unsteadyNotes(rows: readonly Row[], unsteady: readonly number[]): string[] {
  const names = [...new Set(unsteady.map((index) => rows[index].name))];
  if (names.length === 0) return [];
  return [
    `No steady state: the tokens in ${listNames(names)} keep growing through the run, so their means only reflect its length. The net is overloaded there, or the run is far too short.`,
  ];
}
