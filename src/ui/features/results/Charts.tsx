import { Tabs } from "radix-ui";
import { type ReactElement, useRef, useState } from "react";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { useRun } from "../run/store.ts";
import { BarChart } from "./BarChart.tsx";
import { CellMap } from "./CellMap.tsx";
import { ChartMenu } from "./ChartMenu.tsx";
import { mainChartData } from "./chartData.ts";
import { DistributionChart, WelchChart } from "./chartKinds.tsx";
import { type Cell, cellTitle, columnLabel, isTimeColumn, rowTitle } from "./columns.ts";
import { settingsCaption } from "./export.ts";
import { foldsOf } from "./folding.ts";
import { Plot } from "./Plot.tsx";
import { type TableRow, totalsOf } from "./totals.ts";

interface Props {
  readonly rows: readonly TableRow[];
  readonly estimates: Estimates;
  readonly conclusion: Conclusion | undefined;
  readonly charted: Cell;
  onChart(cell: Cell): void;
}

export function Charts({ rows, estimates, conclusion, charted, onChart }: Props): ReactElement {
  const history = useRun((state) => state.history);
  const conclusions = useRun((state) => state.conclusions);
  const liveTallies = useRun((state) => state.tallies);
  const isWelch = useRun((state) => state.isWelch);
  const outline = useRun((state) => state.outline);
  const [chosen, setWanted] = useState<string>();
  const root = useRef<HTMLDivElement>(null);
  const [row, { column }] = [rows[charted.row], charted];
  const fold = charted.overCells ? foldsOf(rows)[charted.row] : undefined;
  const subject = {
    row,
    column,
    title: cellTitle(fold ? { ...row, name: fold.name } : row, column),
  };
  const of = isTimeColumn(column) ? "times" : "tokens";
  const tally = (conclusion?.findings.tallies ?? liveTallies)?.get(
    (of === "times" ? row.timeTally : row.tokenTally) ?? -1,
  );
  const hasTally = !fold && tally !== undefined && tally.min <= tally.max;
  const transient = conclusion?.findings.transient;
  const isSweep = Boolean(outline?.settings.sweeps?.length);
  // A run that was over at once has no course to show.
  const hasCourse = fold || isSweep || transient || !conclusion || history.length > 2;
  const wanted = chosen ?? (hasCourse ? "main" : "bars");
  const tab = wanted === "spread" && !hasTally ? "main" : wanted;
  const titles: Record<string, string> = {
    main: subject.title,
    bars: columnLabel(column),
    spread: `${of === "times" ? "Residence times" : "Token counts"} of ${rowTitle(row)}`,
  };
  const main = (): ReactElement | null => {
    if (fold)
      return (
        <CellMap
          {...subject}
          {...{ fold, rows, estimates }}
          onPick={(at) => onChart({ row: at, column })}
        />
      );
    if (transient && isWelch)
      return (
        <WelchChart
          {...subject}
          transient={{
            ...transient,
            estimates: transient.estimates.map((each) => totalsOf(rows).extend(each)),
          }}
        />
      );
    return <Plot {...mainChartData({ outline, conclusions, history }, row, column)} />;
  };
  return (
    <Tabs.Root ref={root} className="charts" value={tab} onValueChange={setWanted}>
      <div className="chart-bar">
        <Tabs.List className="segments" aria-label="Chart">
          <Tabs.Trigger value="main">
            {fold ? "Cells" : isSweep ? "Sweep" : "Over time"}
          </Tabs.Trigger>
          <Tabs.Trigger value="bars">Largest</Tabs.Trigger>
          {hasTally && <Tabs.Trigger value="spread">Spread</Tabs.Trigger>}
        </Tabs.List>
        {tab !== "bars" && !fold && (
          <ChartMenu within={root} caption={outline ? settingsCaption(outline.settings) : ""} />
        )}
      </div>
      <Tabs.Content value={tab} className="chart">
        <h3 title={titles[tab]}>{titles[tab]}</h3>
        {tab === "main" && main()}
        {tab === "bars" && <BarChart rows={rows} estimates={estimates} charted={charted} />}
        {tab === "spread" && tally && (
          <DistributionChart tally={tally} of={of} title={titles.spread} />
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}
