import { ChartSpline } from "lucide-react";
import type { ReactElement } from "react";
import { jumpTo } from "../problems/jump.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { useHeatOverlay } from "../results/heat.ts";
import { ResultsView } from "../results/ResultsView.tsx";
import { Empty } from "../widgets/Section.tsx";
import { useRunOnCanvas } from "./live.ts";
import { useProspectsUpToDate } from "./prospects.ts";
import { RunStatus } from "./RunStatus.tsx";
import { useRun } from "./store.ts";
import "./run.css";

export function RunDrawer(): ReactElement {
  const status = useRun((state) => state.status);
  const number = useRun((state) => state.number);
  const rows = useRun((state) => state.outline?.rows);
  const problems = useRun((state) => state.problems);
  if (status === "idle") {
    return (
      <Empty icon={ChartSpline}>
        Press Run. It finds the warm-up and goes on until the results are precise.
      </Empty>
    );
  }
  if (status === "failed") {
    return (
      <div className="stack padded" role="alert">
        <strong>The simulation {rows ? "could not go on" : "could not start"}.</strong>
        <ProblemList problems={problems} onPick={jumpTo} />
      </div>
    );
  }
  if (rows) return <ResultsView key={number} status={<RunStatus />} />;
  return (
    <div className="padded">
      <RunStatus />
    </div>
  );
}

/** Mounted for as long as Run mode is shown, whether or not its drawer is open. */
export function RunOverlay(): null {
  useRunOnCanvas();
  useHeatOverlay();
  useProspectsUpToDate();
  return null;
}
