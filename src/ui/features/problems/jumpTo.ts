import { withField } from "../../../model/edits/properties/fields.ts";
import { sheetOf } from "../../../model/edits/properties/name-index.ts";
import { headOf } from "../../../model/path.ts";
import type { Id } from "../../../model/types.ts";
import { isDrawable } from "../../shared/forms/selection.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { type FocusedField, requestFocus } from "../../shared/state/focusRequest.ts";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { enterSubnet, reveal, select } from "../../shared/state/view.ts";
import { notify } from "../../shared/widgets/notices.ts";

function offerLayer(id: Id | undefined): void {
  const layer = currentDraft().find("layer", id);
  if (!layer?.hidden) return;
  const show = (): void => {
    const latest = currentDraft().find("layer", id);
    if (latest) edit(`Show ${latest.name}`, { put: [withField(latest, "hidden", undefined)] });
  };
  notify({
    message: `This is on the hidden layer ${layer.name}.`,
    action: { label: "Show the layer", run: show },
  });
}

/** Shows an element wherever it lives: on the canvas, inside a subnet, or in a list. */
export function jumpTo(id: Id, field?: FocusedField): void {
  const element = currentDraft().get(id);
  if (!element) return;
  if (isDrawable(element)) {
    reveal([id]);
    offerLayer(element.layer);
  } else if (element.type === "lp") {
    reveal([...new Set(element.members.map(headOf))]);
    return;
  } else if (element.type === "probe" || element.type === "measure") {
    showMode("run");
    showPanel("experiment");
    requestFocus(id);
    return;
  } else if (element.type === "subnet") enterSubnet(id);
  else {
    const sheet = sheetOf(element);
    if (sheet === undefined) select([]);
    else enterSubnet(sheet);
    requestFocus(id, field);
  }
  showPanel(element.type === "layer" ? "layers" : "inspector");
}
