import { Tabs } from "radix-ui";
import { type ReactElement, type ReactNode, useEffect, useState } from "react";
import type { Update } from "../../experiment/progress.ts";
import { COLUMNS, type Row } from "../../experiment/rows.ts";
import { useView } from "../state/view.ts";
import { Bars } from "./Bars.tsx";
import { type Cell, COLUMN_LABELS, rowTitle } from "./columns.ts";
import { type Curve, Plot } from "./Plot.tsx";
import { ResultsTable } from "./ResultsTable.tsx";
import "./results.css";

interface Props {
  readonly rows: readonly Row[];
  /** Not empty. */
  readonly history: readonly Update[];
  readonly status: ReactNode;
}

function firstCell(rows: readonly Row[], row: number): Cell {
  return { row, column: COLUMNS.find((column) => column in rows[row]) ?? "throughput" };
}

function curveOf(history: readonly Update[], quantity: number): Curve {
  const at = (spread: number): (number | null)[] =>
    history.map(({ estimates: { mean, halfWidth } }) => {
      const value = mean[quantity] + (spread && spread * halfWidth[quantity]);
      return Number.isFinite(value) ? value : null;
    });
  return { x: history.map(({ time }) => time), mean: at(0), low: at(-1), high: at(1) };
}

/** The table, and beside it charts of the number that was clicked or the node that was selected. */
export function ResultsView({ rows, history, status }: Props): ReactElement {
  const [filter, setFilter] = useState("");
  const [charted, setCharted] = useState(() => firstCell(rows, 0));
  const selection = useView((state) => state.selection);
  useEffect(() => {
    const row = rows.findIndex(({ element }) => selection.has(element));
    if (row >= 0)
      setCharted((cell) => (selection.has(rows[cell.row].element) ? cell : firstCell(rows, row)));
  }, [rows, selection]);
  const { estimates } = history[history.length - 1];
  const column = COLUMN_LABELS[charted.column];
  const title = `${column} of ${rowTitle(rows[charted.row])}`;
  return (
    <div className="results-view">
      <div className="results-bar">
        {status}
        <input
          className="input"
          type="search"
          aria-label="Filter the results"
          placeholder="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
      </div>
      <ResultsTable
        rows={rows}
        estimates={estimates}
        filter={filter}
        charted={charted}
        onChart={setCharted}
      />
      <Tabs.Root className="charts" defaultValue="time">
        <Tabs.List className="segments" aria-label="Chart">
          <Tabs.Trigger value="time">Over time</Tabs.Trigger>
          <Tabs.Trigger value="bars">Largest</Tabs.Trigger>
        </Tabs.List>
        <Tabs.Content value="time" className="chart">
          <h3>{title}</h3>
          <Plot
            curve={curveOf(history, rows[charted.row][charted.column] ?? 0)}
            xLabel="Model time"
            label={title}
          />
        </Tabs.Content>
        <Tabs.Content value="bars" className="chart">
          <h3>{column}</h3>
          <Bars rows={rows} estimates={estimates} charted={charted} />
        </Tabs.Content>
      </Tabs.Root>
    </div>
  );
}
