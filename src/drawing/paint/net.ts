import { boxOfNote, GRID } from "../../model/geometry/shapes.ts";
import type { Note } from "../../model/types.ts";
import { NAME_SIZE, SMALL_SIZE } from "../scene/captions.ts";
import type { Figure } from "../scene/figures.ts";
import type { VisibleFigures } from "../scene/visible.ts";
import { type Context2D, DETAIL, faded, type Graphics } from "./graphics.ts";
import {
  offsetBy,
  paintArc,
  paintLabel,
  paintNode,
  setFont,
  setInk,
  traceBox,
} from "./primitives.ts";

const NOTE_PADDING = 10;
const NOTE_LINE = 17;
const LEAST_GRID_GAP = 14;

export function paintGrid({ context, palette, zoom, scale, box }: Graphics): void {
  if (zoom < DETAIL.names) return;
  const step = GRID * zoom < LEAST_GRID_GAP ? 2 * GRID : GRID;
  const pixels = Math.round((1.6 * scale) / zoom);
  // Dots on whole pixels need no antialiasing, which makes them sharp and cheap.
  const sharp = (at: number): number => Math.round(at * scale - pixels / 2) / scale;
  context.fillStyle = faded(palette.grid, 0.75);
  for (let x = Math.floor(box.minX / step) * step; x <= box.maxX + step; x += step) {
    for (let y = Math.floor(box.minY / step) * step; y <= box.maxY + step; y += step) {
      context.fillRect(sharp(x), sharp(y), pixels / scale, pixels / scale);
    }
  }
}

/** The lines that fit into a note; the last ends in an ellipsis if there are more. */
function linesOf(context: Context2D, { text, width, height }: Note): string[] {
  const most = Math.max(1, Math.floor((height - NOTE_PADDING) / NOTE_LINE));
  const lines: string[] = [];
  for (const paragraph of text.split("\n")) {
    lines.push("");
    for (const word of paragraph.split(" ")) {
      const line = lines[lines.length - 1];
      const longer = line ? `${line} ${word}` : word;
      if (line && context.measureText(longer).width > width - 2 * NOTE_PADDING) lines.push(word);
      else lines[lines.length - 1] = longer;
      if (lines.length > most) return [...lines.slice(0, most - 1), `${lines[most - 1]} …`];
    }
  }
  return lines;
}

function paintNote(graphics: Graphics, note: Note): void {
  const { context, palette, zoom } = graphics;
  context.beginPath();
  traceBox(context, boxOfNote(note), 6);
  context.fillStyle = faded(palette.muted, 0.08);
  context.fill();
  if (zoom < DETAIL.names) return;
  context.save();
  context.clip();
  setFont(graphics, NAME_SIZE, palette.muted);
  context.textAlign = "left";
  const top = note.y + Math.min(NOTE_PADDING + NOTE_LINE / 2 - 2, note.height / 2);
  linesOf(context, note).forEach((line, at) => {
    context.fillText(line, note.x + NOTE_PADDING, top + at * NOTE_LINE);
  });
  context.restore();
}

function eachFigure(
  graphics: Graphics,
  { placements }: VisibleFigures,
  paint: (figure: Figure) => void,
): void {
  for (const { offset, figures } of placements) {
    offsetBy(graphics, offset, () => {
      for (const figure of figures) paint(figure);
    });
  }
}

export function paintNotes(graphics: Graphics, visible: VisibleFigures): void {
  for (const { offset, figures } of visible.placements) {
    for (const figure of figures) {
      if (figure.type === "note")
        offsetBy(graphics, offset, () => paintNote(graphics, figure.element));
    }
  }
}

export const ARC_WIDTH = 1.15;
export const NODE_WIDTH = 1.5;

/** Arcs, then nodes, then text, so that the context changes its state a few times in all. */
export function paintFigures(graphics: Graphics, visible: VisibleFigures, withNames = true): void {
  const { palette, zoom } = graphics;
  setInk(graphics, ARC_WIDTH);
  eachFigure(graphics, visible, (figure) => {
    if (figure.type === "arc") paintArc(graphics, figure.route, figure.element.kind);
  });
  setInk(graphics, NODE_WIDTH);
  eachFigure(graphics, visible, (figure) => {
    if (figure.type === "node") paintNode(graphics, figure.element, figure.outline);
  });
  if (zoom < DETAIL.names || !withNames) return;
  setFont(graphics, NAME_SIZE, palette.ink);
  eachFigure(graphics, visible, (figure) => {
    if (figure.type === "node") paintLabel(graphics, figure.label);
  });
  if (zoom < DETAIL.captions) return;
  setFont(graphics, SMALL_SIZE, palette.ink);
  eachFigure(graphics, visible, (figure) => {
    if (figure.type === "arc" && figure.label) paintLabel(graphics, figure.label);
  });
  setFont(graphics, SMALL_SIZE, palette.muted);
  eachFigure(graphics, visible, (figure) => {
    if (figure.type === "node" && figure.caption) paintLabel(graphics, figure.caption);
  });
}
