import { laidOut, MOST_LAID_OUT } from "../drawing/auto-layout.ts";
import { Scene } from "../drawing/scene/scene.ts";
import { Draft } from "../model/draft.ts";
import { NameIndex } from "../model/edits/properties/name-index.ts";
import type { Model } from "../model/types.ts";
import { warn } from "./files.ts";

/** Lays out the top sheet of a net whose file has no positions, as the page does. */
export async function withLayout(model: Model): Promise<Model> {
  if (model.elements.length > MOST_LAID_OUT) {
    warn([
      {
        message:
          "The file lacks positions, and has too many nodes to lay out. They stand on a grid.",
      },
    ]);
    return model;
  }
  const { default: Elk } = await import("elkjs/lib/elk.bundled.js");
  const draft = new Draft(model);
  const sheet = new Scene(new NameIndex(draft), () => undefined).sheet(undefined);
  const nodes = sheet.all().flatMap(({ element }) => ("name" in element ? element : []));
  draft.apply({ put: await laidOut(new Elk(), draft, sheet, nodes) });
  return draft.toModel();
}
