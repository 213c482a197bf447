import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { colourTableOf } from "../../../model/colours/of-draft.ts";
import type { Change } from "../../../model/draft.ts";
import { newVariable, removeColourSet } from "../../../model/edits/colouring.ts";
import type { NamedElement } from "../../../model/edits/properties/name-index.ts";
import type { ColourSet } from "../../../model/types.ts";
import { bindField, bindTo } from "../../shared/forms/binding.ts";
import { FormulaField, NameField } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { requestFocus, useFocusRequestIndex } from "../../shared/state/focusRequest.ts";
import { useTopScope } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { addColourSet } from "./newColourSet.ts";

export function DefinitionField({
  set,
  inList,
}: {
  readonly set: ColourSet;
  readonly inList?: boolean;
}): ReactElement {
  const scope = useTopScope();
  const domain = scope.colours.domains.get(set.id);
  return (
    <FormulaField
      label={`Colours of ${set.name}`}
      binding={bindField(bindTo([set]), "definition")}
      whenEmpty={set.definition}
      scope={scope}
      hideLabel={inList}
      hint={inList ? domain && counted(domain.size, "colour") : "Such as {a, b} or p{1..n}"}
      language={{
        read(definition) {
          const trying = definition === set.definition ? undefined : { id: set.id, definition };
          const fault = colourTableOf(currentDraft(), trying).faults.get(set.id);
          if (fault) throw fault;
        },
      }}
    />
  );
}

export function ColourSetsForm({
  remove,
}: {
  remove(element: NamedElement, change: Change): void;
}): ReactElement {
  const { index, colours } = useTopScope();
  const [sets, variables] = [index.draft.all("colour-set"), index.draft.all("variable")];
  const [setAt, variableAt] = [useFocusRequestIndex(sets), useFocusRequestIndex(variables)];
  const addVariable = (): void => {
    const variable = newVariable(index, variables.at(-1)?.domain ?? colours.classes[0].id);
    edit("Add a variable", { put: [variable] });
    requestFocus(variable.id);
  };
  return (
    <>
      <Section needed={setAt >= 0} title="Colour sets" summary={String(sets.length)}>
        <Paged needed={setAt} items={sets} noun="colour sets">
          {(set) => (
            <ListItem
              key={set.id}
              id={set.id}
              title={`Colour set ${set.name}`}
              footer={<DefinitionField set={set} inList />}
              onRemove={() => remove(set, removeColourSet(index, set))}
            >
              <NameField label="Colour set name" hideLabel element={set} />
            </ListItem>
          )}
        </Paged>
        <p className="remark">
          {
            "Write a list {a, b}, a range p{1..n} or a product A * B. Start with circular to allow x++."
          }
        </p>
        <Button variant="quiet" icon={Plus} onClick={addColourSet}>
          Add colour set
        </Button>
      </Section>
      <Section needed={variableAt >= 0} title="Variables" summary={String(variables.length)}>
        <Paged needed={variableAt} items={variables} noun="variables">
          {(variable) => (
            <ListItem
              key={variable.id}
              id={variable.id}
              title={`Variable ${variable.name}`}
              onRemove={() => remove(variable, { remove: [variable.id] })}
            >
              <NameField label="Variable name" hideLabel element={variable} />
              <Select
                label={`Colour set of ${variable.name}`}
                hideLabel
                value={variable.domain}
                options={sets.flatMap(({ id, name }) =>
                  (colours.domains.get(id)?.classes.length ?? 1) > 1
                    ? []
                    : { value: id, label: name },
                )}
                onChange={(id) =>
                  bindField(bindTo([variable]), "domain").update("colour set", () => id)
                }
              />
            </ListItem>
          )}
        </Paged>
        <Button
          variant="quiet"
          icon={Plus}
          disabled={colours.classes.length === 0}
          onClick={addVariable}
        >
          Add variable
        </Button>
      </Section>
    </>
  );
}
