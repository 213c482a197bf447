import { paintHulls } from "../../../drawing/paint/hulls.ts";
import {
  paintCellLps,
  paintFrames,
  paintInstances,
  paintLinks,
} from "../../../drawing/paint/instances.ts";
import { paintFigures } from "../../../drawing/paint/net.ts";
import type { Hull } from "../../../drawing/scene/hulls.ts";
import type { Sheet } from "../../../drawing/scene/sheet.ts";
import { visibleIn } from "../../../drawing/scene/visible.ts";
import { graphicsFor } from "./CachedLayer.ts";
import { type Camera, cameraToFit, viewOf } from "./camera.ts";
import { rasterFigures } from "./paint/raster.ts";

const MARGIN = 6;
const MOST_PATHS = 600;
const LARGEST_ZOOM = 0.39;

/** Fits a whole sheet into a small canvas, and returns the camera that it was seen with. */
export function paintThumbnail(
  canvas: HTMLCanvasElement,
  sheet: Sheet,
  width: number,
  height: number,
  hulls: readonly Hull[] = [],
  largestZoom = LARGEST_ZOOM,
): Camera | undefined {
  const ratio = window.devicePixelRatio;
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const [context, bounds] = [canvas.getContext("2d"), sheet.bounds()];
  if (!context || !bounds) return undefined;
  const camera = cameraToFit(
    bounds,
    { width, height },
    { left: MARGIN, right: MARGIN, top: MARGIN, bottom: MARGIN },
    largestZoom,
  );
  const graphics = graphicsFor(context, camera, ratio);
  const seen = visibleIn(sheet, viewOf(camera), 3 / camera.zoom);
  const painters =
    seen.count > MOST_PATHS ? [rasterFigures] : [paintLinks, paintInstances, paintFigures];
  paintCellLps(graphics, seen);
  paintHulls(graphics, hulls);
  for (const paint of [paintFrames, ...painters]) paint(graphics, seen);
  return camera;
}
