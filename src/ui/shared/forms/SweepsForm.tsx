import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import type { Sweep } from "../../../model/types.ts";
import { rangeAround } from "../../../stats/round-numbers.ts";
import { changeExperiment } from "../state/experimentSettings.ts";
import { useTopScope } from "../state/names.ts";
import { Button } from "../widgets/Button.tsx";
import { Select } from "../widgets/Field.tsx";
import { Section } from "../widgets/Section.tsx";
import { NumberField } from "../widgets/TextField.tsx";
import { ListItem } from "./ListItem.tsx";

const BOUNDS = { from: "From", to: "To", step: "Step" } as const;

function setSweeps(sweeps: readonly Sweep[]): void {
  changeExperiment({ sweeps: sweeps.length > 0 ? sweeps : undefined });
}

export function SweepsForm({ sweeps }: { readonly sweeps: readonly Sweep[] }): ReactElement {
  const scope = useTopScope();
  const names = [...scope.index.namesOn("parameter", undefined)];
  const free = names.filter((name) => sweeps.every(({ parameter }) => parameter !== name));
  const around = (parameter: string): Sweep => {
    const reading = scope.read(
      scope.index.named("parameter", undefined, parameter)[0]?.value ?? "1",
      false,
    );
    const value = (reading.kind === "constant" && reading.value) || 1;
    return { parameter, ...rangeAround(value) };
  };
  return (
    <Section
      title="Sweep"
      folded={sweeps.length === 0}
      summary={sweeps.map(({ parameter }) => parameter).join(", ")}
    >
      {sweeps.map((sweep, at) => (
        <ListItem
          key={sweep.parameter}
          title={`Sweep of ${sweep.parameter}`}
          onRemove={() => setSweeps(sweeps.toSpliced(at, 1))}
          footer={
            <div className="sweep-row">
              {(["from", "to", "step"] as const).map((key) => (
                <NumberField
                  key={key}
                  label={BOUNDS[key]}
                  value={sweep[key]}
                  onCommit={(value) =>
                    setSweeps(sweeps.with(at, { ...sweep, [key]: value ?? sweep[key] }))
                  }
                />
              ))}
            </div>
          }
        >
          <Select
            label="Swept parameter"
            hideLabel
            value={sweep.parameter}
            options={[sweep.parameter, ...free].map((value) => ({ value, label: value }))}
            onChange={(name) => setSweeps(sweeps.with(at, around(name)))}
          />
        </ListItem>
      ))}
      {names.length === 0 && (
        <p className="remark">
          Add a parameter in the inspector, and run the net for a range of its values.
        </p>
      )}
      {sweeps.length < 2 && free.length > 0 && (
        <Button variant="quiet" icon={Plus} onClick={() => setSweeps([...sweeps, around(free[0])])}>
          Sweep a parameter
        </Button>
      )}
    </Section>
  );
}
