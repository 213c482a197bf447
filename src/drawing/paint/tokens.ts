import type { DraftView } from "../../model/draft.ts";
import { EditScope } from "../../model/edits/properties/edit-scope.ts";
import type { NameIndex } from "../../model/edits/properties/name-index.ts";
import { plus } from "../../model/geometry/plane.ts";
import { type Outline, outlineMoved } from "../../model/geometry/shapes.ts";
import type { Expr, Id, Path, Place, Point } from "../../model/types.ts";
import { cornerOf, stepOf } from "../scene/cells.ts";
import type { VisibleFigures } from "../scene/visible.ts";
import { DETAIL, type Graphics } from "./graphics.ts";
import { setFont, traceCircle } from "./primitives.ts";

/** The tokens of one colour in a place. */
export interface ColourTokens {
  readonly colour: Id | undefined;
  readonly available: number;
  readonly queued: number;
}

/** A place where it shows: in full, or small, as a port of a closed cell or in its miniature. */
export interface ShownPlace {
  readonly place: Place;
  readonly path: Path;
  readonly outline: Outline;
  readonly isSmall: boolean;
}

/** The tokens of one colour, as they are painted. The plain token has no tint. */
interface TintedCount {
  readonly tint: string | undefined;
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

/** `path` is from the top sheet. A count that cannot be worked out is NaN. */
export function initialTokens(index: NameIndex, { tokens }: Place, path: Path): ColourTokens[] {
  const count = (source: Expr): number => {
    if (/^\d+$/.test(source)) return Number(source);
    const evaluation = new EditScope(index, path.split("/").slice(0, -1)).read(source, false);
    return evaluation.kind === "constant" && evaluation.value >= 0 ? evaluation.value : Number.NaN;
  };
  return tokens.map(({ colour, initial }) => ({ colour, available: count(initial), queued: 0 }));
}

export function firstNonEmpty(tokens: readonly ColourTokens[]): ColourTokens | undefined {
  return tokens.find(({ available, queued }) => available + queued !== 0);
}

function countText(count: number): string {
  if (!Number.isInteger(count)) return "?";
  if (count < 10_000) return String(count);
  const [unit, suffix] = count < 1e6 ? [1e3, "k"] : count < 1e9 ? [1e6, "M"] : [1e9, "G"];
  return `${Math.floor(count / unit)}${suffix}`;
}

function paintDot(graphics: Graphics, at: Point, radius: number, tint: string | undefined): void {
  const { context, palette } = graphics;
  context.fillStyle = tint ?? palette.ink;
  context.beginPath();
  traceCircle(context, at, radius);
  context.fill();
}

/** `side` is -1 for the queue of a queueing place, 1 for its depository and 0 for a whole place. */
function paintCounts(
  graphics: Graphics,
  centre: Point,
  side: number,
  counts: readonly TintedCount[],
): void {
  const { context, palette, zoom } = graphics;
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  if (total === 0) return;
  const middle = { x: centre.x + side * 8.4, y: centre.y };
  const spots = (side === 0 ? DOTS : HALF_DOTS)[total - 1];
  if (spots && counts.every(({ count }) => Number.isInteger(count))) {
    const tints = counts.flatMap(({ tint, count }) => Array<string | undefined>(count).fill(tint));
    const radius = total === 1 && side === 0 ? DOT_RADIUS + 0.8 : DOT_RADIUS;
    tints.forEach((tint, at) => {
      paintDot(graphics, plus(middle, { x: spots[2 * at], y: spots[2 * at + 1] }), radius, tint);
    });
    return;
  }
  if (zoom < DETAIL.names) {
    paintDot(graphics, middle, side === 0 ? 10 : 6, counts.find(({ count }) => count > 0)?.tint);
    return;
  }
  const text = countText(total);
  const size = (side === 0 ? 14 : 11.5) - Math.max(0, text.length - 2) * 1.5;
  setFont(graphics, size, palette.ink, 600);
  context.fillText(text, middle.x - side * 0.4, middle.y + 0.5, side === 0 ? 26 : 14);
  if (counts.every(({ tint }) => tint === undefined)) return;
  // A number hides the colours, so a ring shows their shares.
  let angle = side < 0 ? Math.PI / 2 : -Math.PI / 2;
  context.lineWidth = 2.6;
  for (const { tint, count } of counts) {
    const sweep = (count / total) * Math.PI * (side === 0 ? 2 : 1);
    context.strokeStyle = tint ?? palette.ink;
    context.beginPath();
    context.arc(centre.x, centre.y, 16, angle, angle + sweep);
    context.stroke();
    angle += sweep;
  }
}

export function paintPlaceTokens(
  graphics: Graphics,
  draft: DraftView,
  { place, outline, isSmall }: ShownPlace,
  tokens: readonly ColourTokens[],
): void {
  const first = firstNonEmpty(tokens);
  if (!first) return;
  const tintOf = ({ colour }: ColourTokens): string | undefined =>
    draft.find("colour", colour)?.tint;
  const counts = (part: "available" | "queued"): TintedCount[] =>
    tokens.map((held) => ({ tint: tintOf(held), count: held[part] }));
  if (isSmall)
    paintDot(graphics, outline, Math.min(DOT_RADIUS, 0.62 * outline.halfWidth), tintOf(first));
  else paintCounts(graphics, outline, place.queueing ? 1 : 0, counts("available"));
  if (place.queueing && !isSmall) paintCounts(graphics, outline, -1, counts("queued"));
}

export function eachPlace(
  { zoom }: Graphics,
  visible: VisibleFigures,
  visit: (shown: ShownPlace) => void,
): void {
  for (const { figures, offset, prefix } of visible.placements) {
    for (const figure of figures) {
      if (figure.type !== "node" || figure.element.type !== "place") continue;
      const outline = prefix ? outlineMoved(figure.outline, offset) : figure.outline;
      visit({ place: figure.element, path: prefix + figure.element.id, outline, isSmall: false });
    }
  }
  for (const { figure, offset, prefix, cells } of visible.instances) {
    const { ports, miniature } = figure.cell;
    const inside = miniature && zoom >= DETAIL.arrowheads ? miniature.nodes : [];
    for (const { node, path, outline } of [...ports, ...inside]) {
      if (node.type !== "place") continue;
      for (const cell of cells) {
        const at = outlineMoved(outline, plus(offset, cornerOf(cell)));
        visit({
          place: node,
          path: `${prefix}${stepOf(figure, cell)}/${path}`,
          outline: at,
          isSmall: true,
        });
      }
    }
  }
}
