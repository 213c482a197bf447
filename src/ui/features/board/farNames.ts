import { FAR_NAME_SIZE, hasFarNames, placeFarNames } from "../../../drawing/scene/far-names.ts";
import type { Label } from "../../../drawing/scene/figures.ts";
import type { Painter } from "../../shared/canvas/paint/graphics.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { useDocument } from "../../shared/state/document.ts";
import { isGesturing } from "../tools/activeGesture.ts";

let known: { readonly key: readonly unknown[]; readonly labels: readonly Label[] } | undefined;

export const paintFarNames: Painter = ({ context, palette, zoom }) => {
  const sheet = shownSheet();
  if (!hasFarNames(sheet, zoom)) return;
  const key = [sheet, zoom, useDocument.getState().revision];
  if (!known || isGesturing() || known.key.some((each, at) => each !== key[at]))
    known = { key, labels: placeFarNames(sheet, zoom) };
  context.font = `${FAR_NAME_SIZE / zoom}px ${palette.font}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.lineJoin = "round";
  context.lineWidth = 3 / zoom;
  context.strokeStyle = palette.canvas;
  context.fillStyle = palette.ink;
  for (const { text, x, y } of known.labels) {
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
};
