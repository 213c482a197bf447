import { DETAIL, faded, mixed } from "../../../../drawing/paint/graphics.ts";
import { processorColour } from "../../../../drawing/paint/hulls.ts";
import { traceLine } from "../../../../drawing/paint/primitives.ts";
import { overlaps } from "../../../../model/geometry/plane.ts";
import { type Heat, HOTTEST } from "../../state/liveMarking.ts";
import type { CanvasGraphics } from "./graphics.ts";

/** A cold cell shows this much of its processor's colour. */
const COLD_TINT = 0.24;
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
  // Rectangles on whole pixels need no antialiasing, which makes them sharp and cheap.
  const sharp = (at: number): number => Math.round(at * scale) / scale;
  const least = sharp(LEAST_SPOT / zoom);
  const ramps = new Map<number | undefined, string[]>();
  const rampOf = (processor: number | undefined): string[] => {
    const cold = processor
      ? mixed(processorColour(palette, processor), palette.paper, COLD_TINT)
      : palette.paper;
    const ramp = Array.from({ length: HOTTEST + 1 }, (_, level) =>
      isFar
        ? mixed(palette.danger, cold, level / HOTTEST)
        : faded(palette.danger, (0.3 * level) / HOTTEST),
    );
    ramps.set(processor, ramp);
    return ramp;
  };
  let current: string | undefined;
  spots.forEach((spot, at) => {
    const { minX, minY, maxX, maxY, isCell, processor } = spot;
    const shows = isCell ? isFar || levels[at] > 0 : isFar && levels[at] > 0;
    if (!shows || !overlaps(spot, box)) return;
    const colour = (ramps.get(processor) ?? rampOf(processor))[levels[at]];
    if (colour !== current) context.fillStyle = colour;
    current = colour;
    const [x, y] = [sharp(minX), sharp(minY)];
    const [width, height] = [sharp(maxX) - x, sharp(maxY) - y];
    if (!isCell) context.fillRect(x, y, Math.max(least, width), Math.max(least, height));
    else if (isFar) context.fillRect(x, y, width || 1 / scale, height || 1 / scale);
    else {
      context.beginPath();
      context.roundRect(x, y, width, height, 10);
      context.fill();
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
