import { MoveHorizontal } from "lucide-react";
import { type ReactElement, useRef } from "react";
import { isLoneNumber } from "../../../expression/number.ts";
import type { Parameter } from "../../../model/types.ts";
import {
  currentDraft,
  edit,
  type HistoryStep,
  mergeStepsSince,
  useDocument,
} from "../../shared/state/document.ts";
import { followEdits } from "../run/backgroundRuns.ts";

const PIXELS_PER_STEP = 6;

/** 1 for a value that is written whole, and else between a tenth and a hundredth of it. */
function stepOf(source: string): number {
  return /^-?\d+$/.test(source)
    ? 1
    : 10 ** (Math.floor(Math.log10(Math.abs(Number(source)) || 1)) - 1);
}

/** A value never changes its sign, since few would make sense then. One that is not whole stays written so. */
function stepped(source: string, steps: number): string {
  const [value, step] = [Number(source), stepOf(source)];
  const moved = value + steps * step;
  const kept = Number(
    (value > 0
      ? Math.max(Math.min(step, value), moved)
      : value === 0
        ? Math.max(0, moved)
        : moved
    ).toPrecision(10),
  );
  return step !== 1 && Number.isInteger(kept) ? kept.toFixed(1) : String(kept);
}

/** A handle that changes a parameter by dragging or by the arrow keys. Results that are showing follow. */
export function ParameterScrubber({
  parameter,
}: {
  readonly parameter: Parameter;
}): ReactElement | null {
  const drag = useRef<{ x: number; source: string; last: HistoryStep | undefined }>(undefined);
  const { id, name, value } = parameter;
  if (!isLoneNumber(value)) return null;
  const change = (next: string): void => {
    const latest = currentDraft().find("parameter", id);
    if (!latest || Number(latest.value) === Number(next)) return;
    edit(`Change ${name}`, { put: [{ ...latest, value: next }] });
    void followEdits();
  };
  return (
    <span
      className="scrubber"
      role="slider"
      tabIndex={0}
      title="Drag sideways to change it"
      aria-label={`Scrub ${name}`}
      aria-valuenow={Number(value)}
      aria-valuemin={Math.min(0, 2 * Number(value))}
      aria-valuemax={Math.max(1, 2 * Number(value))}
      onPointerDown={({ currentTarget, pointerId, clientX }) => {
        currentTarget.setPointerCapture(pointerId);
        drag.current = { x: clientX, source: value, last: useDocument.getState().undoSteps.at(-1) };
      }}
      onPointerMove={({ clientX }) =>
        drag.current &&
        change(
          stepped(drag.current.source, Math.round((clientX - drag.current.x) / PIXELS_PER_STEP)),
        )
      }
      onLostPointerCapture={() => {
        if (drag.current) mergeStepsSince(drag.current.last);
        drag.current = undefined;
      }}
      onKeyDown={(event) => {
        const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
        if (!steps) return;
        event.preventDefault();
        change(stepped(value, steps));
      }}
    >
      <MoveHorizontal aria-hidden />
    </span>
  );
}
