import type { ReactElement } from "react";
import type { Estimate } from "../../../experiment/results/results.ts";
import { formatEstimate, formatNumber, type Shown } from "../../../stats/format.ts";
import { useRun } from "../run/store.ts";

const DIGITS = 4;
const MOST_DIGITS = 7;

/** Four digits, or down to the last one of the estimate above it. */
function exactText(exact: number, shown: Shown): string {
  const decimals = shown.mean.split(".")[1]?.length ?? 0;
  if (!Number(shown.halfWidth) || shown.mean.includes("e")) return formatNumber(exact, DIGITS);
  const digits = Math.floor(Math.log10(Math.abs(exact))) + 1 + decimals;
  return digits >= 2 && digits <= MOST_DIGITS
    ? exact.toFixed(decimals)
    : formatNumber(exact, digits < 2 ? 2 : MOST_DIGITS);
}

/** A miss by this many half-widths of an interval at 90% or more is not chance, even among thousands of values. */
const FAR = 5;

function misses({ mean, halfWidth }: Estimate, exact: number, halfWidths: number): boolean {
  return (
    halfWidth !== null && Math.abs(mean - exact) > halfWidths * halfWidth + 1e-7 * Math.abs(exact)
  );
}

export function contradicts(exact: number | undefined, estimate: Estimate | null): boolean {
  const confidence = useRun.getState().outline?.settings.confidence ?? 0;
  return (
    confidence >= 0.9 && exact !== undefined && estimate !== null && misses(estimate, exact, FAR)
  );
}

/** The exact value of a cell, marked if the simulated interval misses it. */
export function ExactValue({
  exact,
  estimate,
}: {
  readonly exact: number;
  readonly estimate: Estimate;
}): ReactElement | null {
  const { mean, halfWidth } = estimate;
  const isMissed = misses(estimate, exact, 1);
  // A value that does not vary, and is right, needs no second line.
  const shown = formatEstimate(mean, halfWidth);
  if (shown.halfWidth === "0" && !isMissed) return null;
  const remark = isMissed ? ", outside the interval" : "";
  return (
    <span
      className="exact-line"
      data-half-width={Number(shown.halfWidth) ? ` ± ${shown.halfWidth}` : undefined}
      title={`Exactly ${formatNumber(exact, MOST_DIGITS)}${remark}`}
    >
      <span className="visually-hidden">{` exact${remark}: `}</span>
      <span
        className={`exact-value${isMissed ? " missed" : ""}${contradicts(exact, estimate) ? " contradicts" : ""}`}
      >
        {exactText(exact, shown)}
      </span>
    </span>
  );
}

/** `isContradicted` says that some exact value is far outside its interval. */
export function ExactLegend({
  isContradicted,
}: {
  readonly isContradicted: boolean;
}): ReactElement {
  return (
    <span
      className={
        isContradicted ? "exact-legend exact-value contradicts" : "exact-legend exact-value"
      }
      title={
        isContradicted
          ? "Some exact values are too far from the simulated ones for chance. The run has missed markings that matter, so trust the exact values."
          : "From the net's Markov chain. A value is underlined if it is outside the simulated interval, as a few are by chance."
      }
    >
      {isContradicted ? "exact: the run is wrong" : "exact values below"}
    </span>
  );
}
