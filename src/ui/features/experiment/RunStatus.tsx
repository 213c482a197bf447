import { ScanSearch, SkipForward } from "lucide-react";
import type { ReactElement } from "react";
import { describeDeadlock, timeText } from "../../../experiment/results/describe.ts";
import { CONDITION_TARGETS, isReplicated } from "../../../experiment/settings/settings.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { inspectRun } from "../play/startFrom.ts";
import { skipResult } from "../run/actions.ts";
import { isUnderWay, type RunState, useRun } from "../run/store.ts";

const QUIET_SECONDS = 0.5;
const TARGET_LABELS = new Map<string, string>([
  [CONDITION_TARGETS.probability, "The condition's probability"],
  [CONDITION_TARGETS.meanTime, "The time to the condition"],
]);

function headline({ status, outline, frame, results }: RunState): string {
  if (status === "paused") return "Paused";
  if (!outline) return "Preparing";
  if (!results)
    return (frame?.time ?? 0) < Number(outline.settings.warmup) ? "Warming up" : "Simulating";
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

function detailOf({ outline, frame, results, history, conclusions, status }: RunState): string {
  const update = history.at(-1);
  if (!outline || !update) return "";
  if (results?.deadlock) return describeDeadlock(results.deadlock);
  let done = `Time ${timeText(results ? update.position : (frame?.time ?? update.position))}`;
  if (isReplicated(outline.settings)) done = counted(update.position, "replication");
  if (outline.settings.sweeps?.length)
    done = `${conclusions.length} of ${counted(outline.points, "point")}`;
  const left = (update.run.seconds * (1 - update.progress)) / update.progress;
  return status === "running" && Number.isFinite(left)
    ? `${done}, about ${durationText(left)} left`
    : done;
}

/** How far the run has come, or how it ended. */
export function RunStatus(): ReactElement {
  const state = useRun();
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
      <WaitingFor {...state} />
    </div>
  );
}

/** Which result holds the run up. A run that ends at once would only flash it. */
function WaitingFor({ status, history, skipped }: RunState): ReactElement | null {
  const { waitingFor, run } = history.at(-1) ?? {};
  if (!isUnderWay(status) || !waitingFor || skipped.includes(waitingFor.name)) return null;
  if (status === "running" && Number(run?.seconds) < QUIET_SECONDS) return null;
  const name = TARGET_LABELS.get(waitingFor.name) ?? waitingFor.name;
  return (
    <span className="waiting-for">
      <Button
        variant="quiet"
        icon={SkipForward}
        aria-label={`Stop waiting for ${name}`}
        title={`End the run when all results but ${name} are precise`}
        onClick={() => skipResult(waitingFor.name)}
      >
        Stop waiting
      </Button>
      <span className="remark" title={`${name} ${waitingFor.why}`}>
        <strong>{name}</strong> {waitingFor.why}
      </span>
    </span>
  );
}
