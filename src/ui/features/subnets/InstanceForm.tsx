import { CornerRightDown, LayoutGrid, Ungroup } from "lucide-react";
import type { ReactElement } from "react";
import { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import { cellStep } from "../../../model/path.ts";
import type { Instance } from "../../../model/types.ts";
import { type Binding, bindPart, commonValue } from "../../shared/forms/binding.ts";
import { FormulaField } from "../../shared/forms/fields.tsx";
import { useScope } from "../../shared/state/names.ts";
import { enter, useView } from "../../shared/state/view.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Checkbox } from "../../shared/widgets/Field.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { detach, openArrayDialog } from "./actions.ts";

function overrideOf(binding: Binding<Instance>, name: string): Binding<string | undefined> {
  return bindPart(
    binding,
    (instance) => instance.overrides?.find((each) => each.name === name)?.value,
    (instance, value) => {
      const others = instance.overrides?.filter((each) => each.name !== name) ?? [];
      const overrides = value === undefined ? others : [...others, { name, value }];
      return withField(instance, "overrides", overrides.length > 0 ? overrides : undefined);
    },
  );
}

export function InstanceForm({ binding }: { readonly binding: Binding<Instance> }): ReactElement {
  const scope = useScope();
  const { draft } = scope.index;
  const definition = commonValue(binding, (each) => each.definition);
  const only = binding.all.length === 1 ? binding.all[0] : undefined;
  const steps = [
    ...useView((view) => view.entered),
    ...(only ? [only.array ? cellStep(only.id, 0, 0) : only.id] : []),
  ];
  // The subnet's own come first, and hide those outside of the same name.
  const inReach = [definition, ...scope.outward().map(({ sheet }) => sheet)].flatMap((sheet) =>
    draft.all("parameter").filter(({ subnet }) => subnet === sheet),
  );
  const parameters = inReach.filter(
    ({ name }, at) => inReach.findIndex((other) => other.name === name) === at,
  );
  return (
    <>
      <div className="stack lead">
        {definition && (
          <p className="remark">
            An instance of {draft.find("subnet", definition)?.name}. It follows that subnet when you
            edit it.
          </p>
        )}
        <Checkbox
          label="Show expanded"
          checked={commonValue(binding, (each) => each.expanded ?? false)}
          onChange={(on) =>
            binding.update("view", (each) => withField(each, "expanded", on || undefined))
          }
        />
        {only && (
          <div className="row">
            <Button icon={CornerRightDown} onClick={() => enter(steps)}>
              Enter
            </Button>
            <Button icon={LayoutGrid} onClick={() => openArrayDialog(only.id)}>
              Array
            </Button>
            <Button icon={Ungroup} onClick={() => detach(only)}>
              Detach
            </Button>
          </div>
        )}
      </div>
      {definition && parameters.length > 0 && (
        <Section title="Parameters in this instance">
          {only?.array && (
            <p className="remark">A value may use index, row and column, counted from 0.</p>
          )}
          {parameters.map(({ name, value }) => (
            <FormulaField
              key={name}
              label={name}
              binding={overrideOf(binding, name)}
              placeholder={value}
              rule={RULES.number}
              scope={only?.array ? new EditScope(scope.index, steps) : scope}
            />
          ))}
        </Section>
      )}
    </>
  );
}
