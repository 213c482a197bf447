import { type ReactElement, useMemo } from "react";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import { useDrawerNeeds } from "../../shared/state/layout.ts";
import { type Cell, cellTitle, columnLabel, mainCells, rowKey, rowTitle } from "./columns.ts";
import { EstimateCell } from "./EstimateCell.tsx";
import { heightFor } from "./ResultsTable.tsx";
import { type TableRow, totalled } from "./totals.ts";

const MOST_COLUMNS = 30;
const MOST_POINTS = 500;

interface Props {
  /** The swept parameters at each point. */
  readonly points: readonly ReadonlyMap<string, number>[];
  readonly conclusions: readonly Conclusion[];
  readonly rows: readonly TableRow[];
  readonly filter: string;
  readonly charted: Cell;
  onChart(cell: Cell): void;
}

/** A row for each point, filled in as it finishes, and a column for each main result. */
export function SweepTable({
  points,
  conclusions,
  rows,
  filter,
  charted,
  onChart,
}: Props): ReactElement {
  const cells = useMemo(() => {
    const words = filter.toLowerCase().split(/\s+/);
    const matches = ({ row, column }: Cell): boolean =>
      words.every((word) => cellTitle(rows[row], column).toLowerCase().includes(word));
    return mainCells(rows).filter(matches).slice(0, MOST_COLUMNS);
  }, [rows, filter]);
  const byIndex = new Map(conclusions.map((each) => [each.index, each]));
  useDrawerNeeds(Math.max(240, heightFor(points.length + 1)));
  const cellsAt = (conclusion: Conclusion): ReactElement[] => {
    const { rows: own, estimates } = totalled(conclusion);
    const { unsteady } = conclusion.findings;
    return cells.map(({ row, column }) => {
      // A parameter may change the size of an array, and so the numbers of the rows.
      const key = rowKey(rows[row]);
      const at =
        own[row] && rowKey(own[row]) === key ? row : own.findIndex((each) => rowKey(each) === key);
      return (
        <EstimateCell
          key={`${row} ${column}`}
          estimates={estimates}
          quantity={own[at]?.[column]}
          isGrowing={
            column === "meanTokens" &&
            (own[at]?.parts ?? [at]).some((part) => unsteady.includes(part))
          }
          isCharted={charted.row === row && charted.column === column}
          onClick={() => onChart({ row, column })}
        />
      );
    });
  };
  return (
    <div className="results-scroller">
      <table className="results sweep" aria-label="Results">
        <thead>
          <tr>
            <th scope="col" className="swept">
              {[...points[0].keys()].join(", ")}
            </th>
            {cells.map(({ row, column }) => (
              <th key={`${row} ${column}`} scope="col">
                {rowTitle(rows[row])} <small>{columnLabel(column)}</small>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {points.slice(0, MOST_POINTS).map((point, index) => {
            const [conclusion, values] = [byIndex.get(index), [...point.values()].join(", ")];
            return (
              <tr key={values}>
                <th scope="row">{values}</th>
                {conclusion ? (
                  cellsAt(conclusion)
                ) : (
                  <td className="unknown" colSpan={cells.length} />
                )}
              </tr>
            );
          })}
        </tbody>
      </table>
      {points.length > MOST_POINTS && (
        <p className="remark padded">
          These are the first {MOST_POINTS} points. The chart and the exports have all.
        </p>
      )}
    </div>
  );
}
