import type { ReactElement } from "react";
import { describeDeadlock } from "../../experiment/describe.ts";
import { formatNumber } from "../../stats/format.ts";
import { isUnderWay, type RunState, useRun } from "./store.ts";

function timeText(time: number): string {
  return time >= 1e4 && time < 1e12 ? Math.round(time).toLocaleString("en") : formatNumber(time);
}

function headline({ status, outline, frame, results }: RunState): string {
  const time = frame?.time ?? 0;
  if (status === "paused") return "Paused";
  if (status === "failed") return "Failed";
  if (!outline) return "Preparing";
  if (!results) return time < outline.warmup ? "Warming up" : "Simulating";
  if (results.deadlock) return "Deadlock";
  return results.run.ended === "stopped" ? "Stopped" : "Finished";
}

/** How far the run has come, or how it ended. */
export function RunStatus(): ReactElement {
  const state = useRun();
  const { status, outline, frame, results, stale } = state;
  const time = frame?.time ?? 0;
  const detail = results?.deadlock
    ? describeDeadlock(results.deadlock)
    : outline &&
      `Time ${timeText(time)} of ${timeText(outline.until)}, warm-up ${timeText(outline.warmup)}`;
  return (
    <div className="run-status">
      <strong
        role="status"
        aria-label="State of the experiment"
        className={results?.deadlock && "warning"}
      >
        {headline(state)}
      </strong>
      {isUnderWay(status) && (
        <progress aria-label="Progress" max={1} value={outline && time / outline.until} />
      )}
      {stale && <span className="tag">The net has changed since</span>}
      <span className="remark">{detail}</span>
    </div>
  );
}
