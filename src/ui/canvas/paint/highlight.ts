import { grown, overlaps } from "../../../model/geometry/plane.ts";
import type { Route } from "../../../model/geometry/route.ts";
import { boxOfOutline, type Outline } from "../../../model/geometry/shapes.ts";
import type { Point } from "../../../model/types.ts";
import type { Figure } from "../scene/figures.ts";
import { type Brush, faded } from "./brush.ts";
import { traceBox, traceCircle, traceLine, traceOutline } from "./marks.ts";

/** A soft ring round a node. */
export function paintHalo(
  { context, zoom, box }: Brush,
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
export function paintGlow({ context, zoom }: Brush, route: Route, colour: string): void {
  context.beginPath();
  traceLine(context, route);
  context.strokeStyle = faded(colour, 0.35);
  context.lineWidth = 6 / Math.min(1, zoom * 2);
  context.lineJoin = "round";
  context.stroke();
}

export function highlightFigure(brush: Brush, figure: Figure, colour: string): void {
  const { context, zoom } = brush;
  if (figure.type === "node") paintHalo(brush, figure.outline, colour);
  else if (figure.type === "arc") paintGlow(brush, figure.route, colour);
  else {
    context.beginPath();
    traceBox(context, grown(figure.type === "instance" ? figure.frame : figure, 4), 12);
    context.strokeStyle = colour;
    context.lineWidth = 1.5 / zoom;
    context.stroke();
  }
}

/** Something to grab, of the same size on the screen at any zoom. */
export function paintHandle(
  { context, palette, zoom }: Brush,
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
  { context, zoom }: Brush,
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

/** A few words on a coloured lozenge, centred on a point. Returns its half-width. */
export function paintTag(
  { context, palette }: Brush,
  at: Point,
  text: string,
  colour: string,
  scale = 1,
): number {
  context.font = `600 ${10.5 * scale}px ${palette.font}`;
  const half = context.measureText(text).width / 2 + 7 * scale;
  context.beginPath();
  context.roundRect(at.x - half, at.y - 9 * scale, 2 * half, 18 * scale, 9 * scale);
  context.fillStyle = palette.paper;
  context.fill();
  context.fillStyle = faded(colour, 0.22);
  context.fill();
  context.strokeStyle = colour;
  context.lineWidth = scale;
  context.stroke();
  context.fillStyle = palette.ink;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.fillText(text, at.x, at.y + 0.5 * scale);
  return half;
}
