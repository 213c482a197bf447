import { type ReactElement, useEffect, useRef } from "react";
import { Scene } from "../../../drawing/scene/scene.ts";
import { Draft } from "../../../model/draft.ts";
import { NameIndex } from "../../../model/edits/properties/name-index.ts";
import type { ArraySpec, Instance } from "../../../model/types.ts";
import { paintThumbnail } from "../../shared/canvas/thumbnail.ts";
import { currentDraft } from "../../shared/state/document.ts";

/** A few cells of an array with their links, as the canvas will show them. */
export function WiringPreview({
  instance,
  array,
}: {
  readonly instance: Instance;
  readonly array: ArraySpec;
}): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (!canvas.current) return;
    const model = currentDraft().toModel();
    const definitions = model.elements.filter(
      (each) => each.id !== instance.id && (!("x" in each || each.type === "arc") || each.subnet),
    );
    const { id, name, definition } = instance;
    const sample: Instance = {
      ...{ type: "instance", id, name, definition, x: 0, y: 0 },
      array: { ...array, columns: "3", rows: "2", lpPerCell: false },
    };
    const draft = new Draft({ ...model, elements: [...definitions, sample] });
    const sheet = new Scene(new NameIndex(draft), () => undefined).sheet(undefined);
    const { clientWidth, clientHeight } = canvas.current;
    paintThumbnail(canvas.current, sheet, clientWidth, clientHeight, [], 1);
  }, [instance, array]);
  return (
    <canvas ref={canvas} className="wiring-preview" role="img" aria-label="Preview of the wiring" />
  );
}
