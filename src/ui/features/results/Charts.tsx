import { ImageDown } from "lucide-react";
import { Tabs } from "radix-ui";
import { type ReactElement, useRef, useState } from "react";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Row } from "../../../experiment/results/layout.ts";
import { isReplicated } from "../../../experiment/settings/settings.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { useRun } from "../run/store.ts";
import { BarChart } from "./BarChart.tsx";
import { CellMap } from "./CellMap.tsx";
import {
  ConvergenceChart,
  DistributionChart,
  SweepChart,
  TransientChart,
  WelchChart,
} from "./chartKinds.tsx";
import { type Cell, columnLabel, isTimeColumn, rowTitle } from "./columns.ts";
import { exportChart } from "./export.ts";
import { foldsOf } from "./folding.ts";

interface Props {
  readonly rows: readonly Row[];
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
  const settings = useRun((state) => state.outline?.settings);
  const [wanted, setWanted] = useState("main");
  const root = useRef<HTMLDivElement>(null);
  const [row, { column }] = [rows[charted.row], charted];
  const fold = charted.overCells ? foldsOf(rows)[charted.row] : undefined;
  const subject = {
    row,
    column,
    title:
      column === "value"
        ? row.name
        : `${columnLabel(column)} of ${rowTitle(fold ? { ...row, name: fold.name } : row)}`,
  };
  const of = isTimeColumn(column) ? "times" : "tokens";
  const tally = (conclusion?.findings.tallies ?? liveTallies)?.get(
    (of === "times" ? row.timeTally : row.tokenTally) ?? -1,
  );
  const hasTally = !fold && tally !== undefined && tally.min <= tally.max;
  const tab = wanted === "spread" && !hasTally ? "main" : wanted;
  const transient = conclusion?.findings.transient;
  const isSweep = Boolean(settings?.sweeps?.length);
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
    if (isSweep)
      return conclusions.length > 0 ? <SweepChart {...subject} conclusions={conclusions} /> : null;
    if (transient)
      return isWelch ? (
        <WelchChart {...subject} transient={transient} />
      ) : (
        <TransientChart {...subject} transient={transient} />
      );
    return (
      <ConvergenceChart
        {...subject}
        history={history}
        xLabel={settings && isReplicated(settings) ? "Replications" : "Model time"}
      />
    );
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
          <IconButton
            label="Save the chart as an image"
            icon={ImageDown}
            onClick={() => root.current && exportChart(root.current, titles[tab])}
          />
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
