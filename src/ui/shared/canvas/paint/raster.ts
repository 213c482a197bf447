import { channelsOf } from "../../../../drawing/paint/graphics.ts";
import { traceOutline } from "../../../../drawing/paint/primitives.ts";
import { linksAt } from "../../../../drawing/scene/array-links.ts";
import { cornerOf } from "../../../../drawing/scene/cells.ts";
import type { VisibleFigures } from "../../../../drawing/scene/visible.ts";
import { plus } from "../../../../model/geometry/plane.ts";
import type { Route } from "../../../../model/geometry/route.ts";
import type { Outline } from "../../../../model/geometry/shapes.ts";
import type { Place, Point, Transition } from "../../../../model/types.ts";
import type { CanvasGraphics } from "./graphics.ts";

/** How much ink a shape leaves on each pixel of a square around its centre. */
interface Stamp {
  readonly radius: number;
  readonly cover: Uint8Array;
}

let scratch: CanvasRenderingContext2D | undefined;

function scratchContext(width: number, height: number): CanvasRenderingContext2D {
  scratch ??=
    document.createElement("canvas").getContext("2d", { willReadFrequently: true }) ?? undefined;
  if (!scratch) throw new Error("This browser cannot draw on a canvas.");
  const { canvas } = scratch;
  if (canvas.width < width) canvas.width = width;
  if (canvas.height < height) canvas.height = height;
  return scratch;
}

/**
 * Draws many tiny figures straight into pixels. Without a GPU the canvas takes microseconds
 * for each path, however small; a stamp or a short line takes a few dozen array writes.
 */
export class Raster {
  private readonly brush: CanvasGraphics;
  private readonly left: number;
  private readonly top: number;
  private readonly width: number;
  private readonly height: number;
  private readonly cover: Uint8Array;
  private readonly stamps = new Map<number, Stamp>();

  constructor(graphics: CanvasGraphics) {
    const { box, scale } = graphics;
    this.brush = graphics;
    this.left = Math.floor(box.minX * scale);
    this.top = Math.floor(box.minY * scale);
    this.width = Math.ceil(box.maxX * scale) - this.left + 1;
    this.height = Math.ceil(box.maxY * scale) - this.top + 1;
    this.cover = new Uint8Array(this.width * this.height);
  }

  shape(outline: Outline, offset: Point, solid: boolean): void {
    const { scale } = this.brush;
    const { radius, cover } = this.stampOf(outline, solid);
    const left = Math.floor((outline.x + offset.x) * scale) - this.left - radius;
    const top = Math.floor((outline.y + offset.y) * scale) - this.top - radius;
    const side = 2 * radius + 1;
    const [fromX, toX] = [Math.max(0, -left), Math.min(side, this.width - left)];
    for (let y = Math.max(0, -top); y < Math.min(side, this.height - top); y++) {
      const row = (top + y) * this.width + left;
      for (let x = fromX; x < toX; x++) {
        if (cover[y * side + x] > this.cover[row + x]) this.cover[row + x] = cover[y * side + x];
      }
    }
  }

  route(route: Route, offset: Point): void {
    const { scale } = this.brush;
    const [dx, dy] = [offset.x * scale - this.left, offset.y * scale - this.top];
    for (let at = 1; at < route.length; at++) {
      const a = route[at - 1];
      const b = route[at];
      this.line(a.x * scale + dx, a.y * scale + dy, b.x * scale + dx, b.y * scale + dy);
    }
  }

  /** Draws the pixels over what is on the canvas so far. */
  flush(colour: string): void {
    const { width, height, cover } = this;
    const { context, scale } = this.brush;
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const [red, green, blue] = channelsOf(colour);
    const ink = red | (green << 8) | (blue << 16);
    for (let at = 0; at < cover.length; at++) if (cover[at]) pixels[at] = ink | (cover[at] << 24);
    const source = scratchContext(width, height);
    source.putImageData(image, 0, 0);
    const target = [this.left / scale, this.top / scale, width / scale, height / scale] as const;
    context.imageSmoothingEnabled = false;
    context.drawImage(source.canvas, 0, 0, width, height, ...target);
  }

  /** Steps along the longer axis and shares the ink between the two nearest pixels across it. */
  private line(x0: number, y0: number, x1: number, y1: number): void {
    const { width, height, cover } = this;
    const isFlat = Math.abs(x1 - x0) >= Math.abs(y1 - y0);
    const start = isFlat ? x0 : y0;
    const end = isFlat ? x1 : y1;
    const base = (isFlat ? y0 : x0) - 0.5;
    const slope = (isFlat ? y1 - y0 : x1 - x0) / (end - start || 1);
    const stride = isFlat ? width : 1;
    const limit = (isFlat ? height : width) - 1;
    const last = Math.min(Math.round(Math.max(start, end)), isFlat ? width : height);
    const strength = Math.min(170, 50 + 600 * this.brush.scale);
    for (let along = Math.max(0, Math.round(Math.min(start, end))); along < last; along++) {
      const across = base + slope * (along + 0.5 - start);
      const pixel = Math.floor(across);
      if (pixel < -1 || pixel > limit) continue;
      const at = pixel * stride + along * (isFlat ? 1 : width);
      const share = (across - pixel) * strength;
      if (pixel >= 0 && strength - share > cover[at]) cover[at] = strength - share;
      if (pixel < limit && share > cover[at + stride]) cover[at + stride] = share;
    }
  }

  private stampOf(outline: Outline, solid: boolean): Stamp {
    const turn = ((Math.round(outline.rotation / 15) % 12) + 12) % 12;
    const key =
      ((outline.halfWidth * 2 * 12 + turn) * 2 + Number(solid)) * 2 + Number(outline.round);
    const known = this.stamps.get(key);
    if (known) return known;
    const { scale } = this.brush;
    const radius = Math.ceil(
      Math.hypot(outline.round ? 0 : outline.halfWidth, outline.halfHeight) * scale,
    );
    const side = 2 * radius + 1;
    const context = scratchContext(side, side);
    context.resetTransform();
    context.clearRect(0, 0, side, side);
    context.setTransform(scale, 0, 0, scale, side / 2, side / 2);
    context.lineWidth = Math.max(1.5, Math.min(0.8 / scale, outline.halfWidth));
    context.beginPath();
    traceOutline(context, { ...outline, x: 0, y: 0, rotation: turn * 15 });
    context.stroke();
    if (solid) context.fill();
    const { data } = context.getImageData(0, 0, side, side);
    const cover = Uint8Array.from({ length: side * side }, (_, at) => data[4 * at + 3]);
    // A node smaller than a pixel must still leave a mark.
    if (radius <= 1) cover[cover.length >> 1] = Math.max(cover[cover.length >> 1], 110);
    const stamp = { radius, cover };
    this.stamps.set(key, stamp);
    return stamp;
  }
}

function isBar(node: Place | Transition): boolean {
  return node.type === "transition" && node.timing.kind === "immediate";
}

/** The nodes, arcs and links in view, at the lowest level of detail. */
export function rasterFigures(
  graphics: CanvasGraphics,
  { placements, instances }: VisibleFigures,
): void {
  const raster = new Raster(graphics);
  for (const { figures, offset } of placements) {
    for (const figure of figures) {
      if (figure.type === "arc") raster.route(figure.route, offset);
      else if (figure.type === "node") raster.shape(figure.outline, offset, isBar(figure.element));
    }
  }
  for (const { figure, offset, cells } of instances) {
    const { inner, width, height, ports } = figure.cell;
    const corners = [0, 1, 3, 2, 0].map((at) => ({ x: (at & 1) * width, y: (at >> 1) * height }));
    for (const cell of cells) {
      const corner = plus(offset, cornerOf(cell));
      if (!inner) raster.route(corners, corner);
      for (const { route } of linksAt(figure, cell)) raster.route(route, corner);
      for (const { outline, node } of ports) raster.shape(outline, corner, isBar(node));
    }
  }
  raster.flush(graphics.palette.ink);
}
