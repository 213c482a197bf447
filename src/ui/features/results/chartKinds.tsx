// The convergence, transient, Welch, sweep and distribution charts.

import { type ReactElement, useState } from "react";
import type { Update } from "../../../experiment/replications/watcher.ts";
import { timeText } from "../../../experiment/results/describe.ts";
import type { Conclusion, Findings } from "../../../experiment/results/findings.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { estimateAt, PERCENTILES } from "../../../experiment/results/results.ts";
import { formatNumber } from "../../../stats/format.ts";
import { countDistribution, histogram, percentile, type Tally } from "../../../stats/tally.ts";
import { movingAverage } from "../../../stats/warmup.ts";
import { changeExperiment, useExperiment } from "../../shared/state/experimentSettings.ts";
import { estimateLookupIn } from "./columns.ts";
import { type Curve, Plot } from "./Plot.tsx";

interface Subject {
  readonly row: Row;
  readonly column: Column;
  readonly title: string;
}

/** The estimate as the run went on, with its interval narrowing. */
export function ConvergenceChart({
  row,
  column,
  title,
  history,
  xLabel,
}: Subject & { history: readonly Update[]; xLabel: string }): ReactElement {
  const values = history.map(({ estimates }) => estimateAt(estimates, row[column]));
  return (
    <Plot
      x={history.map(({ position }) => position)}
      curves={[{ label: title, values }]}
      xLabel={xLabel}
      label={title}
    />
  );
}

type Transient = NonNullable<Findings["transient"]>;

export function TransientChart({
  row,
  column,
  title,
  transient,
}: Subject & { transient: Transient }): ReactElement {
  const values = transient.estimates.map((estimates) => estimateAt(estimates, row[column]));
  return (
    <Plot
      x={transient.times}
      curves={[{ label: title, values }]}
      xLabel="Model time"
      label={title}
    />
  );
}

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

/** Against the first swept parameter, with a curve for each value of the second. */
export function SweepChart({
  row,
  column,
  title,
  conclusions,
}: Subject & { conclusions: readonly Conclusion[] }): ReactElement {
  const [along, across] = conclusions[0].parameters.keys();
  const valuesOf = (name: string): number[] =>
    [...new Set(conclusions.map(({ parameters }) => parameters.get(name) ?? 0))].sort(
      (a, b) => a - b,
    );
  const x = valuesOf(along);
  const found = new Map(
    conclusions.map((each) => [
      [each.parameters.get(along), each.parameters.get(across) ?? 0].join(),
      each,
    ]),
  );
  const curves = valuesOf(across).map(
    (other): Curve => ({
      label: `${across} = ${other}`,
      values: x.map((value) => {
        const conclusion = found.get([value, other].join());
        return conclusion ? estimateLookupIn(conclusion)(row, column) : null;
      }),
    }),
  );
  return (
    <Plot x={x} curves={curves} xLabel={along} label={`${title} against ${along}`} look="points" />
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
