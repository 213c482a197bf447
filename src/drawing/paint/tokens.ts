import { colourTableOf, findColour } from "../../model/colours/of-draft.ts";
import type { DraftView } from "../../model/draft.ts";
import { plus } from "../../model/geometry/plane.ts";
import { type Outline, outlineMoved } from "../../model/geometry/shapes.ts";
import type { Path, Place, Point } from "../../model/types.ts";
import { SMALL_SIZE, shortened, textWidth } from "../scene/captions.ts";
import { cornerOf, stepOf } from "../scene/cells.ts";
import type { VisibleFigures } from "../scene/visible.ts";
import { DETAIL, faded, type Graphics } from "./graphics.ts";
import type { ColourTokens } from "./initial-tokens.ts";
import { setFont, traceCircle } from "./primitives.ts";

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
const [MOST_NAMED, MOST_TINTED] = [4, 64];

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
  const rest = counts.slice(MOST_TINTED).reduce((sum, { count }) => sum + count, 0);
  for (const { tint, count } of rest > 0
    ? [...counts.slice(0, MOST_TINTED), { tint: undefined, count: rest }]
    : counts) {
    const sweep = (count / total) * Math.PI * (side === 0 ? 2 : 1);
    context.strokeStyle = tint ?? palette.ink;
    context.beginPath();
    context.arc(centre.x, centre.y, 16, angle, angle + sweep);
    context.stroke();
    angle += sweep;
  }
}

/** Such as "2 web + batch", or "3 of each". */
function multisetOf(
  draft: DraftView,
  { domain = "" }: Place,
  held: readonly ColourTokens[],
): string {
  const counts = held.map(({ available, queued }) => available + queued);
  const isEven =
    held.length > 2 &&
    held.length === colourTableOf(draft).domains.get(domain)?.size &&
    counts.every((count) => count === counts[0]);
  if (isEven) return `${countText(counts[0])} of each`;
  const terms = held.slice(0, MOST_NAMED).map(({ colour }, at) => {
    const name = findColour(draft, colour)?.name ?? "?";
    return (
      (counts[at] === 1 ? "" : `${countText(counts[at])} `) +
      (name.includes(",") ? `<${name}>` : name)
    );
  });
  return shortened(
    [...terms, ...(held.length > MOST_NAMED ? [`${held.length - MOST_NAMED} more`] : [])].join(
      " + ",
    ),
  );
}

/** On a patch of the ground, above the place and to its right. */
function paintMultiset(graphics: Graphics, { x, y }: Point, text: string): void {
  const { context, palette } = graphics;
  const width = textWidth(text, SMALL_SIZE);
  context.fillStyle = faded(palette.canvas, 0.75);
  context.fillRect(x + 21, y - 26, width + 2, 11);
  setFont(graphics, SMALL_SIZE, palette.accent, 600);
  context.fillText(text, x + 22 + width / 2, y - 20.5, width);
}

export function paintPlaceTokens(
  graphics: Graphics,
  draft: DraftView,
  { place, outline, isSmall }: ShownPlace,
  tokens: readonly ColourTokens[],
): void {
  const first = firstNonEmpty(tokens);
  if (!first) return;
  const tintOf = ({ colour }: ColourTokens): string | undefined => findColour(draft, colour)?.tint;
  const held = tokens.filter(({ available, queued }) => available + queued !== 0);
  const counts = (part: "available" | "queued"): TintedCount[] =>
    held.map((each, at) => ({
      tint: at < MOST_TINTED ? tintOf(each) : undefined,
      count: each[part],
    }));
  if (isSmall)
    paintDot(graphics, outline, Math.min(DOT_RADIUS, 0.62 * outline.halfWidth), tintOf(first));
  else paintCounts(graphics, outline, place.queueing ? 1 : 0, counts("available"));
  if (place.queueing && !isSmall) paintCounts(graphics, outline, -1, counts("queued"));
  if (place.domain && !isSmall && graphics.zoom >= DETAIL.names)
    paintMultiset(graphics, outline, multisetOf(draft, place, held));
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
