import { type VisibleFigures, visibleIn } from "../../../drawing/scene/visible.ts";
import { type Box, grown, overlaps, unionOf } from "../../../model/geometry/plane.ts";
import { type Camera, viewOf } from "./camera.ts";
import { type CanvasGraphics, currentPalette } from "./paint/graphics.ts";
import { type Damage, shownSheet } from "./scene.ts";

/** `crowded` asks for the lowest level of detail. */
export type LayerPainter = (
  graphics: CanvasGraphics,
  visible: VisibleFigures,
  crowded: boolean,
) => void;

/** Where the origin of the net lies on a canvas, in whole device pixels, and how large it is. */
interface Viewport {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

/** More figures than this are drawn straight into pixels, if they are small enough for that. */
const MOST_PATHS = 1500;
const LARGEST_CROWDED_ZOOM = 0.36;
/** With more figures than this in view, zooming stretches the last picture until it pauses. */
const MOST_WHILE_ZOOMING = { crowded: 20_000, detailed: 1200 };
const ZOOM_PAUSE_MS = 120;
const MOST_PATCHES = 8;
/** Cells narrower than this many pixels show as their array's frame alone. */
const FINEST_CELL = 5;

const NOTHING: VisibleFigures = { placements: [], instances: [], count: 0 };

function viewportOf(camera: Camera, { canvas }: CanvasRenderingContext2D, ratio: number): Viewport {
  const [x, y] = [Math.round(camera.x * ratio), Math.round(camera.y * ratio)];
  return { x, y, scale: camera.zoom * ratio, width: canvas.width, height: canvas.height };
}

/** Sets a context to the net's coordinates. */
export function graphicsFor(
  context: CanvasRenderingContext2D,
  camera: Camera,
  ratio: number,
): CanvasGraphics {
  const { x, y, scale } = viewportOf(camera, context, ratio);
  context.setTransform(scale, 0, 0, scale, x, y);
  return { context, palette: currentPalette(), zoom: camera.zoom, scale, box: viewOf(camera) };
}

/**
 * A canvas that keeps what it shows between frames. An edit paints only the patch that it damaged,
 * and panning only the strips that come into view, so neither costs more in a larger net.
 */
export class CachedLayer {
  private readonly painter: LayerPainter;
  private readonly askForFrame: () => void;
  /** Whether the painter has no use for the figures, as when it paints heat alone. */
  private readonly ignoresFigures: (zoom: number) => boolean;
  private shown: Viewport | undefined;
  private patches: Box[] = [];
  private crowded = false;
  private isCostly = false;
  private zoomSnapshot:
    | { readonly image: HTMLCanvasElement; readonly viewport: Viewport }
    | undefined;
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(
    painter: LayerPainter,
    askForFrame: () => void,
    ignoresFigures: (zoom: number) => boolean = () => false,
  ) {
    this.ignoresFigures = ignoresFigures;
    this.painter = painter;
    this.askForFrame = askForFrame;
  }

  damage(boxes: Damage): void {
    const all = [...this.patches, ...(boxes ?? [])];
    const whole = all.length > MOST_PATCHES && unionOf(all);
    this.patches = whole ? [whole] : all;
    if (!boxes) this.shown = this.zoomSnapshot = undefined;
    this.askForFrame();
  }

  update(context: CanvasRenderingContext2D, camera: Camera, ratio: number): void {
    // Bringing the sheet up to date reports the damage of the latest edits.
    shownSheet();
    const [before, now] = [this.shown, viewportOf(camera, context, ratio)];
    const patches = this.patches;
    this.patches = [];
    if (now.width === 0 || now.height === 0) return;
    const isKept = before?.width === now.width && before.height === now.height;
    if (isKept && (this.zoomSnapshot || (before.scale !== now.scale && this.isCostly))) {
      this.stretch(context, before, now);
      return;
    }
    this.shown = now;
    this.zoomSnapshot = undefined;
    const paint = (x: number, y: number, width: number, height: number): void =>
      this.paint(context, camera, ratio, { minX: x, minY: y, maxX: x + width, maxY: y + height });
    const [dx, dy] = before ? [now.x - before.x, now.y - before.y] : [0, 0];
    const isNear = Math.abs(dx) < now.width / 2 && Math.abs(dy) < now.height / 2;
    if (!isKept || before.scale !== now.scale || !isNear) {
      paint(0, 0, now.width, now.height);
      return;
    }
    if (dx !== 0 || dy !== 0) scroll(context, dx, dy);
    if (dx !== 0) paint(dx > 0 ? 0 : now.width + dx, 0, Math.abs(dx), now.height);
    if (dy !== 0) paint(0, dy > 0 ? 0 : now.height + dy, now.width, Math.abs(dy));
    for (const { minX, minY, maxX, maxY } of patches.filter((box) =>
      overlaps(box, viewOf(camera)),
    )) {
      const left = Math.max(0, Math.floor(minX * now.scale + now.x) - 3);
      const top = Math.max(0, Math.floor(minY * now.scale + now.y) - 3);
      const right = Math.min(now.width, Math.ceil(maxX * now.scale + now.x) + 3);
      const bottom = Math.min(now.height, Math.ceil(maxY * now.scale + now.y) + 3);
      paint(left, top, right - left, bottom - top);
    }
  }

  /** `pixels` is in device pixels. */
  private paint(
    context: CanvasRenderingContext2D,
    camera: Camera,
    ratio: number,
    pixels: Box,
  ): void {
    const { x, y, scale, width, height } = viewportOf(camera, context, ratio);
    const [across, down] = [pixels.maxX - pixels.minX, pixels.maxY - pixels.minY];
    const [minX, minY] = [(pixels.minX - x) / scale, (pixels.minY - y) / scale];
    const box = { minX, minY, maxX: minX + across / scale, maxY: minY + down / scale };
    const seen = this.ignoresFigures(camera.zoom)
      ? NOTHING
      : visibleIn(shownSheet(), grown(box, 3 / scale), FINEST_CELL / camera.zoom);
    if (across === width && down === height) {
      this.crowded = camera.zoom < LARGEST_CROWDED_ZOOM && seen.count > MOST_PATHS;
      this.isCostly = seen.count > MOST_WHILE_ZOOMING[this.crowded ? "crowded" : "detailed"];
    }
    context.save();
    context.resetTransform();
    context.beginPath();
    context.rect(pixels.minX, pixels.minY, across, down);
    context.clip();
    context.clearRect(pixels.minX, pixels.minY, across, down);
    const crowded = this.crowded || (camera.zoom < LARGEST_CROWDED_ZOOM && seen.count > MOST_PATHS);
    this.painter({ ...graphicsFor(context, camera, ratio), box }, seen, crowded);
    context.restore();
  }

  private stretch(context: CanvasRenderingContext2D, before: Viewport, now: Viewport): void {
    if (!this.zoomSnapshot) {
      const image = Object.assign(document.createElement("canvas"), {
        width: now.width,
        height: now.height,
      });
      image.getContext("2d")?.drawImage(context.canvas, 0, 0);
      this.zoomSnapshot = { image, viewport: before };
    }
    const { image, viewport } = this.zoomSnapshot;
    const factor = now.scale / viewport.scale;
    context.save();
    context.resetTransform();
    context.clearRect(0, 0, now.width, now.height);
    context.setTransform(
      factor,
      0,
      0,
      factor,
      now.x - viewport.x * factor,
      now.y - viewport.y * factor,
    );
    context.drawImage(image, 0, 0);
    context.restore();
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.damage(undefined), ZOOM_PAUSE_MS);
  }
}

function scroll(context: CanvasRenderingContext2D, dx: number, dy: number): void {
  context.save();
  context.resetTransform();
  context.globalCompositeOperation = "copy";
  context.drawImage(context.canvas, dx, dy);
  context.restore();
}
