// What the charts of one result show, for the page and for print alike.

import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Column } from "../../../experiment/results/layout.ts";
import { type Estimate, estimateAt } from "../../../experiment/results/results.ts";
import { isReplicated } from "../../../experiment/settings/settings.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import type { RunState } from "../run/store.ts";
import { cellTitle, estimateLookupIn } from "./columns.ts";
import { type TableRow, totalsOf } from "./totals.ts";

/** A line with a band of its intervals around it. Null is a gap. */
export interface Curve {
  readonly label: string;
  readonly values: readonly (Estimate | null)[];
}

export interface ChartData {
  readonly x: readonly number[];
  readonly curves: readonly Curve[];
  readonly xLabel: string;
  readonly label: string;
  /** Default: lines. */
  readonly look?: "points" | "bars";
}

/** Against the first swept parameter, with a curve for each value of the second. */
function sweepData(row: TableRow, column: Column, conclusions: readonly Conclusion[]): ChartData {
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
  return {
    x,
    curves,
    xLabel: along,
    label: `${cellTitle(row, column)} against ${along}`,
    look: "points",
  };
}

/** A result over a sweep, over the times of a transient run, or as the run went on, with its interval narrowing. */
export function mainChartData(
  { outline, conclusions, history }: Pick<RunState, "outline" | "conclusions" | "history">,
  row: TableRow,
  column: Column,
): ChartData {
  const [first] = conclusions;
  if (first?.parameters.size) return sweepData(row, column, conclusions);
  const label = cellTitle(row, column);
  const totals = totalsOf(first?.rows ?? outline?.rows ?? []);
  const curvesOf = (all: readonly Estimates[]): Curve[] => [
    { label, values: all.map((each) => estimateAt(totals.extend(each), row[column])) },
  ];
  const transient = first?.findings.transient;
  if (transient)
    return {
      x: transient.times,
      curves: curvesOf(transient.estimates),
      xLabel: "Model time",
      label,
    };
  return {
    x: history.map(({ position }) => position),
    curves: curvesOf(history.map(({ estimates }) => estimates)),
    xLabel: outline && isReplicated(outline.settings) ? "Replications" : "Model time",
    label,
    look: history.length < 4 ? "points" : undefined,
  };
}
