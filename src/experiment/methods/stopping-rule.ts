// When a run may stop: how far its results are from the precision, when to look again, and its ceiling.

import { listNames } from "../../model/flat/list-names.ts";
import { nextCheck } from "../../stats/check-lengths.ts";
import { formatNumber } from "../../stats/format.ts";
import { type Doubt, LEAST_TOKENS, RARE_WAIT } from "../diagnostics/doubt.ts";
import type { Judgement } from "../diagnostics/withhold-intervals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { precisionText } from "../results/describe.ts";
import type { Wait } from "../results/findings.ts";
import type { Column, Row } from "../results/layout.ts";
import { percentileColumns } from "../results/percentiles.ts";
import { DEFAULT_PRECISION, hasPrecision, type Settings, targetsOf } from "../settings/settings.ts";

const JUDGED: readonly Column[] = [
  "value",
  "meanTokens",
  "throughput",
  "meanResidence",
  "utilisation",
];

/** Below these a result is negligible, as a small population is. */
const LEAST_UTILISATION = 0.01;
const LEAST_PART_OF_TOP_THROUGHPUT = 0.001;

function holdsFewTokens({ meanTokens }: Row, mean: Float64Array): boolean {
  return meanTokens !== undefined && !(mean[meanTokens] >= LEAST_TOKENS);
}

/** How far results are from the precision that was asked for. */
export interface Shortfall {
  /** The largest half-width over the one that is allowed, among the results that are not in doubt. */
  readonly factor: number;
  /** What the run has to go on for, if anything. */
  readonly wait: Wait | undefined;
  /** With nothing to wait for: `until` if some result is not precise all the same, and what to say of that. */
  readonly ending: "precision" | "until";
  readonly notes: readonly string[];
}

/** A result with a target's name, apart from the rows. `halfWidth` is NaN if it has none yet. */
export interface NamedResult {
  readonly name: string;
  readonly mean: number;
  readonly halfWidth: number;
}

/** The results that must be precise: those named, or else all that are not negligible. */
function* judgedResults(
  rows: readonly Row[],
  mean: Float64Array,
  targets: ReadonlySet<string> | undefined,
): Generator<[Row, number]> {
  const top = rows.reduce((most, { throughput = -1 }) => Math.max(most, mean[throughput] || 0), 0);
  const isNegligible = (row: Row, column: Column, value: number): boolean => {
    const isSlow = mean[row.throughput ?? -1] < LEAST_PART_OF_TOP_THROUGHPUT * top;
    if (column === "meanResidence") return isSlow || holdsFewTokens(row, mean);
    if (column === "meanTokens") return holdsFewTokens(row, mean);
    return column === "throughput" ? isSlow : column === "utilisation" && value < LEAST_UTILISATION;
  };
  for (const row of rows) {
    if (targets && !targets.has(row.name)) continue;
    for (const column of row.percentiles ? [...JUDGED, ...percentileColumns(row)] : JUDGED) {
      const at = row[column];
      if (at === undefined || Number.isNaN(mean[at])) continue;
      if (targets || !isNegligible(row, column, mean[at])) yield [row, at];
    }
  }
}

/** `skipped` names the results that the user no longer waits for. */
export function shortfall(
  { settings, resultLayout: { rows } }: DesignPoint,
  { raw, estimates, doubts }: Judgement,
  skipped: ReadonlySet<string>,
  others: readonly NamedResult[] = [],
): Shortfall {
  const { precision = hasPrecision(settings) ? 0 : DEFAULT_PRECISION, absolutePrecision = 0 } =
    settings;
  const targets = settings.targets?.length ? new Set(targetsOf(settings)) : undefined;
  const allowedFor = (mean: number): number =>
    Math.max(precision * Math.abs(mean), absolutePrecision);
  const inDoubt = new Set(doubts.flatMap(({ withheld }) => withheld));
  /** The quantities that should be precise, and are in doubt. */
  const lacking = new Set<number>();
  const tooCoarse = new Set<string>();
  let worst: (NamedResult & { factor: number }) | undefined;
  const consider = (result: NamedResult, widening = 1): void => {
    const { mean, halfWidth } = result;
    const factor = Number.isNaN(halfWidth) ? Infinity : (widening * halfWidth) / allowedFor(mean);
    if (factor > (worst?.factor ?? 0)) worst = { ...result, factor };
  };
  for (const [{ name }, at] of judgedResults(rows, raw.mean, targets)) {
    const mean = raw.mean[at];
    const [lower, upper] = estimates.bounds?.get(at) ?? [0, Infinity];
    if (skipped.has(name) || upper - lower <= absolutePrecision) continue;
    if (inDoubt.has(at)) lacking.add(at);
    // An interval from correlated batches is too narrow.
    else consider({ name, mean, halfWidth: raw.halfWidth[at] }, raw.correlated[at] ? 2 : 1);
    if (estimates.halfWidth[at] > Math.max(raw.halfWidth[at], allowedFor(mean)))
      tooCoarse.add(name);
  }
  for (const other of others)
    if ((targets?.has(other.name) ?? true) && !skipped.has(other.name)) consider(other);

  const [doubted] = doubts.flatMap(({ wait, withheld }): Wait[] => {
    const matters =
      wait?.affectsAll ||
      withheld.some((at) => lacking.has(at) || (!targets && Number.isNaN(raw.mean[at])));
    const name = matters ? wait?.names.find((each) => !skipped.has(each)) : undefined;
    return wait && name !== undefined ? [{ name, why: wait.why }] : [];
  });
  const isLasting = ({ wait, withheld }: Doubt): boolean =>
    !targets && !wait && withheld.length > 0;
  const isWhole = lacking.size + tooCoarse.size + skipped.size === 0 && !doubts.some(isLasting);
  const factor = worst?.factor ?? 0;
  return {
    factor,
    wait: doubted ?? (worst && factor > 1 ? waitFor(worst) : undefined),
    ending: isWhole ? "precision" : "until",
    notes: [
      ...(skipped.size > 0
        ? [`The run did not wait for ${listNames([...skipped])}, which may be less precise.`]
        : []),
      ...(tooCoarse.size > 0
        ? [
            `A percentile of ${listNames([...tooCoarse])} falls where many times are alike, so no run can place it closer than its histogram's bucket, which is up to 1.6% wide. Ask for a coarser precision.`,
          ]
        : []),
    ],
  };
}

function waitFor({ name, mean, halfWidth }: NamedResult): Wait {
  const part = (100 * halfWidth) / Math.abs(mean);
  return {
    name,
    why: Number.isFinite(part) ? `is at ±${formatNumber(part, 2)}%` : "has no interval yet",
  };
}

export function impreciseNote(settings: Settings, wait: Wait | undefined): string {
  const worst = wait ? `: ${wait.name} ${wait.why}` : "";
  return `The run came to its ceiling before it could confirm a precision of ${precisionText(settings)}${worst}. ${wait?.why === RARE_WAIT ? "Set Until to choose the length yourself." : "Set a later Until, or name the results that must be precise."}`;
}

/** The last check aims at this part of the ceiling, since the rate of events varies a little. */
export const CEILING_AIM = 0.99;

/** Without a ceiling in model time, a run gives up on its precision after this many events. */
export function mostEvents({ settings, compiled }: DesignPoint): number {
  return Math.max(hasPrecision(settings) ? 4e9 : 2e8, 200 * compiled.layout.firings.length);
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
