import { type Mark, type Picture, pathData } from "../../../formats/figure/marks.ts";
import { heightOf, widthOf } from "../../../model/geometry/plane.ts";
import { currentPalette } from "../../shared/canvas/paint/graphics.ts";

/** Three pixels to one of the screen are about 300 to the inch. */
const FINEST = 3;
/** What every browser's canvas can hold. */
const LONGEST_SIDE = 16_000;
const MOST_PIXELS = 16_000_000;
/** Painting yields to the event loop after this many marks. */
const SLICE = 2000;

export function pngSize({ box }: Picture): { scale: number; width: number; height: number } {
  const [width, height] = [widthOf(box), heightOf(box)];
  const scale = Math.min(
    FINEST,
    LONGEST_SIDE / Math.max(width, height),
    Math.sqrt(MOST_PIXELS / (width * height)),
  );
  return { scale, width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}

function paint(context: OffscreenCanvasRenderingContext2D, mark: Mark): void {
  if (mark.fill) {
    context.fillStyle = mark.fill.colour;
    context.globalAlpha = mark.fill.opacity;
  }
  if (mark.kind === "text") {
    context.font = `${mark.bold ? 600 : 400} ${mark.size}px ${currentPalette().font}`;
    context.textAlign = mark.centred ? "center" : "left";
    context.fillText(mark.text, mark.x, mark.y);
    return;
  }
  const path = new Path2D(pathData(mark.path));
  if (mark.fill) context.fill(path);
  if (!mark.stroke) return;
  const { colour, opacity, width, dashes, round } = mark.stroke;
  context.strokeStyle = colour;
  context.globalAlpha = opacity;
  context.lineWidth = width;
  context.lineJoin = round ? "round" : "miter";
  context.setLineDash(dashes);
  context.stroke(path);
}

export async function pngOf(picture: Picture): Promise<Blob> {
  const { scale, width, height } = pngSize(picture);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser has no room for an image of this size.");
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, width, height);
  context.setTransform(scale, 0, 0, scale, -scale * picture.box.minX, -scale * picture.box.minY);
  context.textBaseline = "middle";
  for (const [at, mark] of picture.marks.entries()) {
    paint(context, mark);
    if (at % SLICE === SLICE - 1) await new Promise((resume) => setTimeout(resume));
  }
  return canvas.convertToBlob();
}
