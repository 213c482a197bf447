// Welch's plot, and the chart of a distribution.

import { type ReactElement, useState } from "react";
import { timeText } from "../../../experiment/results/describe.ts";
import type { Findings } from "../../../experiment/results/findings.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { estimateAt, PERCENTILES } from "../../../experiment/results/results.ts";
import { formatNumber } from "../../../stats/format.ts";
import { countDistribution, histogram, percentile, type Tally } from "../../../stats/tally.ts";
import { movingAverage } from "../../../stats/warmup.ts";
import { changeExperiment, useExperiment } from "../../shared/state/experimentSettings.ts";
import { Plot } from "./Plot.tsx";

interface Subject {
  readonly row: Row;
  readonly column: Column;
  readonly title: string;
}

type Transient = NonNullable<Findings["transient"]>;

const WELCH_REACH = 5;

/** The mean over replications, smoothed. Where it levels out is the end of the warm-up. */
export function WelchChart({
  row,
  column,
  title,
  transient: { times, estimates },
}: Subject & { transient: Transient }): ReactElement {
  const { warmup } = useExperiment();
  const [dragged, setDragged] = useState<number>();
  const means = Float64Array.from(
    estimates,
    (each) => estimateAt(each, row[column])?.mean ?? Number.NaN,
  );
  const values = [...movingAverage(means, WELCH_REACH)].map((mean) =>
    Number.isNaN(mean) ? null : { mean, halfWidth: null },
  );
  const end = times[times.length - 1];
  const cut = dragged ?? (typeof warmup === "number" ? warmup : 0);
  const commit = (): void => {
    if (dragged !== undefined) changeExperiment({ warmup: dragged });
    setDragged(undefined);
  };
  return (
    <>
      <Plot
        x={[0, ...times]}
        curves={[{ label: title, values: [null, ...values] }]}
        xLabel="Model time"
        label={`Welch's plot: ${title}`}
      >
        <div className="cut" style={{ width: `${Math.min(100, (100 * cut) / end)}%` }} />
        <input
          className="cut-handle"
          type="range"
          aria-label="End of the warm-up"
          max={end}
          step={end / times.length}
          value={cut}
          onChange={({ target }) => setDragged(Number(Number(target.value).toPrecision(6)))}
          onPointerUp={commit}
          onKeyUp={commit}
        />
      </Plot>
      <p className="remark">
        {cut > 0
          ? `The warm-up is ${timeText(cut)}.`
          : "Drag across the plot to where it levels out."}
      </p>
    </>
  );
}

const MOST_COUNTS = 200;

/** Of the residence times or of the token counts. */
export function DistributionChart({
  tally,
  of,
  title,
}: {
  tally: Tally;
  of: "times" | "tokens";
  title: string;
}): ReactElement {
  const isByCount = of === "tokens" && tally.max <= MOST_COUNTS;
  // The last bin of a histogram may be a long tail, which would flatten the rest.
  const bins = isByCount
    ? countDistribution(tally)
    : histogram(tally).filter((bin, _, [first]) => bin.to - bin.from < 1.5 * first.to);
  const values = bins.map(({ fraction }) => ({ mean: fraction, halfWidth: null }));
  const percentiles =
    of === "times" && tally.weights.size > 0
      ? PERCENTILES.map((part) => `${part}%: ${formatNumber(percentile(tally, part / 100), 3)}`)
      : [];
  return (
    <>
      {bins.length > 0 ? (
        <Plot
          x={bins.map(({ from, to }) => (from + to) / 2)}
          curves={[{ label: title, values }]}
          xLabel={of === "times" ? "Time" : "Tokens"}
          label={title}
          look="bars"
        />
      ) : (
        <p className="remark">Statistics level 4 adds a histogram.</p>
      )}
      <p className="remark">
        {[
          `From ${formatNumber(tally.min, 3)} to ${formatNumber(tally.max, 3)}`,
          ...percentiles,
        ].join(" · ")}
      </p>
    </>
  );
}
