// Tells the edits that can change results from those that change only the drawing or the run.

import type { Change } from "./draft.ts";
import type { Element, ElementType } from "./types.ts";

/** Elements and fields that affect how a net looks or is run, but not what it does. */
const INERT_TYPES: ReadonlySet<ElementType> = new Set([
  "note",
  "layer",
  "lp",
  "experiment",
  "property",
]);
const INERT_FIELDS: ReadonlySet<string> = new Set(
  "x y label rotation bends spline layer expanded tint".split(" "),
);

/** What of an element affects results, as text. */
export function behaviourKey(element: Element | undefined): string {
  if (!element || INERT_TYPES.has(element.type)) return "";
  const fields = Object.entries(element).filter(
    ([key, value]) => !INERT_FIELDS.has(key) && value !== undefined,
  );
  return JSON.stringify(fields.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Whether results from before a change may differ from those after it. */
export function changesBehaviour(change: Change, inverse: Change): boolean {
  const before = new Map(inverse.put?.map((element) => [element.id, element]));
  return (
    (change.put ?? []).some(
      (element) => behaviourKey(element) !== behaviourKey(before.get(element.id)),
    ) || (change.remove ?? []).some((id) => behaviourKey(before.get(id)) !== "")
  );
}

/** Whether a change alters what the net does or how it is divided into LPs. */
export function changesBehaviourOrLps(change: Change, inverse: Change): boolean {
  const touched = [...(change.put ?? []), ...(inverse.put ?? [])];
  return touched.some(({ type }) => type === "lp") || changesBehaviour(change, inverse);
}
