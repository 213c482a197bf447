// The selection and the subnet that is showing.

import { create } from "zustand";
import { cellStep, headOf } from "../../../model/path.ts";
import type { Id, Path } from "../../../model/types.ts";
import { currentDraft, onDocumentEvent } from "./document.ts";

/** What the user is looking at. None of it is saved or undone. */
interface ViewState {
  readonly selection: ReadonlySet<Id>;
  /**
   * The instances entered, outermost first, each as one step of a path. Empty on the top sheet. A
   * subnet that has no instance is entered by its own id.
   */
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

/** The subnet that a step of `entered` leads into. */
function subnetAt(step: Path | undefined): Id | undefined {
  const element = step === undefined ? undefined : currentDraft().get(headOf(step));
  if (element?.type === "instance") return element.definition;
  return element?.type === "subnet" ? element.id : undefined;
}

/** The subnet on the canvas, or undefined for the top sheet. */
export function currentSheet(): Id | undefined {
  return subnetAt(useView.getState().entered.at(-1));
}

/** Put before a path on the canvas, this makes it a path from the top sheet. */
export function currentPrefix(): string {
  return useView.getState().entered.reduce((prefix, step) => `${prefix}${step}/`, "");
}

export function enter(entered: readonly Path[]): void {
  useView.setState({ entered, selection: new Set() });
}

/** The steps to a subnet's first instance, by way of the sheets already entered if they lead there. */
function stepsTo(subnet: Id | undefined, visited: readonly Id[] = []): readonly Path[] {
  if (subnet === undefined) return [];
  const { entered } = useView.getState();
  const depth = entered.findIndex((step) => subnetAt(step) === subnet);
  if (depth >= 0) return depth === entered.length - 1 ? entered : entered.slice(0, depth + 1);
  const instance = currentDraft()
    .all("instance")
    .find(({ definition }) => definition === subnet);
  if (!instance || visited.includes(subnet)) return [subnet];
  const step = instance.array ? cellStep(instance.id, 0, 0) : instance.id;
  return [...stepsTo(instance.subnet, [...visited, subnet]), step];
}

/** Shows a subnet's definition on the canvas. */
export function enterSubnet(subnet: Id): void {
  enter(stepsTo(subnet));
}

/** Selects elements and brings them into view, on the sheet of the first. */
export function reveal(ids: readonly Id[]): void {
  const first = ids.length > 0 ? currentDraft().get(ids[0]) : undefined;
  let { entered } = useView.getState();
  if (first?.type === "subnet") entered = stepsTo(first.id);
  else if (first) {
    const sheet = "subnet" in first ? first.subnet : undefined;
    if (sheet !== currentSheet()) entered = stepsTo(sheet);
  }
  useView.setState({ entered, selection: new Set(ids), revealed: [...ids] });
}

onDocumentEvent((event) => {
  if (event.kind === "opened") return enter([]);
  const { entered, selection } = useView.getState();
  const gone = entered.findIndex((step) => subnetAt(step) === undefined);
  if (gone >= 0) enter(entered.slice(0, gone));
  else if (event.change.remove?.length) {
    select([...selection].filter((id) => currentDraft().get(id)));
  }
});
