// The chart of exact results, and their export.

import { Download } from "lucide-react";
import { type ReactElement, useRef, useState } from "react";
import { version } from "../../../../package.json";
import { exactCsv } from "../../../exact/sweep.ts";
import { Select } from "../../shared/widgets/Field.tsx";
import { IconMenu, MenuItem } from "../../shared/widgets/Menu.tsx";
import { ChartMenu } from "../results/ChartMenu.tsx";
import { mainChartData } from "../results/chartData.ts";
import { type Cell, cellTitle, mainCells } from "../results/columns.ts";
import { saveResults } from "../results/export.ts";
import { Plot } from "../results/Plot.tsx";
import { totalled } from "../results/totals.ts";
import type { Answer } from "./jobs.ts";

const MOST_OFFERED = 200;

/** Over a sweep or over time. Without `cell` it offers a choice of its own. */
export function ExactChart({
  answer: { conclusions },
  cell,
}: {
  readonly answer: Answer;
  readonly cell?: Cell;
}): ReactElement | null {
  const root = useRef<HTMLDivElement>(null);
  const [chosen, choose] = useState("0");
  const { rows } = totalled(conclusions[0]);
  // What is said of a condition has no course over time.
  const cells = mainCells(rows)
    .filter(({ row }) => rows[row].element !== "")
    .slice(0, MOST_OFFERED);
  const shown = cell ?? cells[Number(chosen)] ?? cells.at(0);
  if (!shown) return null;
  const title = cellTitle(rows[shown.row], shown.column);
  return (
    <div ref={root} className="charts">
      <div className="chart-bar">
        {cell ? (
          <strong>{title}</strong>
        ) : (
          <Select
            label="Chart"
            hideLabel
            value={chosen}
            options={cells.map(({ row, column }, at) => ({
              value: String(at),
              label: cellTitle(rows[row], column),
            }))}
            onChange={choose}
          />
        )}
        <ChartMenu within={root} caption={`Petriloom ${version} · exact solution`} />
      </div>
      <div className="chart">
        <Plot
          {...mainChartData(
            { outline: undefined, conclusions, history: [] },
            rows[shown.row],
            shown.column,
          )}
        />
      </div>
    </div>
  );
}

export function ExactExportMenu({
  answer: { solved, conclusions, question, sweeps },
}: {
  readonly answer: Answer;
}): ReactElement {
  return (
    <IconMenu icon={Download} label="Export" disabled={!solved}>
      <MenuItem onSelect={() => saveResults("csv", exactCsv(conclusions, question, sweeps))}>
        Table as CSV
      </MenuItem>
      <MenuItem onSelect={() => saveResults("json", JSON.stringify(solved?.results, null, 2))}>
        Everything as JSON
      </MenuItem>
    </IconMenu>
  );
}
