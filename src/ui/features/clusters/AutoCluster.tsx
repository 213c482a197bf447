import { Sparkles, X } from "lucide-react";
import type { ReactElement } from "react";
import { MAX_WORKERS } from "../../../experiment/settings/settings.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { NumberField } from "../../shared/widgets/TextField.tsx";
import { clusterAutomatically, useClustering } from "./autoClustering.ts";

export function AutoCluster(): ReactElement {
  const { processors, client, outcome } = useClustering();
  return (
    <Section title="Automatic clustering">
      <div className="row">
        <NumberField
          label="Processors"
          value={processors}
          integer
          min={2}
          max={MAX_WORKERS}
          onCommit={(value) => useClustering.setState({ processors: value ?? 2 })}
        />
        <Button
          icon={client ? X : Sparkles}
          onClick={client ? () => client.stop() : clusterAutomatically}
        >
          {client ? "Cancel" : "Cluster"}
        </Button>
      </div>
      {client && <progress aria-label="Clustering" />}
      <p className="remark" role="status">
        {outcome ?? "It replaces all LPs but the pinned ones."}
      </p>
    </Section>
  );
}
