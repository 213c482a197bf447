import { Eye, EyeOff, Layers, Lock, LockOpen, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { withField } from "../../../model/edits/properties/fields.ts";
import { removeLayer } from "../../../model/edits/properties/removal.ts";
import type { Layer } from "../../../model/types.ts";
import { NameField } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { moveSelectionToLayer, selectedElements } from "../../shared/forms/selection.ts";
import { currentDraft, edit, inOneStep, useDraft } from "../../shared/state/document.ts";
import { requestFocus, useFocusRequestIndex } from "../../shared/state/focusRequest.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { select, useView } from "../../shared/state/view.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { EmptyState } from "../../shared/widgets/Section.tsx";

function addLayer(): void {
  const layer: Layer = {
    type: "layer",
    id: currentDraft().freshId(),
    name: nameIndex().freshName("layer", undefined, "Layer "),
  };
  inOneStep(() => {
    edit("Add a layer", { put: [layer] });
    moveSelectionToLayer(layer.id);
  });
  requestFocus(layer.id);
}

function toggle(layer: Layer, key: "hidden" | "locked"): void {
  edit(`Change ${layer.name}`, { put: [withField(layer, key, !layer[key] || undefined)] });
  if (!layer[key])
    select(selectedElements().flatMap(({ id, layer: on }) => (on === layer.id ? [] : id)));
}

export function LayersPanel(): ReactElement {
  const layers = useDraft().all("layer");
  const focusIndex = useFocusRequestIndex(layers);
  const hasSelection = useView((view) => view.selection.size > 0);
  const add = (
    <Button icon={Plus} onClick={addLayer}>
      {hasSelection ? "New layer from the selection" : "New layer"}
    </Button>
  );
  if (layers.length === 0) {
    return (
      <EmptyState icon={Layers}>
        <p>
          Put a part of the net on a layer to hide it or lock it. A hidden part is still simulated.
        </p>
        {add}
      </EmptyState>
    );
  }
  return (
    <div className="stack padded">
      <Paged needed={focusIndex} items={layers} noun="layers">
        {(layer) => (
          <ListItem
            key={layer.id}
            id={layer.id}
            title={`Layer ${layer.name}`}
            onRemove={() => edit(`Remove ${layer.name}`, removeLayer(nameIndex(), layer))}
            footer={
              <div className="layer-footer">
                <span className="remark grow">
                  {counted(nameIndex().countUsing(layer.id), "element")}
                </span>
                {hasSelection && (
                  <Button variant="quiet" onClick={() => moveSelectionToLayer(layer.id)}>
                    Move the selection here
                  </Button>
                )}
              </div>
            }
          >
            <NameField label="Layer name" hideLabel element={layer} />
            <IconButton
              label="Hide"
              icon={layer.hidden ? EyeOff : Eye}
              aria-pressed={layer.hidden === true}
              onClick={() => toggle(layer, "hidden")}
            />
            <IconButton
              label="Lock"
              icon={layer.locked ? Lock : LockOpen}
              aria-pressed={layer.locked === true}
              onClick={() => toggle(layer, "locked")}
            />
          </ListItem>
        )}
      </Paged>
      {add}
    </div>
  );
}
