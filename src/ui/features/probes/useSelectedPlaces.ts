import type { Path } from "../../../model/types.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { currentPrefix, useView } from "../../shared/state/view.ts";

/** Their paths from the top sheet, in the order that they were selected. */
export function useSelectedPlaces(): Path[] {
  return [...useView((view) => view.selection)]
    .filter((id) => currentDraft().find("place", id))
    .map((id) => currentPrefix() + id);
}
