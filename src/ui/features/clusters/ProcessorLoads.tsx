import { type ReactElement, useEffect, useState } from "react";
import type { PartitionForecast } from "../../../experiment/plan/assess-partition.ts";
import { PROTOCOL_LABELS } from "../../../parallel/labels.ts";
import { documentJson, useDocument } from "../../shared/state/document.ts";
import { ProcessorLabel, processorCssColour } from "../../shared/widgets/ProcessorLabel.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { useWorkerRequest, type WorkerRequest } from "../../shared/workers/useWorkerRequest.ts";
import type { RegionsApi } from "./regions.worker.ts";
import { startRegionsWorker } from "./regionsWorker.ts";

/** A pilot run is not worth starting between two quick lassos. */
const PAUSE_MS = 300;

function verdictOf({ workers, speedUp, protocol }: PartitionForecast): string {
  const cores = navigator.hardwareConcurrency || 1;
  const prediction = `Predicted speed-up on ${workers.length} cores: ${speedUp.toPrecision(2)}x, with ${PROTOCOL_LABELS[protocol]}.`;
  if (speedUp < 1) return `${prediction} One worker will be faster.`;
  return cores < workers.length ? `${prediction} This machine has ${cores}.` : prediction;
}

/** How the load of the net falls on its processors, and what splitting it so would gain. */
export function ProcessorLoads(): ReactElement {
  const revision = useDocument((state) => state.revision);
  const [request, setRequest] = useState<WorkerRequest<RegionsApi, PartitionForecast>>();
  const [askedAt, setAskedAt] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => {
      const ask: typeof request = (regions) => regions.assess(documentJson());
      setRequest(() => ask);
      setAskedAt(revision);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [revision]);
  const { value, failure, isCurrent } = useWorkerRequest(startRegionsWorker, request);
  const isFresh = isCurrent && askedAt === revision;
  const most = Math.max(...(value?.workers ?? []).map(({ load }) => load));
  let verdict = "Making a short pilot run…";
  if (isFresh) verdict = value ? verdictOf(value) : `The net cannot run yet. ${failure}`;
  return (
    <Section title="Load">
      {value && (
        <ul className={isFresh ? "loads" : "loads outdated"} aria-label="Load of the processors">
          {value.workers.map(({ processors, load }) => (
            <li key={processors[0]}>
              <ProcessorLabel numbers={processors} />
              <i
                style={{
                  width: `${(100 * load) / most}%`,
                  background: processorCssColour(processors[0]),
                }}
              />
              <span>{Math.round(100 * load)}%</span>
            </li>
          ))}
        </ul>
      )}
      <p className="remark" role="status" aria-label="Prediction">
        {verdict}
      </p>
    </Section>
  );
}
