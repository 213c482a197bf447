import { ChartSpline } from "lucide-react";
import type { ReactElement } from "react";
import { useExperiment } from "../../shared/state/experimentSettings.ts";
import { useDrawerNeeds } from "../../shared/state/layout.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { EmptyState } from "../../shared/widgets/Section.tsx";
import { SelectionBar } from "../editing/SelectionBar.tsx";
import { LiveControls } from "../live/LiveControls.tsx";
import { useRunOnCanvas } from "../live/useRunOnCanvas.ts";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { useHeatOverlay } from "../results/heatMap.ts";
import { ResultsView } from "../results/ResultsView.tsx";
import { slowRunCommand } from "../run/commands.ts";
import { usePreflightUpToDate } from "../run/preflight.ts";
import { useRun } from "../run/store.ts";
import { NoTiming } from "./NoTiming.tsx";
import { RunStatus } from "./RunStatus.tsx";
import "./experiment.css";

export function RunDrawer(): ReactElement {
  const status = useRun((state) => state.status);
  const series = useRun((state) => state.series);
  const rows = useRun((state) => state.outline?.rows);
  const problems = useRun((state) => state.problems);
  const { until } = useExperiment();
  if (status === "idle") {
    return (
      <EmptyState icon={ChartSpline}>
        <SmallDrawer />
        <p>
          {until === undefined
            ? "Press Run. It finds the warm-up and goes on until the results are precise."
            : "Press Run. The results appear here while it goes on."}
        </p>
        <Button variant="quiet" icon={slowRunCommand.icon} onClick={() => slowRunCommand.run()}>
          {slowRunCommand.label}
        </Button>
      </EmptyState>
    );
  }
  if (status === "failed" && problems[0]?.isTimeless && !problems[0].element) return <NoTiming />;
  if (status === "failed") {
    return (
      <div className="stack padded" role="alert">
        <strong>The simulation {rows ? "could not go on" : "could not start"}.</strong>
        <ProblemList problems={problems} onPick={jumpTo} />
      </div>
    );
  }
  if (rows) return <ResultsView key={series} status={<RunStatus />} />;
  return (
    <div className="padded">
      <RunStatus />
    </div>
  );
}

function SmallDrawer(): null {
  useDrawerNeeds(140);
  return null;
}

export function RunCallouts(): ReactElement {
  return (
    <>
      <SelectionBar />
      <LiveControls />
    </>
  );
}

/** Mounted for as long as Run mode is shown, whether or not its drawer is open. */
export function RunOverlay(): null {
  useRunOnCanvas();
  useHeatOverlay();
  usePreflightUpToDate();
  return null;
}
