import { proxy } from "comlink";
import { ChartLine, Scale } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import type { Candidate, ProtocolTiming } from "../../../experiment/compare-protocols.ts";
import { MAX_WORKERS } from "../../../experiment/settings/settings.ts";
import { messageOf } from "../../../model/problem.ts";
import { PROTOCOLS } from "../../../model/types.ts";
import { PROTOCOL_LABELS } from "../../../parallel/labels.ts";
import { documentJson } from "../../shared/state/document.ts";
import { useExperiment } from "../../shared/state/experimentSettings.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import { ActivityLegend } from "../live/WorkerTimeline.tsx";
import { Plot } from "../results/Plot.tsx";
import { newCoordinator } from "../run/actions.ts";
import { isUnderWay, useRun } from "../run/store.ts";
import { overheadText } from "./overheadText.ts";
import { ShareBar } from "./WorkerTimeShares.tsx";

interface ComparisonPlan {
  readonly title: string;
  readonly by: "protocol" | "workers";
  readonly candidates: readonly Candidate[];
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Measures the present net on this machine, in other ways than the one that is set. */
export function SpeedSection(): ReactElement {
  const {
    protocol = "auto",
    workers = Math.max(2, Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2)),
  } = useExperiment();
  const isBusy = useRun(({ status }) => isUnderWay(status));
  const [plan, setPlan] = useState<ComparisonPlan>();
  const most = Math.max(2, workers);
  const byWorkers = (): void =>
    setPlan({
      title: `Speed-up on 1 to ${most} workers`,
      by: "workers",
      candidates: Array.from({ length: most - 1 }, (_, at) => ({
        protocol: protocol === "serial" ? "auto" : protocol,
        workers: at + 2,
      })),
    });
  const byProtocol = (): void =>
    setPlan({
      title: `The protocols on ${most} workers`,
      by: "protocol",
      candidates: PROTOCOLS.flatMap((each) =>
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
      {plan && <ComparisonDialog plan={plan} onClose={() => setPlan(undefined)} />}
    </Section>
  );
}

function ComparisonDialog({
  plan,
  onClose,
}: {
  readonly plan: ComparisonPlan;
  onClose(): void;
}): ReactElement {
  const [measurements, setMeasurements] = useState<readonly ProtocolTiming[]>([]);
  const [failure, setFailure] = useState<string>();
  const { title, by, candidates } = plan;
  useEffect(() => {
    const client = newCoordinator();
    const report = proxy((measurement: ProtocolTiming) =>
      setMeasurements((before) => [...before, measurement]),
    );
    client
      .call((coordinator) => coordinator.compare(documentJson(), candidates, report))
      .catch((error) => setFailure(messageOf(error)));
    return () => client.stop();
  }, [candidates]);
  const top = Math.max(
    1,
    ...measurements.map((measurement) => ("run" in measurement ? measurement.speedUp : 0)),
  );
  const measured = measurements.map((measurement) =>
    "run" in measurement ? { mean: measurement.speedUp, halfWidth: null } : null,
  );
  return (
    <Dialog title={title} width={820} onClose={onClose}>
      {by === "workers" && measurements.length > 1 && (
        <div className="speed-plot">
          <Plot
            x={measurements.map(({ workers }) => workers)}
            curves={[
              { label: "Measured", values: measured },
              {
                label: "Ideal",
                values: measurements.map(({ workers }) => ({ mean: workers, halfWidth: null })),
              },
            ]}
            xLabel="Workers"
            label="Speed-up against workers"
            look="points"
          />
        </div>
      )}
      <table className="timings" aria-label="Comparison">
        <thead>
          <tr>
            <th scope="col">{by === "workers" ? "Workers" : "Protocol"}</th>
            <th scope="col" colSpan={2}>
              Speed-up
            </th>
            <th scope="col">Events/s</th>
            <th scope="col">
              <ActivityLegend />
            </th>
            <th scope="col">It took</th>
          </tr>
        </thead>
        <tbody>
          {measurements.map((measurement, at) => (
            <tr key={at}>
              <th scope="row">
                {by === "workers"
                  ? counted(measurement.workers, "worker")
                  : PROTOCOL_LABELS[measurement.protocol]}
              </th>
              {"refusal" in measurement ? (
                <td colSpan={5} className="remark">
                  {measurement.refusal}
                </td>
              ) : (
                <>
                  <td>{measurement.speedUp.toFixed(measurement.speedUp < 0.1 ? 3 : 2)}x</td>
                  <td className="speed-bar">
                    <i style={{ width: `${(100 * measurement.speedUp) / top}%` }} />
                  </td>
                  <td>{compact.format(measurement.eventsPerSecond)}</td>
                  <td>
                    <ShareBar shares={measurement.run.shares} />
                  </td>
                  <td className="remark">
                    {[
                      measurement.workers > measurement.run.workers &&
                        "One worker, as a split would not pay",
                      overheadText(measurement.run),
                      at > 0 &&
                        measurement.sameBits !== undefined &&
                        (measurement.sameBits ? "same bits" : "OTHER BITS"),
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
      {!failure && measurements.length <= candidates.length && (
        <progress
          aria-label="Progress of the comparison"
          max={candidates.length + 1}
          value={measurements.length}
        />
      )}
    </Dialog>
  );
}
