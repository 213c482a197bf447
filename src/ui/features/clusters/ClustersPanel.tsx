import { Combine, Cpu, Lasso, Pin, Trash2 } from "lucide-react";
import { type ReactElement, useState } from "react";
import { merged } from "../../../model/edits/clusters.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import type { Id } from "../../../model/types.ts";
import { NameField } from "../../shared/forms/fields.tsx";
import { edit, useDraft } from "../../shared/state/document.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { processorCssColour } from "../../shared/widgets/ProcessorLabel.tsx";
import { EmptyState, Section } from "../../shared/widgets/Section.tsx";
import { AutoCluster } from "./AutoCluster.tsx";
import { CrossingArcs } from "./CrossingArcs.tsx";
import { lassoTool, reshape, useReshaping } from "./lassoTool.ts";
import { ProcessorField } from "./ProcessorField.tsx";
import { ProcessorLoads } from "./ProcessorLoads.tsx";
import "./clusters.css";

export function ClustersPanel(): ReactElement {
  const draft = useDraft();
  const lps = draft.all("lp");
  const reshaping = useReshaping((state) => state.lp);
  const [ticked, setTicked] = useState<readonly Id[]>([]);
  const chosen = lps.filter(({ id }) => ticked.includes(id));
  const lasso = (
    <Button icon={Lasso} onClick={() => chooseTool(lassoTool.id)}>
      {lps.length > 0 ? "New or split" : "Lasso nodes"}
    </Button>
  );
  if (lps.length === 0) {
    return (
      <>
        <EmptyState icon={Cpu}>
          <p>
            Lasso a part of the net to make it a logical process (LP) with a processor of its own.
            Without LPs, the net is spread over the workers for you.
          </p>
          {lasso}
        </EmptyState>
        <AutoCluster />
        {draft.all("instance").some(({ array }) => array?.lpPerCell) && (
          <>
            <ProcessorLoads />
            <CrossingArcs />
          </>
        )}
      </>
    );
  }
  return (
    <>
      <ProcessorLoads />
      <Section title="LPs and their processors" summary={lps.length.toLocaleString("en")}>
        <Paged items={lps} noun="LPs">
          {(lp) => (
            <div key={lp.id} className="lp-row">
              <input
                type="checkbox"
                aria-label={`Choose ${lp.name}`}
                style={{ outlineColor: processorCssColour(lp.processor) }}
                checked={ticked.includes(lp.id)}
                onChange={({ target }) =>
                  setTicked(
                    target.checked ? [...ticked, lp.id] : ticked.filter((id) => id !== lp.id),
                  )
                }
              />
              <NameField label="LP name" hideLabel element={lp} />
              <ProcessorField lp={lp} hideLabel />
              <IconButton
                label={`Pin ${lp.name}`}
                icon={Pin}
                aria-pressed={lp.pinned ?? false}
                onClick={() =>
                  edit(`Pin ${lp.name}`, {
                    put: [withField(lp, "pinned", lp.pinned ? undefined : true)],
                  })
                }
              />
              <IconButton
                label={`Reshape ${lp.name}`}
                icon={Lasso}
                aria-pressed={reshaping === lp.id}
                onClick={() => reshape(lp)}
              />
              <IconButton
                label={`Delete ${lp.name}`}
                icon={Trash2}
                onClick={() => edit(`Delete ${lp.name}`, { remove: [lp.id] })}
              />
              {lp.reason && <p className="remark">{lp.reason}</p>}
            </div>
          )}
        </Paged>
        <div className="row">
          {lasso}
          <Button
            icon={Combine}
            disabled={chosen.length < 2}
            onClick={() => {
              edit("Merge LPs", merged(chosen));
              setTicked([]);
            }}
          >
            Merge ticked
          </Button>
        </div>
      </Section>
      <AutoCluster />
      <CrossingArcs />
    </>
  );
}
