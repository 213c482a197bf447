import { colourTableOf } from "../../../model/colours/of-draft.ts";
import { newColourSet } from "../../../model/edits/colouring.ts";
import type { ColourSet, Variable } from "../../../model/types.ts";
import { edit } from "../../shared/state/document.ts";
import { requestFocus } from "../../shared/state/focusRequest.ts";
import { nameIndex } from "../../shared/state/names.ts";

/** Two colours to start from, under names that mean nothing else yet. */
export function blankColourSet(): [ColourSet, Variable] {
  const index = nameIndex();
  const { classes, variables } = colourTableOf(index.draft);
  const isFree = (name: string): boolean =>
    !variables.has(name) &&
    index.named("parameter", undefined, name).length === 0 &&
    classes.every(({ positions }) => !positions.has(name));
  return newColourSet(index, [...[..."abcdefgh"].filter(isFree), "first", "second"].slice(0, 2));
}

export function addColourSet(): void {
  const made = blankColourSet();
  edit("Add a colour set", { put: made });
  requestFocus(made[0].id);
}
