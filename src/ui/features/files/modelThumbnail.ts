import { allHulls } from "../../../drawing/scene/hulls.ts";
import { Scene } from "../../../drawing/scene/scene.ts";
import { Draft } from "../../../model/draft.ts";
import { NameIndex } from "../../../model/edits/properties/name-index.ts";
import type { Model } from "../../../model/types.ts";
import { paintThumbnail } from "../../shared/canvas/thumbnail.ts";

export function paintModel(canvas: HTMLCanvasElement, model: Model): void {
  const draft = new Draft(model);
  const sheet = new Scene(new NameIndex(draft), () => undefined).sheet(undefined);
  paintThumbnail(canvas, sheet, canvas.clientWidth, canvas.clientHeight, allHulls(draft, sheet));
}
