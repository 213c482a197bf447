import { ScanSearch } from "lucide-react";
import type { ReactElement } from "react";
import { useShallow } from "zustand/react/shallow";
import { describeDeadlock, timeText } from "../../../experiment/results/describe.ts";
import { timedEvents } from "../../../experiment/results/results.ts";
import { isReplicated } from "../../../experiment/settings/settings.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { inspectRun } from "../play/startFrom.ts";
import { isUnderWay, type RunState, useRun } from "../run/store.ts";

type ShownState = Omit<RunState, "frame" | "timeline">;

function headline({ status, outline, clock, results }: ShownState): string {
  if (status === "paused") return "Paused";
  if (!outline) return "Preparing";
  if (!results) return (clock ?? 0) < Number(outline.settings.warmup) ? "Warming up" : "Simulating";
  if (results.deadlock) return "Deadlock";
  if (results.run.ended === "stopped") return "Stopped";
  return results.places.some(({ unsteady }) => unsteady) ? "No steady state" : "Finished";
}

function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${Math.round(seconds / 3600)} h`
    : counted(Math.round(seconds / 86_400), "day");
}

function detailOf({
  outline,
  clock,
  results,
  history,
  conclusions,
  status,
  pace,
}: ShownState): string {
  const update = history.at(-1);
  if (!outline || !update) return "";
  if (results?.deadlock) return describeDeadlock(results.deadlock);
  let done = `Time ${timeText(results ? update.position : (clock ?? update.position))}`;
  if (isReplicated(outline.settings)) done = counted(update.position, "replication");
  if (outline.settings.sweeps?.length)
    done = `${conclusions.length} of ${counted(outline.points, "point")}`;
  const { run, progress } = update;
  const eventsLeft = ((run.firings + run.completions) * (1 - progress)) / progress;
  const left = (eventsLeft * run.seconds) / timedEvents(run);
  return status === "running" && pace === Infinity && run.seconds > 1.5 && Number.isFinite(left)
    ? `${done}, about ${durationText(left)} left`
    : done;
}

/** How far the run has come, or how it ended. */
export function RunStatus(): ReactElement {
  const state = useRun(useShallow(({ frame: _frame, timeline: _timeline, ...shown }) => shown));
  const title = headline(state);
  const { pausedRun, results, isWelch } = state;
  const notes =
    results && !isWelch
      ? (results.sweep ?? [results]).flatMap((each) => each.notes ?? []).length
      : 0;
  return (
    <div className="run-status">
      <strong
        role="status"
        aria-label="State of the experiment"
        className={/Deadlock|steady/.test(title) ? "warning" : undefined}
      >
        {title}
      </strong>
      {isUnderWay(state.status) && (
        <progress aria-label="Progress" max={1} value={state.history.at(-1)?.progress} />
      )}
      {state.status === "paused" && pausedRun && !state.stale && (
        <Button
          icon={ScanSearch}
          title="Look at this moment in the token game"
          onClick={() => inspectRun(pausedRun)}
        >
          Inspect
        </Button>
      )}
      {notes > 0 && (
        <button
          type="button"
          className="tag"
          title="Why some results cannot be trusted"
          onClick={() => showPanel("experiment")}
        >
          {counted(notes, "note")}
        </button>
      )}
      {state.stale && <span className="tag">Stale: the net has changed</span>}
      <span className="remark">{detailOf(state)}</span>
    </div>
  );
}
