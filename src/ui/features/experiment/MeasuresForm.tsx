import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { addMeasure } from "../../shared/forms/additions.ts";
import { bindField, bindTo } from "../../shared/forms/binding.ts";
import { FormulaField, NameField } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { edit } from "../../shared/state/document.ts";
import { useFocusRequestIndex } from "../../shared/state/focusRequest.ts";
import { useTopScope } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { ElementProblems } from "../problems/ProblemList.tsx";

export function MeasuresForm(): ReactElement {
  const scope = useTopScope();
  const measures = scope.index.draft.all("measure");
  return (
    <Section
      title="Measures"
      folded={measures.length === 0}
      needed={useFocusRequestIndex(measures) >= 0}
      summary={measures.length > 0 ? String(measures.length) : undefined}
    >
      <p className="remark">
        {
          "P{#A > 0} is a probability, E{#B} a mean and X{t} a throughput. Combine them as you like."
        }
      </p>
      {measures.map((measure) => (
        <ListItem
          key={measure.id}
          id={measure.id}
          title={`Measure ${measure.name}`}
          onRemove={() => edit(`Remove ${measure.name}`, { remove: [measure.id] })}
          footer={
            <>
              <FormulaField
                label={`Value of ${measure.name}`}
                hideLabel
                binding={bindField(bindTo([measure]), "value")}
                whenEmpty="0"
                countsTokens
                isMeasure
                scope={scope}
              />
              <ElementProblems id={measure.id} />
            </>
          }
        >
          <NameField label="Measure name" hideLabel element={measure} />
        </ListItem>
      ))}
      <Button variant="quiet" icon={Plus} onClick={addMeasure}>
        Add measure
      </Button>
    </Section>
  );
}
