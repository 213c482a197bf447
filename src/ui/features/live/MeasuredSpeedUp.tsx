import { proxy } from "comlink";
import { Gauge } from "lucide-react";
import type { ReactElement } from "react";
import { create } from "zustand";
import type { Candidate, ProtocolTiming } from "../../../experiment/compare-protocols.ts";
import { changesBehaviourOrLps } from "../../../model/behaviour.ts";
import { messageOf } from "../../../model/problem.ts";
import { PROTOCOLS } from "../../../model/types.ts";
import { documentJson, onDocumentEvent } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { newCoordinator, pauseRun, resumeRun } from "../run/actions.ts";
import { useRun } from "../run/store.ts";

/** Enough that starting the workers does not count for much. A slow run is stopped before that. */
const EVENTS = 20_000_000;

/** By workers and protocol, for the net as it is. */
const useSpeedUps = create<Readonly<Record<string, number | string | null>>>(() => ({}));

/** A run that is under way is paused meanwhile, since it would take the cores. */
async function measure(key: string, candidate: Candidate): Promise<void> {
  const { status, number } = useRun.getState();
  if (status === "running") pauseRun();
  useSpeedUps.setState({ [key]: null });
  const client = newCoordinator();
  const timings: ProtocolTiming[] = [];
  const report = proxy((timing: ProtocolTiming) => void timings.push(timing));
  const outcome = await client
    .call((coordinator) => coordinator.compare(documentJson(), [candidate], report, EVENTS))
    .then(() => ("refusal" in timings[1] ? timings[1].refusal : timings[1].speedUp), messageOf);
  client.stop();
  if (useSpeedUps.getState()[key] === null) useSpeedUps.setState({ [key]: outcome });
  const now = useRun.getState();
  if (status === "running" && now.number === number && now.status === "paused") resumeRun();
}

/** How much faster than on one worker the net runs as it is split now, on this machine. */
export function MeasuredSpeedUp(run: {
  readonly workers: number;
  readonly protocol: string;
}): ReactElement {
  const { workers } = run;
  const protocol = PROTOCOLS.find((each) => each === run.protocol) ?? "auto";
  const key = `${workers} ${protocol}`;
  const found = useSpeedUps((all) => all[key]);
  return (
    <div className="speed-up">
      <output aria-label="Speed-up">
        {typeof found === "number" ? (
          <>
            <strong>{found.toFixed(2)}x</strong> as fast as on one worker
          </>
        ) : found === null ? (
          <>
            Measuring… <progress aria-label="Measuring" />
          </>
        ) : (
          (found ?? "Speed-up over one worker")
        )}
      </output>
      <Button
        icon={Gauge}
        disabled={found === null}
        onClick={() => measure(key, { workers, protocol })}
      >
        Measure
      </Button>
    </div>
  );
}

onDocumentEvent((event) => {
  const isOutdated = event.kind === "opened" || changesBehaviourOrLps(event.change, event.inverse);
  if (isOutdated) useSpeedUps.setState({}, true);
});
