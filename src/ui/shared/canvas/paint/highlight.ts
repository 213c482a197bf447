import { faded } from "../../../../drawing/paint/graphics.ts";
import {
  traceBox,
  traceCircle,
  traceLine,
  traceOutline,
} from "../../../../drawing/paint/primitives.ts";
import type { Figure } from "../../../../drawing/scene/figures.ts";
import { grown, overlaps } from "../../../../model/geometry/plane.ts";
import type { Route } from "../../../../model/geometry/route.ts";
import { boxOfOutline, type Outline } from "../../../../model/geometry/shapes.ts";
import type { Point } from "../../../../model/types.ts";
import type { CanvasGraphics } from "./graphics.ts";

/** A soft ring round a node. */
export function paintHalo(
  { context, zoom, box }: CanvasGraphics,
  outline: Outline,
  colour: string,
  fill = 0.14,
): void {
  if (!overlaps(grown(boxOfOutline(outline), 8), box)) return;
  context.beginPath();
  traceOutline(context, outline, 5);
  context.fillStyle = faded(colour, fill);
  context.fill();
  context.strokeStyle = colour;
  context.lineWidth = 1.5 / Math.min(1, zoom);
  context.stroke();
}

/** A broad translucent stroke along an arc. */
export function paintGlow({ context, zoom }: CanvasGraphics, route: Route, colour: string): void {
  context.beginPath();
  traceLine(context, route);
  context.strokeStyle = faded(colour, 0.35);
  context.lineWidth = 6 / Math.min(1, zoom * 2);
  context.lineJoin = "round";
  context.stroke();
}

export function highlightFigure(graphics: CanvasGraphics, figure: Figure, colour: string): void {
  const { context, zoom } = graphics;
  if (figure.type === "node") paintHalo(graphics, figure.outline, colour);
  else if (figure.type === "arc") paintGlow(graphics, figure.route, colour);
  else {
    context.beginPath();
    traceBox(context, grown(figure.type === "instance" ? figure.frame : figure, 4), 12);
    context.strokeStyle = colour;
    context.lineWidth = 1.5 / zoom;
    context.stroke();
  }
}

/** A drag handle, of the same size on the screen at any zoom. */
export function paintHandle(
  { context, palette, zoom }: CanvasGraphics,
  at: Point,
  radius: number,
  filled = false,
): void {
  context.beginPath();
  traceCircle(context, at, radius / zoom);
  context.fillStyle = filled ? palette.accent : palette.paper;
  context.fill();
  context.strokeStyle = palette.accent;
  context.lineWidth = 1.5 / zoom;
  context.stroke();
}

export function paintDashed(
  { context, zoom }: CanvasGraphics,
  line: readonly Point[],
  colour: string,
): void {
  context.beginPath();
  traceLine(context, line);
  context.setLineDash([5 / zoom, 4 / zoom]);
  context.strokeStyle = colour;
  context.lineWidth = 1.25 / zoom;
  context.stroke();
  context.setLineDash([]);
}
