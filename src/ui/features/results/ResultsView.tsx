import { Download, FileText, Flame } from "lucide-react";
import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from "react";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import { COLUMNS, type Column, type Row } from "../../../experiment/results/layout.ts";
import { sweepPoints } from "../../../experiment/settings/sweeps.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { useView } from "../../shared/state/view.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { FilterInput } from "../../shared/widgets/FilterInput.tsx";
import { IconMenu, MenuItem } from "../../shared/widgets/Menu.tsx";
import { usePastRuns, useRun } from "../run/store.ts";
import { Charts } from "./Charts.tsx";
import { type Cell, estimateLookupIn, mainCells } from "./columns.ts";
import { useExactValues } from "./exactValues.ts";
import { exportObservations, exportResults } from "./export.ts";
import { foldsOf } from "./folding.ts";
import { heatMapOf, useHeatMap } from "./heatMap.ts";
import { ResultsTable } from "./ResultsTable.tsx";
import { saveReport } from "./report.ts";
import { SweepTable } from "./SweepTable.tsx";
import { totalsOf } from "./totals.ts";
import "./results.css";

const NO_ROWS: readonly Row[] = [];

const ALL_POINTS = "";

function cellOf(
  rows: readonly Row[],
  row: number,
  column: Column | undefined = COLUMNS.find((each) => each in rows[row]),
): Cell {
  return {
    row,
    column: column ?? "throughput",
    overCells: (foldsOf(rows)[row]?.rows.length ?? 0) > 1,
  };
}

/** What was asked for, or else the largest of the first kind of result that is not all zero. */
function firstCell(rows: readonly Row[], estimates: Estimates | undefined): Cell {
  const cells = mainCells(rows);
  const meanOf = ({ row, column }: Cell): number => estimates?.mean[rows[row][column] ?? -1] || 0;
  const isAsked = ({ row }: Cell): boolean =>
    rows[row].kind === "measure" || rows[row].kind === "probe";
  const first = cells.find((cell) => isAsked(cell) || meanOf(cell) > 0) ?? cells.at(0);
  if (!first) return cellOf(rows, 0);
  const rivals = isAsked(first) ? [] : cells.filter(({ column }) => column === first.column);
  const { row, column } = rivals.reduce(
    (best, cell) => (meanOf(cell) > meanOf(best) ? cell : best),
    first,
  );
  return cellOf(rows, row, column);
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
  const settings = useRun((state) => state.outline?.settings);
  const points = useMemo(
    () => (settings?.sweeps?.length ? sweepPoints(settings) : undefined),
    [settings],
  );
  const [point, setPoint] = useState(ALL_POINTS);
  const conclusion = conclusions.find(({ index }) => String(index) === point) ?? conclusions.at(0);
  const own = {
    rows: conclusion?.rows ?? outlined,
    estimates: conclusion?.findings.estimates ?? live,
  };
  const totals = totalsOf(own.rows);
  const { rows } = totals;
  const estimates = own.estimates?.mean.length ? totals.extend(own.estimates) : undefined;
  const unsteady = useMemo(
    () => new Set(conclusion?.findings.unsteady.flatMap((row) => [row, rows[row].total ?? row])),
    [conclusion, rows],
  );
  const comparedPoint =
    compared?.conclusions.find(({ index }) => index === conclusion?.index) ??
    compared?.conclusions[0];
  const exact = useExactValues();

  const [filter, setFilter] = useState("");
  const [chosen, setCharted] = useState<Cell>();
  const hasEstimates = estimates !== undefined;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the chart must not jump with each new estimate
  const first = useMemo(() => firstCell(rows, estimates), [rows, hasEstimates]);
  const charted = chosen && chosen.row < rows.length ? chosen : first;
  const selection = useView((state) => state.selection);
  useEffect(() => {
    const row = totals.top.find((at) => selection.has(totals.rows[at].element));
    if (row !== undefined)
      setCharted((cell) =>
        cell && selection.has(totals.rows[cell.row]?.element) ? cell : cellOf(totals.rows, row),
      );
  }, [totals, selection]);

  const [showsHeatMap, setShowsHeatMap] = useState(false);
  const heatMap = useMemo(
    () => (showsHeatMap && own.estimates ? heatMapOf(own.rows, own.estimates) : undefined),
    [showsHeatMap, own.rows, own.estimates],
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
        {points && (
          <Select
            label="Point of the sweep"
            hideLabel
            value={point}
            options={[
              { value: ALL_POINTS, label: "All points" },
              ...conclusions.map((each) => ({
                value: String(each.index),
                label: pointLabel(each),
              })),
            ]}
            onChange={setPoint}
          />
        )}
        <FilterInput of="the results" value={filter} onChange={setFilter} />
        <IconButton
          label="Show the bottleneck"
          icon={Flame}
          aria-pressed={showsHeatMap}
          onClick={() => setShowsHeatMap(!showsHeatMap)}
        />
        <ExportMenu charted={charted} />
      </div>
      {points && point === ALL_POINTS && (
        <SweepTable {...{ points, conclusions, rows, filter, charted }} onChart={setCharted} />
      )}
      {estimates && (
        <>
          {(!points || point !== ALL_POINTS) && (
            <ResultsTable
              {...{ rows, estimates, unsteady, filter, charted }}
              other={comparedPoint && estimateLookupIn(comparedPoint)}
              exact={comparedPoint ? undefined : exact}
              onChart={setCharted}
            />
          )}
          <Charts {...{ rows, estimates, conclusion, charted }} onChart={setCharted} />
        </>
      )}
    </div>
  );
}

function ExportMenu({ charted }: { readonly charted: Cell }): ReactElement {
  const isReady = useRun((state) => state.results !== undefined);
  const hasDump = useRun((state) => state.dump !== undefined);
  return (
    <>
      <IconButton
        label="Save a report"
        icon={FileText}
        disabled={!isReady}
        onClick={() => saveReport(charted)}
      />
      <IconMenu icon={Download} label="Export" disabled={!isReady}>
        <MenuItem onSelect={() => exportResults("csv")}>Table as CSV</MenuItem>
        <MenuItem onSelect={() => exportResults("json")}>Everything as JSON</MenuItem>
        {hasDump && <MenuItem onSelect={exportObservations}>Observations as CSV</MenuItem>}
      </IconMenu>
    </>
  );
}
