import type { ReactElement } from "react";
import type { Estimate } from "../../../experiment/results/results.ts";
import { formatEstimate, formatNumber, type Shown } from "../../../stats/format.ts";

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

/** The exact value of a cell, marked if the simulated interval misses it. */
export function ExactValue({
  exact,
  estimate,
}: {
  readonly exact: number;
  readonly estimate: Estimate;
}): ReactElement | null {
  const { mean, halfWidth } = estimate;
  const isMissed =
    halfWidth !== null && Math.abs(mean - exact) > halfWidth + 1e-7 * Math.abs(exact);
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
      <span className={isMissed ? "exact-value missed" : "exact-value"}>
        {exactText(exact, shown)}
      </span>
    </span>
  );
}

export function ExactLegend(): ReactElement {
  return (
    <span
      className="exact-legend"
      title="From the net's Markov chain. A value is underlined if it is outside the simulated interval, as a few are by chance."
    >
      <span className="exact-value">exact</span>
      {" · "}
      <span className="exact-value missed">not covered</span>
    </span>
  );
}
