import { type ReactElement, useEffect, useRef } from "react";
import { themeColour, useTheme } from "../../shared/state/theme.ts";
import { ProcessorLabel } from "../../shared/widgets/ProcessorLabel.tsx";
import { type RunState, TIMELINE_LENGTH, useRun } from "../run/store.ts";
import { ACTIVITIES } from "./activities.ts";
import "./live.css";

/** In pixels, as in live.css. A frame is one column of the canvas, which is stretched to fit. */
const LANE = { pitch: 26, height: 20, rollbacks: 4 };

/** `colours` are those of the activities, and then that of rollbacks. */
function paintLanes(
  context: CanvasRenderingContext2D,
  timeline: RunState["timeline"],
  colours: readonly string[],
): void {
  context.clearRect(0, 0, TIMELINE_LENGTH, context.canvas.height);
  timeline.forEach((activities, at) => {
    const x = TIMELINE_LENGTH - timeline.length + at;
    activities.forEach((spent, worker) => {
      const all = spent.working + spent.messaging + spent.waiting;
      const bottom = (worker + 1) * LANE.pitch - 1;
      let [share, y] = [0, bottom];
      for (const [index, { of }] of all > 0 ? ACTIVITIES.entries() : []) {
        share += of(spent) / all;
        const top = bottom - Math.round(share * LANE.height);
        context.fillStyle = colours[index];
        if (top < y) context.fillRect(x, top, 1, y - top);
        y = top;
      }
      if (spent.rollbacks === 0) return;
      context.fillStyle = colours[ACTIVITIES.length];
      context.fillRect(x, bottom - LANE.height - LANE.rollbacks, 1, LANE.rollbacks - 1);
    });
  });
}

export function ActivityLegend({ rollbacks }: { readonly rollbacks?: boolean }): ReactElement {
  const rollback = { name: "rollbacks", meaning: "It has rolled back", colour: "--danger" };
  return (
    <span className="activity-legend">
      {[...ACTIVITIES, ...(rollbacks ? [rollback] : [])].map(({ name, meaning, colour }) => (
        <span key={name} title={meaning}>
          <i style={{ background: `var(${colour})` }} />
          {name}
        </span>
      ))}
    </span>
  );
}

/** A lane per worker, in which what it has spent its time on scrolls by. */
export function WorkerTimeline({
  processors,
}: {
  readonly processors: readonly (readonly number[])[];
}): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme((state) => state.theme);
  const hasRollbacks = useRun(({ history }) => (history.at(-1)?.run.rollbacks ?? 0) > 0);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the colours are the theme's
  useEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    const colours = [...ACTIVITIES.map(({ colour }) => colour), "--danger"].map(themeColour);
    paintLanes(context, useRun.getState().timeline, colours);
    return useRun.subscribe(({ timeline }, before) => {
      if (timeline !== before.timeline) paintLanes(context, timeline, colours);
    });
  }, [theme, processors]);
  return (
    <figure className="worker-timeline" aria-label="Timeline of the workers">
      <div>
        {processors.map((numbers) => (
          <ProcessorLabel key={numbers[0]} numbers={numbers} />
        ))}
      </div>
      <canvas
        ref={canvas}
        width={TIMELINE_LENGTH}
        height={processors.length * LANE.pitch}
        style={{ height: processors.length * LANE.pitch }}
      />
      <figcaption>
        <ActivityLegend rollbacks={hasRollbacks} />
      </figcaption>
    </figure>
  );
}
