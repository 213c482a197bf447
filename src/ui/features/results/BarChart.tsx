import type { ReactElement } from "react";
import type { Estimates } from "../../../stats/estimates.ts";
import { formatEstimate } from "../../../stats/format.ts";
import { type Cell, columnLabel, rowTitle } from "./columns.ts";
import { type TableRow, totalsOf } from "./totals.ts";

const MOST_BARS = 12;

interface Props {
  readonly rows: readonly TableRow[];
  readonly estimates: Estimates;
  readonly charted: Cell;
}

/** The largest values of one column. */
export function BarChart({
  rows,
  estimates,
  charted: { row: marked, column },
}: Props): ReactElement {
  let bars: { at: number; quantity: number; mean: number }[] = [];
  const isPart = rows[marked].total !== undefined;
  const peers = isPart
    ? [...rows.keys()].filter((at) => rows[at].total !== undefined)
    : totalsOf(rows).top;
  peers.forEach((at) => {
    const quantity = rows[at][column] ?? -1;
    const mean = estimates.mean[quantity];
    if (!(mean > (bars[MOST_BARS - 1]?.mean ?? -Infinity))) return;
    bars = [...bars, { at, quantity, mean }].sort((a, b) => b.mean - a.mean).slice(0, MOST_BARS);
  });
  const full = column === "utilisation" ? 1 : bars[0]?.mean || 1;
  return (
    <ol className="bars" aria-label={`Largest ${columnLabel(column).toLowerCase()}`}>
      {bars.map(({ at, quantity, mean }) => (
        <li key={at} className={at === marked ? "marked" : undefined}>
          <span title={rowTitle(rows[at])}>{rowTitle(rows[at])}</span>
          <i style={{ width: `${(100 * mean) / full}%` }} />
          <span>{formatEstimate(mean, estimates.halfWidth[quantity]).mean}</span>
        </li>
      ))}
    </ol>
  );
}
