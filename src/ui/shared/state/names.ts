// The index of the open model's names, kept up to date edit by edit.

import type { DraftView } from "../../../model/draft.ts";
import { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { type NamedElement, NameIndex } from "../../../model/edits/properties/name-index.ts";
import { rename } from "../../../model/edits/properties/rename.ts";
import { currentDraft, edit, onDocumentEvent, useDraft } from "./document.ts";
import { useView } from "./view.ts";

const indexes = new WeakMap<DraftView, NameIndex>();

/** The names of the open document. */
export function nameIndex(): NameIndex {
  const draft = currentDraft();
  const index = indexes.get(draft) ?? new NameIndex(draft);
  indexes.set(draft, index);
  return index;
}

onDocumentEvent((event) => {
  // Built on opening, so that the first edit is as quick as the others.
  if (event.kind === "opened") nameIndex();
  else indexes.get(currentDraft())?.follow(event.inverse);
});

/** The names in reach on the sheet that is showing. */
export function useScope(): EditScope {
  useDraft();
  return new EditScope(
    nameIndex(),
    useView((view) => view.entered),
  );
}

/** One undo step that also rewrites the expressions that use the name. */
export function renameElement(element: NamedElement, name: string): void {
  if (name !== element.name) edit(`Rename ${element.name}`, rename(nameIndex(), element, name));
}

/** An experiment's expressions use the names of the top sheet, whichever sheet is showing. */
export function useTopScope(): EditScope {
  return new EditScope(useScope().index, []);
}
