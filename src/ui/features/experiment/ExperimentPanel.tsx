import type { ReactElement } from "react";
import { protocolText } from "../../../experiment/results/describe.ts";
import { timedEvents } from "../../../experiment/results/results.ts";
import { formatNumber } from "../../../stats/format.ts";
import { useDraft } from "../../shared/state/document.ts";
import { counted } from "../../shared/widgets/format.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import { MeasuredSpeedUp } from "../live/MeasuredSpeedUp.tsx";
import { WorkerTimeline } from "../live/WorkerTimeline.tsx";
import { ProbesForm } from "../probes/ProbesForm.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { useRun } from "../run/store.ts";
import { MeasuresForm } from "./MeasuresForm.tsx";
import { overheadText } from "./overheadText.ts";
import { RunSummary } from "./RunSummary.tsx";
import { SettingsForm } from "./SettingsForm.tsx";
import { SpeedSection } from "./SpeedComparison.tsx";
import { WaitingFor } from "./WaitingFor.tsx";
import { WorkerTimeShares } from "./WorkerTimeShares.tsx";

export function ExperimentPanel(): ReactElement {
  // Whoever has put LPs on processors wants to see those work. For everyone else the workers come last.
  const isSplitRun = useDraft().all("lp").length > 1;
  return (
    <>
      <WaitingFor />
      <RunSummary />
      {isSplitRun && <Performance />}
      <MeasuresForm />
      <ProbesForm />
      <SettingsForm />
      {!isSplitRun && <Performance />}
      <SpeedSection />
    </>
  );
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

function Performance(): ReactElement | null {
  const outline = useRun((state) => state.outline);
  const run = useRun((state) => state.history.at(-1)?.run);
  if (!outline || !run) return null;
  const events = timedEvents(run);
  // Several split runs side by side have more workers than any of them has processors.
  const isSplit = run.workers > 1 && outline.processors.length === run.workers;
  return (
    <Section
      title="Performance"
      summary={`${counted(run.workers, "worker")}, ${protocolText(run)}`}
    >
      <dl className="figures">
        <div>
          <dt>Events</dt>
          <dd>{compact.format(run.firings + run.completions)}</dd>
        </div>
        <div>
          <dt>Events per second</dt>
          <dd title={String(Math.round(events / run.seconds))}>
            {compact.format(events / run.seconds)}
          </dd>
        </div>
        <div>
          <dt>Seconds</dt>
          <dd>{formatNumber(run.seconds, 2)}</dd>
        </div>
      </dl>
      {isSplit && <WorkerTimeline processors={outline.processors} />}
      {isSplit && <MeasuredSpeedUp workers={run.workers} protocol={run.protocol} />}
      <WorkerTimeShares shares={run.shares} processors={isSplit ? outline.processors : undefined} />
      {overheadText(run) && (
        <p className="remark">
          {overheadText(run)}.
          {run.windows > 0 &&
            ` A window has ${formatNumber(events / run.windows, 2)} events on average.`}
        </p>
      )}
      {outline.notes.map((note) => (
        <p key={note} className="remark">
          {note}
        </p>
      ))}
      {outline.warnings.length > 0 && <ProblemList problems={outline.warnings} onPick={jumpTo} />}
    </Section>
  );
}
