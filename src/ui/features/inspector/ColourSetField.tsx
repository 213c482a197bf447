import type { ReactElement } from "react";
import { withDomain } from "../../../model/edits/colouring.ts";
import type { Place } from "../../../model/types.ts";
import { type Binding, commonValue } from "../../shared/forms/binding.ts";
import { edit } from "../../shared/state/document.ts";
import { useScope } from "../../shared/state/names.ts";
import { Select } from "../../shared/widgets/Field.tsx";
import { DefinitionField } from "./ColourSetsForm.tsx";
import { blankColourSet } from "./newColourSet.ts";

const [NO_SET, NEW_SET] = ["/none", "/new"];

/** Chooses the colour set of places, and shows its colours. */
export function ColourSetField({ binding }: { readonly binding: Binding<Place> }): ReactElement {
  const { index } = useScope();
  const chosen = commonValue(binding, ({ domain }) => domain ?? NO_SET);
  const set = index.draft.find("colour-set", chosen);
  const choose = (id: string): void => {
    const made = id === NEW_SET ? blankColourSet() : [];
    edit(
      "Change colour set",
      withDomain(index, binding.all, id === NO_SET ? undefined : (made[0]?.id ?? id), made),
    );
  };
  return (
    <>
      <Select
        label="Colour set"
        value={chosen}
        options={[
          { value: NO_SET, label: "None" },
          ...index.draft.all("colour-set").map(({ id, name }) => ({ value: id, label: name })),
          { value: NEW_SET, label: "New colour set" },
        ]}
        onChange={choose}
      />
      {set && <DefinitionField key={set.id} set={set} />}
    </>
  );
}
