import { Download, Flame } from "lucide-react";
import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from "react";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import { COLUMNS, type Row } from "../../../experiment/results/layout.ts";
import { useView } from "../../shared/state/view.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { Menu, MenuItem } from "../../shared/widgets/Menu.tsx";
import { usePastRuns, useRun } from "../run/store.ts";
import { Charts } from "./Charts.tsx";
import { type Cell, estimateLookupIn } from "./columns.ts";
import { useExactValues } from "./exactValues.ts";
import { exportObservations, exportResults } from "./export.ts";
import { foldsOf } from "./folding.ts";
import { heatMapOf, useHeatMap } from "./heatMap.ts";
import { ResultsTable } from "./ResultsTable.tsx";
import "./results.css";

const NO_ROWS: readonly Row[] = [];

function firstCell(rows: readonly Row[], row: number): Cell {
  const column = COLUMNS.find((each) => each in rows[row]) ?? "throughput";
  return { row, column, overCells: (foldsOf(rows)[row]?.rows.length ?? 0) > 1 };
}

function pointLabel({ parameters }: Conclusion): string {
  return [...parameters].map(([name, value]) => `${name} = ${value}`).join(", ");
}

/** The table, and beside it charts of the number that was clicked or the node that was selected. */
export function ResultsView({ status }: { readonly status: ReactNode }): ReactElement {
  const conclusions = useRun((state) => state.conclusions);
  const live = useRun((state) => state.history.at(-1)?.estimates);
  const outlined = useRun((state) => state.outline?.rows ?? NO_ROWS);
  const compared = usePastRuns(({ runs, compared: number }) =>
    runs.find((run) => run.number === number),
  );
  const [point, setPoint] = useState("");
  const conclusion = conclusions.find(({ index }) => String(index) === point) ?? conclusions.at(0);
  const rows = conclusion?.rows ?? outlined;
  const estimates = conclusion?.findings.estimates ?? live;
  const unsteady = useMemo(() => new Set(conclusion?.findings.unsteady), [conclusion]);
  const comparedPoint =
    compared?.conclusions.find(({ index }) => index === conclusion?.index) ??
    compared?.conclusions[0];
  const exact = useExactValues();

  const [filter, setFilter] = useState("");
  const [chosen, setCharted] = useState(() => firstCell(rows, 0));
  const charted = chosen.row < rows.length ? chosen : firstCell(rows, 0);
  const selection = useView((state) => state.selection);
  useEffect(() => {
    const row = rows.findIndex(({ element }) => selection.has(element));
    if (row >= 0)
      setCharted((cell) => (selection.has(rows[cell.row]?.element) ? cell : firstCell(rows, row)));
  }, [rows, selection]);

  const [showsHeatMap, setShowsHeatMap] = useState(false);
  const heatMap = useMemo(
    () => (showsHeatMap && estimates ? heatMapOf(rows, estimates) : undefined),
    [showsHeatMap, rows, estimates],
  );
  useEffect(() => {
    useHeatMap.setState({ heatMap });
    return () => useHeatMap.setState({ heatMap: undefined });
  }, [heatMap]);

  return (
    <div className="results-view">
      <div className="results-bar">
        {status}
        {heatMap && <output className="visually-hidden">{heatMap.caption}</output>}
        {conclusion && conclusion.parameters.size > 0 && (
          <Select
            label="Point of the sweep"
            hideLabel
            value={String(conclusion.index)}
            options={conclusions.map((each) => ({
              value: String(each.index),
              label: pointLabel(each),
            }))}
            onChange={setPoint}
          />
        )}
        <input
          className="input"
          type="search"
          aria-label="Filter the results"
          placeholder="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
        <IconButton
          label="Show the bottleneck"
          icon={Flame}
          aria-pressed={showsHeatMap}
          onClick={() => setShowsHeatMap(!showsHeatMap)}
        />
        <ExportMenu />
      </div>
      {estimates && estimates.mean.length > 0 && (
        <>
          <ResultsTable
            {...{ rows, estimates, unsteady, filter, charted }}
            other={comparedPoint && estimateLookupIn(comparedPoint)}
            exact={comparedPoint ? undefined : exact}
            onChart={setCharted}
          />
          <Charts {...{ rows, estimates, conclusion, charted }} onChart={setCharted} />
        </>
      )}
    </div>
  );
}

function ExportMenu(): ReactElement {
  const isReady = useRun((state) => state.results !== undefined);
  const hasDump = useRun((state) => state.dump !== undefined);
  return (
    <Menu
      trigger={
        <Button
          variant="quiet"
          className="icon-only"
          icon={Download}
          aria-label="Export"
          disabled={!isReady}
        />
      }
    >
      <MenuItem onSelect={() => exportResults("csv")}>Table as CSV</MenuItem>
      <MenuItem onSelect={() => exportResults("json")}>Everything as JSON</MenuItem>
      {hasDump && <MenuItem onSelect={exportObservations}>Observations as CSV</MenuItem>}
    </Menu>
  );
}
