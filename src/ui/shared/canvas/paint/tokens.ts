import { initialTokens } from "../../../../drawing/paint/initial-tokens.ts";
import { eachPlace, firstNonEmpty, paintPlaceTokens } from "../../../../drawing/paint/tokens.ts";
import type { VisibleFigures } from "../../../../drawing/scene/visible.ts";
import { circleAt } from "../../../../model/geometry/shapes.ts";
import type { Path, Place } from "../../../../model/types.ts";
import { currentDraft } from "../../state/document.ts";
import { type LiveTokens, useLiveMarking } from "../../state/liveMarking.ts";
import { nameIndex } from "../../state/names.ts";
import { currentPrefix, currentSheet, useView } from "../../state/view.ts";
import type { CanvasGraphics } from "./graphics.ts";
import { isFarAway, paintHeat, paintTraffic } from "./heat.ts";
import { Raster } from "./raster.ts";

/** The marking that shows: that of the simulation if there is one, else the initial one. */
function markingReader(): (place: Place, path: Path) => readonly LiveTokens[] {
  const prefix = currentPrefix();
  const { tokensAt } = useLiveMarking.getState();
  const isUnplaced = currentDraft().find("subnet", useView.getState().entered[0]) !== undefined;
  if (tokensAt && !(isUnplaced && currentSheet())) return (_, path) => tokensAt(prefix + path);
  return (place, path) => initialTokens(nameIndex(), place, prefix + path);
}

export function showsHeatAlone(zoom: number): boolean {
  return isFarAway(zoom) && useLiveMarking.getState().heat !== undefined;
}

/** `crowded` asks for the lowest level of detail: one dot for a place that is not empty. */
export function paintTokens(
  graphics: CanvasGraphics,
  visible: VisibleFigures,
  crowded: boolean,
): void {
  const { heat } = useLiveMarking.getState();
  if (heat) {
    paintHeat(graphics, heat);
    paintTraffic(graphics, heat);
  }
  if (showsHeatAlone(graphics.zoom)) return;
  const markingOf = markingReader();
  const raster = crowded ? new Raster(graphics) : undefined;
  const [dot, smallDot] = [9, 3].map((radius) => circleAt({ x: 0, y: 0 }, radius));
  eachPlace(graphics, visible, (shown) => {
    const tokens = markingOf(shown.place, shown.path);
    if (!raster) paintPlaceTokens(graphics, currentDraft(), shown, tokens);
    else if (firstNonEmpty(tokens))
      raster.shape(shown.isSmall ? smallDot : dot, shown.outline, true);
  });
  raster?.flush(graphics.palette.ink);
}
