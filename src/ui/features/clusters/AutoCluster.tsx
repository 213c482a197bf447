import { Sparkles, X } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { MAX_WORKERS } from "../../../experiment/settings/settings.ts";
import { reclustered } from "../../../model/edits/clusters.ts";
import { messageOf } from "../../../model/problem.ts";
import { PROTOCOL_LABELS } from "../../../parallel/labels.ts";
import { currentDraft, documentJson, edit, useDocument } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import { NumberField } from "../../shared/widgets/TextField.tsx";
import type { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { RegionsApi } from "./regions.worker.ts";
import { newRegionsWorker } from "./state.ts";

export function AutoCluster(): ReactElement {
  const revision = useDocument((state) => state.revision);
  const [processors, setProcessors] = useState(
    Math.max(2, Math.min(8, navigator.hardwareConcurrency || 2)),
  );
  const [client, setClient] = useState<WorkerClient<RegionsApi>>();
  const [outcome, setOutcome] = useState<{ revision: number; text: string }>();
  useEffect(() => () => client?.stop(), [client]);
  const cluster = async (): Promise<void> => {
    const own = newRegionsWorker();
    setClient(own);
    let text: string;
    try {
      const { lps, speedUp, protocol } = await own.call((regions) =>
        regions.cluster(documentJson(), processors),
      );
      if (useDocument.getState().revision !== revision)
        throw new Error("The net was changed meanwhile.");
      edit("Cluster automatically", reclustered(currentDraft(), lps));
      const advice = speedUp < 1 ? " One worker will be faster." : "";
      text = `Made ${counted(lps.length, "LP")}. Predicted speed-up on ${processors} cores: ${speedUp.toPrecision(2)}x, with ${PROTOCOL_LABELS[protocol]}.${advice}`;
    } catch (error) {
      text = `The net was not clustered. ${messageOf(error)}`;
    }
    setOutcome({ revision: useDocument.getState().revision, text });
    setClient(undefined);
  };
  return (
    <Section title="Automatic clustering">
      <div className="row">
        <NumberField
          label="Processors"
          value={processors}
          integer
          min={2}
          max={MAX_WORKERS}
          onCommit={(value) => setProcessors(value ?? 2)}
        />
        <Button icon={client ? X : Sparkles} onClick={client ? () => client.stop() : cluster}>
          {client ? "Cancel" : "Cluster"}
        </Button>
      </div>
      {client && <progress aria-label="Clustering" />}
      <p className="remark" role="status">
        {outcome?.revision === revision ? outcome.text : "It replaces all LPs but the pinned ones."}
      </p>
    </Section>
  );
}
