import { EditScope } from "../../../model/edits/properties/scope.ts";
import { plus } from "../../../model/geometry/plane.ts";
import { circleAt, type Outline, outlineMoved } from "../../../model/geometry/shapes.ts";
import type { Expr, Id, Path, Place, Point } from "../../../model/types.ts";
import { currentDraft } from "../../state/document.ts";
import { type LiveTokens, useLive } from "../../state/live.ts";
import { nameIndex } from "../../state/names.ts";
import { currentPrefix, currentSheet, useView } from "../../state/view.ts";
import { cornerOf, stepOf } from "../scene/instance.ts";
import type { Sight } from "../scene/walk.ts";
import { type Brush, DETAIL } from "./brush.ts";
import { setFont, traceCircle } from "./marks.ts";
import { Raster } from "./raster.ts";

interface Heap {
  readonly colour: Id | undefined;
  readonly count: number;
}

const DOT_RADIUS = 3.4;

/** Where one to five dots lie in a place, as on a die; then one to three in half a place. */
const DOTS = [
  [0, 0],
  [-5.5, 0, 5.5, 0],
  [0, -6, -5.5, 3.5, 5.5, 3.5],
  [-5, -5, 5, -5, -5, 5, 5, 5],
  [-6.5, -6.5, 6.5, -6.5, 0, 0, -6.5, 6.5, 6.5, 6.5],
];
const HALF_DOTS = [
  [0, 0],
  [0, -4.5, 0, 4.5],
  [0, -8, 0, 0, 0, 8],
];

/** The marking that shows: that of the simulation if there is one, else the initial one. */
function markingReader(): (place: Place, path: Path) => readonly LiveTokens[] {
  const prefix = currentPrefix();
  const { tokensAt } = useLive.getState();
  const isUnplaced = currentDraft().find("subnet", useView.getState().entered[0]) !== undefined;
  if (tokensAt && !(isUnplaced && currentSheet())) return (_, path) => tokensAt(prefix + path);
  const count = (source: Expr, path: Path): number => {
    if (/^\d+$/.test(source)) return Number(source);
    const scope = new EditScope(nameIndex(), (prefix + path).split("/").slice(0, -1));
    const reading = scope.read(source, false);
    return reading.kind === "constant" && reading.value >= 0 ? reading.value : Number.NaN;
  };
  return ({ tokens }, path) =>
    tokens.map(({ colour, initial }) => ({ colour, available: count(initial, path), queued: 0 }));
}

function countText(count: number): string {
  if (!Number.isInteger(count)) return "?";
  if (count < 10_000) return String(count);
  const [unit, suffix] = count < 1e6 ? [1e3, "k"] : count < 1e9 ? [1e6, "M"] : [1e9, "G"];
  return `${Math.floor(count / unit)}${suffix}`;
}

function tintOf({ palette }: Brush, colour: Id | undefined): string {
  return currentDraft().find("colour", colour)?.tint ?? palette.ink;
}

function paintDot(brush: Brush, at: Point, radius: number, colour: Id | undefined): void {
  const { context } = brush;
  context.fillStyle = tintOf(brush, colour);
  context.beginPath();
  traceCircle(context, at, radius);
  context.fill();
}

/** `side` is -1 for the queue of a queueing place, 1 for its depository and 0 for a whole place. */
function paintHeaps(brush: Brush, centre: Point, side: number, heaps: readonly Heap[]): void {
  const { context, palette, zoom } = brush;
  const total = heaps.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) return;
  const middle = { x: centre.x + side * 8.4, y: centre.y };
  const spots = (side === 0 ? DOTS : HALF_DOTS)[total - 1];
  if (spots && heaps.every(({ count }) => Number.isInteger(count))) {
    const colours = heaps.flatMap(({ colour, count }) => Array<Id | undefined>(count).fill(colour));
    const radius = total === 1 && side === 0 ? DOT_RADIUS + 0.8 : DOT_RADIUS;
    colours.forEach((colour, at) => {
      paintDot(brush, plus(middle, { x: spots[2 * at], y: spots[2 * at + 1] }), radius, colour);
    });
    return;
  }
  if (zoom < DETAIL.names) {
    paintDot(brush, middle, side === 0 ? 10 : 6, heaps.find(({ count }) => count > 0)?.colour);
    return;
  }
  const text = countText(total);
  const size = (side === 0 ? 14 : 11.5) - Math.max(0, text.length - 2) * 1.5;
  setFont(brush, size, palette.ink, 600);
  context.fillText(text, middle.x - side * 0.4, middle.y + 0.5, side === 0 ? 26 : 14);
  if (heaps.every(({ colour }) => colour === undefined)) return;
  // A number hides the colours, so a ring shows their shares.
  let angle = side < 0 ? Math.PI / 2 : -Math.PI / 2;
  context.lineWidth = 2.6;
  for (const { colour, count } of heaps) {
    const sweep = (count / total) * Math.PI * (side === 0 ? 2 : 1);
    context.strokeStyle = tintOf(brush, colour);
    context.beginPath();
    context.arc(centre.x, centre.y, 16, angle, angle + sweep);
    context.stroke();
    angle += sweep;
  }
}

/** `crowded` asks for the lowest level of detail: one dot for a place that is not empty. */
export function paintTokens(brush: Brush, sight: Sight, crowded: boolean): void {
  const markingOf = markingReader();
  const raster = crowded ? new Raster(brush) : undefined;
  const [dot, smallDot] = [9, 3].map((radius) => circleAt({ x: 0, y: 0 }, radius));
  const paint = (place: Place, path: Path, outline: Outline, isPort: boolean): void => {
    const tokens = markingOf(place, path);
    const first = tokens.find(({ available, queued }) => available + queued !== 0);
    if (!first) return;
    if (raster) raster.shape(isPort ? smallDot : dot, outline, true);
    else if (isPort) paintDot(brush, outline, DOT_RADIUS, first.colour);
    else {
      const heaps = (part: "available" | "queued"): Heap[] =>
        tokens.map((held) => ({ colour: held.colour, count: held[part] }));
      paintHeaps(brush, outline, place.queueing ? 1 : 0, heaps("available"));
      if (place.queueing) paintHeaps(brush, outline, -1, heaps("queued"));
    }
  };
  for (const { figures, offset, prefix } of sight.placements) {
    for (const figure of figures) {
      if (figure.type !== "node" || figure.element.type !== "place") continue;
      const outline = prefix ? outlineMoved(figure.outline, offset) : figure.outline;
      paint(figure.element, prefix + figure.element.id, outline, false);
    }
  }
  for (const { figure, offset, prefix, cells } of sight.instances) {
    for (const { node, path, outline } of figure.cell.ports) {
      if (node.type !== "place") continue;
      for (const cell of cells) {
        const at = outlineMoved(outline, plus(offset, cornerOf(cell)));
        paint(node, `${prefix}${stepOf(figure, cell)}/${path}`, at, true);
      }
    }
  }
  raster?.flush(brush.palette.ink);
}
