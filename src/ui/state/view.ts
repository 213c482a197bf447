import { create } from "zustand";
import type { Id, Path } from "../../model/types.ts";
import { currentDraft, onDocumentEvent } from "./document.ts";

/** What the user is looking at. None of it is saved or undone. */
interface ViewState {
  readonly selection: ReadonlySet<Id>;
  /** The instances entered, outermost first, each as one step of a path. Empty on the top sheet. */
  readonly entered: readonly Path[];
  /** The canvas brings these into view whenever this is replaced. */
  readonly revealed: readonly Id[];
}

export const useView = create<ViewState>(() => ({
  selection: new Set(),
  entered: [],
  revealed: [],
}));

export function select(ids: Iterable<Id>): void {
  useView.setState({ selection: new Set(ids) });
}

/** Selects elements and brings them into view. */
export function reveal(ids: readonly Id[]): void {
  useView.setState({ selection: new Set(ids), revealed: [...ids] });
}

onDocumentEvent((event) => {
  if (event.kind === "opened") useView.setState({ selection: new Set(), entered: [] });
  else if (event.change.remove?.length) {
    select([...useView.getState().selection].filter((id) => currentDraft().get(id)));
  }
});
