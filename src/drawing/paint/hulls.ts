import { heightOf, overlaps, widthOf } from "../../model/geometry/plane.ts";
import { seriesOfProcessor } from "../../model/processors.ts";
import { type Badge, namedProcessor } from "../scene/badges.ts";
import { type Hull, shapeOf } from "../scene/hulls.ts";
import { DETAIL, type Graphics, mixed, type Palette } from "./graphics.ts";
import { paintTag, traceLine } from "./primitives.ts";

/** A hull thinner than this many pixels is a plain rectangle. */
const LEAST_SHAPED = 10;

export function processorColour({ series }: Palette, processor: number | undefined): string {
  return series[seriesOfProcessor(processor)];
}

/** The share of a processor's colour in what lies under its nodes. Far away there is little of that to see. */
export function tintShare(zoom: number): number {
  if (zoom < DETAIL.arrowheads / 2.2) return 0.34;
  return zoom < DETAIL.arrowheads ? 0.2 : 0.12;
}

export function paintHulls(
  { context, palette, zoom, box }: Graphics,
  hulls: Iterable<Hull>,
  processorOf = namedProcessor,
): void {
  context.lineJoin = "round";
  for (const hull of hulls) {
    if (!overlaps(hull, box)) continue;
    const colour = processorColour(palette, processorOf(hull.lp));
    const tint = mixed(colour, palette.canvas, tintShare(zoom));
    context.fillStyle = tint;
    if (Math.min(widthOf(hull), heightOf(hull)) * zoom < LEAST_SHAPED) {
      context.fillRect(hull.minX, hull.minY, widthOf(hull), heightOf(hull));
      continue;
    }
    const { polygons, radius } = shapeOf(hull);
    context.beginPath();
    for (const polygon of polygons) {
      // A path of no length is not stroked, so a lone node gets a very short one.
      traceLine(
        context,
        polygon.length > 1 ? polygon : [polygon[0], { x: polygon[0].x + 0.1, y: polygon[0].y }],
      );
      context.closePath();
    }
    // The edge is what a broader stroke leaves round the tint.
    const edge = Math.min(radius / 2, 1.25 / Math.min(1, zoom));
    context.strokeStyle = mixed(colour, palette.canvas, zoom < DETAIL.names ? 1 : 0.5);
    context.lineWidth = 2 * radius;
    context.stroke();
    context.strokeStyle = tint;
    context.lineWidth = 2 * (radius - edge);
    context.stroke();
    context.fill();
  }
}

export function paintBadges(graphics: Graphics, badges: readonly Badge[]): void {
  for (const badge of badges) {
    const colour = processorColour(graphics.palette, badge.processor);
    paintTag(graphics, badge, badge.text, colour, badge.scale);
  }
}
