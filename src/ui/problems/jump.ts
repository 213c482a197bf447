import { withField } from "../../model/edits/properties/fields.ts";
import { type SheetId, sheetOf } from "../../model/edits/properties/names.ts";
import { EditScope } from "../../model/edits/properties/scope.ts";
import { cellStep, headOf } from "../../model/path.ts";
import type { Id, Path } from "../../model/types.ts";
import { isDrawable } from "../inspector/selection.ts";
import { spotlight } from "../inspector/spotlight.ts";
import { currentDraft, edit } from "../state/document.ts";
import { showPanel } from "../state/layout.ts";
import { nameIndex } from "../state/names.ts";
import { reveal, select, useView } from "../state/view.ts";
import { notify } from "../widgets/notices.ts";

/** The instances to enter from the top sheet to see a sheet, if any lead there. */
function wayTo(sheet: SheetId, seen = new Set<SheetId>()): Path[] | undefined {
  if (sheet === undefined) return [];
  if (seen.has(sheet)) return undefined;
  seen.add(sheet);
  for (const instance of nameIndex().using(sheet)) {
    const way = wayTo(sheetOf(instance), seen);
    if (way)
      return [
        ...way,
        "array" in instance && instance.array ? cellStep(instance.id, 0, 0) : instance.id,
      ];
  }
  return undefined;
}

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
export function jumpTo(id: Id): void {
  const element = currentDraft().get(id);
  if (!element) return;
  const sheet = sheetOf(element);
  if (new EditScope(nameIndex(), useView.getState().entered).sheet !== sheet) {
    const entered = wayTo(sheet);
    if (!entered)
      return void notify({
        message: "This is in a subnet that is not in the net. Place the subnet to edit it.",
      });
    useView.setState({ entered });
  }
  if (isDrawable(element)) {
    reveal([id]);
    offerLayer(element.layer);
  } else if (element.type === "lp") {
    reveal([...new Set(element.members.map(headOf))]);
    return;
  } else {
    select([]);
    spotlight(id);
  }
  showPanel(element.type === "layer" ? "layers" : "inspector");
}
