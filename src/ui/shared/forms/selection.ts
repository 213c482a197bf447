// The selected elements, as the forms edit them.

import { withField } from "../../../model/edits/properties/fields.ts";
import type { Drawable, Element, Id } from "../../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { select, useView } from "../state/view.ts";
import { bindTo } from "./binding.ts";

export const DRAWABLE_TYPES = ["place", "transition", "instance", "arc", "note"] as const;

export function isDrawable(element: Element | undefined): element is Drawable {
  return DRAWABLE_TYPES.some((type) => type === element?.type);
}

export function selectedElements(): Drawable[] {
  return Array.from(useView.getState().selection, (id) => currentDraft().get(id)).filter(
    isDrawable,
  );
}

export function moveSelectionToLayer(id: Id | undefined): void {
  bindTo(selectedElements()).update("layer", (element) => withField(element, "layer", id));
  const layer = currentDraft().find("layer", id);
  if (layer?.hidden || layer?.locked) select([]);
}
