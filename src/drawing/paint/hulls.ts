import { heightOf, overlaps, widthOf } from "../../model/geometry/plane.ts";
import type { LogicalProcess } from "../../model/types.ts";
import { shortened } from "../scene/captions.ts";
import { HULL_RADIUS, type Hull, shapeOf } from "../scene/hulls.ts";
import { type Graphics, mixed, type Palette } from "./graphics.ts";
import { paintTag, traceLine } from "./primitives.ts";

/** Below these zooms a hull is a plain rectangle, and has no badge. */
const SHAPED_ZOOM = 0.1;
export const BADGE_ZOOM = 0.14;

/** By processor; LPs without one just differ from their neighbours. */
function tintOf({ series }: Palette, { processor }: LogicalProcess, rank: number): string {
  return series[(processor === undefined ? rank % 7 : processor - 1) % series.length];
}

export function badgeText({ name, processor }: LogicalProcess): string {
  return `${shortened(name)} · ${processor === undefined ? "auto" : `P${processor}`}`;
}

/** A badge stays readable as the net shrinks. */
export function badgeScale(zoom: number): number {
  return Math.max(1, Math.min(0.85 / zoom, 3.4));
}

function hullsIn({ box }: Graphics, hulls: Iterable<Hull>): Hull[] {
  return [...hulls].filter((hull) => overlaps(hull, box));
}

export function paintHulls(graphics: Graphics, hulls: Iterable<Hull>): void {
  const { context, palette, zoom } = graphics;
  context.lineJoin = "round";
  for (const hull of hullsIn(graphics, hulls)) {
    const tint = tintOf(palette, hull.lp, hull.rank);
    context.fillStyle = mixed(tint, palette.canvas, zoom < SHAPED_ZOOM ? 0.2 : 0.11);
    if (zoom < SHAPED_ZOOM) {
      context.fillRect(hull.body.minX, hull.body.minY, widthOf(hull.body), heightOf(hull.body));
      continue;
    }
    context.beginPath();
    for (const polygon of shapeOf(hull).polygons) {
      // A path of no length is not stroked, so a lone node gets a very short one.
      traceLine(
        context,
        polygon.length > 1 ? polygon : [polygon[0], { x: polygon[0].x + 0.1, y: polygon[0].y }],
      );
      context.closePath();
    }
    // The edge is a slightly broader stroke under the tint.
    for (const [share, extra] of [
      [0.45, 2 / Math.min(1, zoom)],
      [0.11, 0],
    ]) {
      context.strokeStyle = mixed(tint, palette.canvas, share);
      context.lineWidth = 2 * HULL_RADIUS + extra;
      context.stroke();
    }
    context.fill();
  }
}

export function paintBadges(graphics: Graphics, hulls: Iterable<Hull>): void {
  for (const hull of graphics.zoom < BADGE_ZOOM ? [] : hullsIn(graphics, hulls)) {
    paintTag(
      graphics,
      shapeOf(hull).badge,
      badgeText(hull.lp),
      tintOf(graphics.palette, hull.lp, hull.rank),
      badgeScale(graphics.zoom),
    );
  }
}
