// Adds the things that live in lists, and shows each with its name ready to be typed.

import { quoteName } from "../../../expression/syntax.ts";
import type { Id } from "../../../model/types.ts";
import { currentDraft, edit } from "../state/document.ts";
import { requestFocus } from "../state/focusRequest.ts";
import { nameIndex } from "../state/names.ts";

export function addParameter(sheet: Id | undefined): void {
  const id = currentDraft().freshId();
  const name = nameIndex().freshName("parameter", sheet, "k");
  edit("Add a parameter", {
    put: [{ type: "parameter", id, name, value: "1", ...(sheet && { subnet: sheet }) }],
  });
  requestFocus(id);
}

export function addMeasure(): void {
  const [index, id] = [nameIndex(), currentDraft().freshId()];
  const [place] = index.namesOn("place", undefined);
  const isQueueing = place && index.named("place", undefined, place)[0].queueing;
  const count = place && (isQueueing ? `all(${quoteName(place)})` : quoteName(place));
  const name = index.freshName("measure", undefined, "m");
  edit("Add a measure", {
    put: [{ type: "measure", id, name, value: count ? `P{#${count} > 0}` : "0" }],
  });
  requestFocus(id);
}
