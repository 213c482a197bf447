import { DETAIL, faded, mixed } from "../../../../drawing/paint/graphics.ts";
import { processorColour } from "../../../../drawing/paint/hulls.ts";
import { traceLine } from "../../../../drawing/paint/primitives.ts";
import { overlaps } from "../../../../model/geometry/plane.ts";
import { type Heat, HOTTEST } from "../../state/liveMarking.ts";
import type { CanvasGraphics } from "./graphics.ts";

/** In pixels. */
const LEAST_SPOT = 3;
const TRAFFIC_WIDTH = { least: 1.5, most: 5 };

export function isFarAway(zoom: number): boolean {
  return zoom < DETAIL.arrowheads;
}

/** Far away every spot is filled with its heat. Close up only cells are, faintly, under their tokens. */
export function paintHeat(graphics: CanvasGraphics, { spots, levels }: Heat): void {
  const { context, palette, zoom, scale, box } = graphics;
  const isFar = isFarAway(zoom);
  const byLevel = Array.from({ length: HOTTEST + 1 }, (): Heat["spots"][number][] => []);
  spots.forEach((spot, at) => {
    const shows = spot.isCell ? isFar || levels[at] > 0 : isFar && levels[at] > 0;
    if (shows && overlaps(spot, box)) byLevel[levels[at]].push(spot);
  });
  // Rectangles on whole pixels need no antialiasing, which makes them sharp and cheap.
  const sharp = (at: number): number => Math.round(at * scale) / scale;
  const least = sharp(LEAST_SPOT / zoom);
  byLevel.forEach((found, level) => {
    const share = level / HOTTEST;
    context.fillStyle = isFar
      ? mixed(palette.danger, palette.paper, share)
      : faded(palette.danger, 0.3 * share);
    for (const { minX, minY, maxX, maxY, isCell } of found) {
      const [x, y] = [sharp(minX), sharp(minY)];
      const [width, height] = [sharp(maxX) - x, sharp(maxY) - y];
      if (!isCell) context.fillRect(x, y, Math.max(least, width), Math.max(least, height));
      else if (isFar) context.fillRect(x, y, width || 1 / scale, height || 1 / scale);
      else {
        context.beginPath();
        context.roundRect(x, y, width, height, 10);
        context.fill();
      }
    }
  });
}

/** An arc between processors is the broader, the more tokens cross on it. */
export function paintTraffic(graphics: CanvasGraphics, { cutArcs, traffic }: Heat): void {
  const { context, palette, zoom } = graphics;
  const { least, most } = TRAFFIC_WIDTH;
  context.lineJoin = "round";
  cutArcs.forEach(({ routes, sender }, at) => {
    if (traffic[at] === 0) return;
    const colour = processorColour(palette, sender);
    context.strokeStyle = isFarAway(zoom) ? colour : faded(colour, 0.45);
    context.lineWidth = (least + ((most - least) * traffic[at]) / HOTTEST) / Math.min(1, zoom);
    context.beginPath();
    for (const route of routes) traceLine(context, route);
    context.stroke();
  });
}
