import { Eye, EyeOff, Layers, Lock, LockOpen, Plus } from "lucide-react";
import type { ReactElement } from "react";
import { withField } from "../../model/edits/properties/fields.ts";
import { removeLayer } from "../../model/edits/properties/removal.ts";
import type { Layer } from "../../model/types.ts";
import { currentDraft, edit, inOneStep, useDraft } from "../state/document.ts";
import { nameIndex } from "../state/names.ts";
import { select, useView } from "../state/view.ts";
import { Button, IconButton } from "../widgets/Button.tsx";
import { Paged } from "../widgets/Paged.tsx";
import { Empty } from "../widgets/Section.tsx";
import { counted } from "../widgets/wording.ts";
import { NameField } from "./controls.tsx";
import { Item } from "./Item.tsx";
import { moveSelectionToLayer, selectedElements } from "./selection.ts";
import { spotlight, useSought } from "./spotlight.ts";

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
  spotlight(layer.id);
}

function toggle(layer: Layer, key: "hidden" | "locked"): void {
  edit(`Change ${layer.name}`, { put: [withField(layer, key, !layer[key] || undefined)] });
  if (!layer[key])
    select(selectedElements().flatMap(({ id, layer: on }) => (on === layer.id ? [] : id)));
}

export function LayersPanel(): ReactElement {
  const layers = useDraft().all("layer");
  const sought = useSought(layers);
  const hasSelection = useView((view) => view.selection.size > 0);
  const add = (
    <Button icon={Plus} onClick={addLayer}>
      {hasSelection ? "New layer from the selection" : "New layer"}
    </Button>
  );
  if (layers.length === 0) {
    return (
      <Empty icon={Layers}>
        <p>
          Put a part of the net on a layer to hide it or lock it. A hidden part is still simulated.
        </p>
        {add}
      </Empty>
    );
  }
  return (
    <div className="stack padded">
      <Paged needed={sought} items={layers} noun="layers">
        {(layer) => (
          <Item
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
          </Item>
        )}
      </Paged>
      {add}
    </div>
  );
}
