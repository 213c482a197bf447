// What a lasso holds.

import { faded } from "../../../drawing/paint/graphics.ts";
import { paintTag, traceOutline } from "../../../drawing/paint/primitives.ts";
import type { SheetView } from "../../../drawing/scene/figures.ts";
import { type Leaf, leavesIn } from "../../../drawing/scene/visible.ts";
import { boxAround, inPolygon } from "../../../model/geometry/plane.ts";
import { boxOfOutline } from "../../../model/geometry/shapes.ts";
import type { Path, Point } from "../../../model/types.ts";
import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { counted } from "../../shared/widgets/format.ts";

/** Of more than this many, only every so many are marked, and as plain squares. */
const MOST_MARKED = 1500;
/** With more figures than this under it, finding what a lasso holds would hold up the hand. */
const MOST_SEARCHED = 40_000;

function leavesInside(sheet: SheetView, polygon: readonly Point[]): Leaf[] {
  return leavesIn(sheet, boxAround(polygon)).filter(({ outline }) => inPolygon(outline, polygon));
}

/** An expanded cell or instance whose nodes it all holds is named in their place. */
export function membersInside(sheet: SheetView, polygon: readonly Point[]): Path[] {
  const paths = leavesInside(sheet, polygon).map(({ path }) => path);
  const caught = new Set(paths);
  const cellOf = (path: Path): Path => path.split("/")[0];
  const cells = new Set(paths.filter((path) => path.includes("/")).map(cellOf));
  for (const cell of cells) {
    const outline = sheet.locate(cell);
    const all = outline ? leavesIn(sheet, boxOfOutline(outline)) : [];
    if (all.some(({ path }) => cellOf(path) === cell && !caught.has(path))) cells.delete(cell);
  }
  return [...cells, ...paths.filter((path) => !cells.has(cellOf(path)))];
}

/** Marks what the lasso would hold if it ended now, and counts it beside the pointer. */
export function paintCatch(
  graphics: CanvasGraphics,
  polygon: readonly Point[],
  colour: string,
): void {
  const { context, zoom } = graphics;
  const sheet = shownSheet();
  if (sheet.size > MOST_SEARCHED && sheet.search(boxAround(polygon)).length > MOST_SEARCHED) return;
  const leaves = leavesInside(sheet, polygon);
  if (leaves.length === 0) return;
  const stride = Math.ceil(leaves.length / MOST_MARKED);
  context.fillStyle = faded(colour, 0.4);
  for (let at = 0; at < leaves.length; at += stride) {
    const { outline } = leaves[at];
    const [across, down] = [outline.halfWidth + 6, outline.halfHeight + 6];
    if (across * zoom < 8) {
      context.fillRect(outline.x - across, outline.y - down, 2 * across, 2 * down);
      continue;
    }
    context.beginPath();
    traceOutline(context, outline, 6);
    context.fill();
  }
  const cells = leaves.filter(({ isCell }) => isCell).length;
  const nodes = leaves.length - cells;
  const text = [cells > 0 && counted(cells, "cell"), nodes > 0 && counted(nodes, "node")];
  const { x, y } = polygon[polygon.length - 1];
  paintTag(graphics, { x, y: y - 22 / zoom }, text.filter(Boolean).join(", "), colour, 1 / zoom);
}
