import { Sparkles, X } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { MAX_WORKERS } from "../../experiment/settings.ts";
import { reclustered } from "../../model/edits/clusters.ts";
import { messageOf } from "../../model/problem.ts";
import { PROTOCOL_LABELS } from "../../parallel/labels.ts";
import { currentDraft, documentJson, edit, useDocument } from "../state/document.ts";
import type { WorkerLink } from "../state/worker.ts";
import { Button } from "../widgets/Button.tsx";
import { Section } from "../widgets/Section.tsx";
import { NumberField } from "../widgets/TextField.tsx";
import { counted } from "../widgets/wording.ts";
import type { RegionsApi } from "./regions.worker.ts";
import { newRegionsWorker } from "./state.ts";

export function AutoCluster(): ReactElement {
  const revision = useDocument((state) => state.revision);
  const [processors, setProcessors] = useState(
    Math.max(2, Math.min(8, navigator.hardwareConcurrency || 2)),
  );
  const [link, setLink] = useState<WorkerLink<RegionsApi>>();
  const [verdict, setVerdict] = useState<{ revision: number; text: string }>();
  useEffect(() => () => link?.stop(), [link]);
  const cluster = async (): Promise<void> => {
    const own = newRegionsWorker();
    setLink(own);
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
    setVerdict({ revision: useDocument.getState().revision, text });
    setLink(undefined);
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
        <Button icon={link ? X : Sparkles} onClick={link ? () => link.stop() : cluster}>
          {link ? "Cancel" : "Cluster"}
        </Button>
      </div>
      {link && <progress aria-label="Clustering" />}
      <p className="remark" role="status">
        {verdict?.revision === revision ? verdict.text : "It replaces all LPs but the pinned ones."}
      </p>
    </Section>
  );
}
