import type { ReactElement } from "react";
import { withTiming } from "../../../model/untimed.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { playUntimed } from "../play/startFrom.ts";
import { startRun } from "../run/actions.ts";

function addTimingAndRun(): void {
  edit("Give every transition a delay", withTiming(currentDraft().all("transition")));
  void startRun();
}

/** In place of the results of a net whose transitions are all immediate. */
export function NoTiming(): ReactElement {
  return (
    <div className="stack padded no-timing" role="alert">
      <strong>This net has no timing, so there is nothing to simulate yet.</strong>
      <p className="remark">
        Each transition can get an exponential delay, with its weight as its rate. Priorities then
        no longer apply, and Undo brings them back.
      </p>
      <div>
        <Button variant="primary" onClick={addTimingAndRun}>
          Add timing and run
        </Button>
        <Button onClick={playUntimed}>Play it untimed</Button>
      </div>
    </div>
  );
}
