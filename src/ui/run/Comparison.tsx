import { proxy } from "comlink";
import { ChartLine, Scale } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import type { Contender, Heat } from "../../experiment/compare.ts";
import { MAX_WORKERS } from "../../experiment/settings.ts";
import { messageOf } from "../../model/problem.ts";
import { PROTOCOLS } from "../../model/types.ts";
import { PROTOCOL_LABELS } from "../../parallel/labels.ts";
import { Plot } from "../results/Plot.tsx";
import { documentJson } from "../state/document.ts";
import { Button } from "../widgets/Button.tsx";
import { Dialog } from "../widgets/Dialog.tsx";
import { Section } from "../widgets/Section.tsx";
import { counted } from "../widgets/wording.ts";
import { newCoordinator } from "./actions.ts";
import { useExperiment } from "./experiment.ts";
import { overheadText } from "./overhead.ts";
import { isUnderWay, useRun } from "./store.ts";
import { ShareBar, ShareKey } from "./WorkerShares.tsx";

interface Contest {
  readonly title: string;
  readonly by: "protocol" | "workers";
  readonly contenders: readonly Contender[];
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Measures the present net on this machine, in other ways than the one that is set. */
export function SpeedSection(): ReactElement {
  const {
    protocol = "auto",
    workers = Math.max(2, Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2)),
  } = useExperiment();
  const isBusy = useRun(({ status }) => isUnderWay(status));
  const [contest, setContest] = useState<Contest>();
  const most = Math.max(2, workers);
  const byWorkers = (): void =>
    setContest({
      title: `Speed-up on 1 to ${most} workers`,
      by: "workers",
      contenders: Array.from({ length: most - 1 }, (_, at) => ({
        protocol: protocol === "serial" ? "auto" : protocol,
        workers: at + 2,
      })),
    });
  const byProtocol = (): void =>
    setContest({
      title: `The protocols on ${most} workers`,
      by: "protocol",
      contenders: PROTOCOLS.flatMap((each) =>
        each === "auto" || each === "serial" ? [] : { protocol: each, workers: most },
      ),
    });
  return (
    <Section title="Speed" folded>
      <p className="remark">Short runs of this net, one after the other, against the serial run.</p>
      <div className="row">
        <Button icon={ChartLine} disabled={isBusy} onClick={byWorkers}>
          Speed-up
        </Button>
        <Button icon={Scale} disabled={isBusy} onClick={byProtocol}>
          Compare protocols
        </Button>
      </div>
      {contest && <Comparison contest={contest} onClose={() => setContest(undefined)} />}
    </Section>
  );
}

function Comparison({
  contest,
  onClose,
}: {
  readonly contest: Contest;
  onClose(): void;
}): ReactElement {
  const [heats, setHeats] = useState<readonly Heat[]>([]);
  const [failure, setFailure] = useState<string>();
  const { title, by, contenders } = contest;
  useEffect(() => {
    const link = newCoordinator();
    const tell = proxy((heat: Heat) => setHeats((before) => [...before, heat]));
    link
      .call((coordinator) => coordinator.compare(documentJson(), contenders, tell))
      .catch((error) => setFailure(messageOf(error)));
    return () => link.stop();
  }, [contenders]);
  const top = Math.max(1, ...heats.map((heat) => ("run" in heat ? heat.speedUp : 0)));
  const measured = heats.map((heat) =>
    "run" in heat ? { mean: heat.speedUp, halfWidth: null } : null,
  );
  return (
    <Dialog title={title} width={820} onClose={onClose}>
      {by === "workers" && heats.length > 1 && (
        <div className="speed-plot">
          <Plot
            x={heats.map(({ workers }) => workers)}
            curves={[
              { label: "Measured", values: measured },
              {
                label: "Ideal",
                values: heats.map(({ workers }) => ({ mean: workers, halfWidth: null })),
              },
            ]}
            xLabel="Workers"
            label="Speed-up against workers"
            look="points"
          />
        </div>
      )}
      <table className="heats" aria-label="Comparison">
        <thead>
          <tr>
            <th scope="col">{by === "workers" ? "Workers" : "Protocol"}</th>
            <th scope="col" colSpan={2}>
              Speed-up
            </th>
            <th scope="col">Events/s</th>
            <th scope="col">
              <ShareKey />
            </th>
            <th scope="col">It took</th>
          </tr>
        </thead>
        <tbody>
          {heats.map((heat, at) => (
            <tr key={at}>
              <th scope="row">
                {by === "workers"
                  ? counted(heat.workers, "worker")
                  : PROTOCOL_LABELS[heat.protocol]}
              </th>
              {"refusal" in heat ? (
                <td colSpan={5} className="remark">
                  {heat.refusal}
                </td>
              ) : (
                <>
                  <td>{heat.speedUp.toFixed(heat.speedUp < 0.1 ? 3 : 2)}x</td>
                  <td className="speed-bar">
                    <i style={{ width: `${(100 * heat.speedUp) / top}%` }} />
                  </td>
                  <td>{compact.format(heat.eventsPerSecond)}</td>
                  <td>
                    <ShareBar shares={heat.run.shares} />
                  </td>
                  <td className="remark">
                    {[
                      heat.workers > heat.run.workers && "One worker, as a split would not pay",
                      overheadText(heat.run),
                      at > 0 &&
                        heat.sameBits !== undefined &&
                        (heat.sameBits ? "same bits" : "OTHER BITS"),
                    ]
                      .filter(Boolean)
                      .join("; ")}
                  </td>
                </>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {failure && (
        <p className="remark error" role="alert">
          {failure}
        </p>
      )}
      {!failure && heats.length <= contenders.length && (
        <progress
          aria-label="Progress of the comparison"
          max={contenders.length + 1}
          value={heats.length}
        />
      )}
    </Dialog>
  );
}
