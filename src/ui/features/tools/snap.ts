import { boxAt } from "../../../model/geometry/plane.ts";
import { onGrid } from "../../../model/geometry/shapes.ts";
import type { Id, Point } from "../../../model/types.ts";
import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { paintDashed } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { useBoard } from "../../shared/tools/state.ts";
import type { Pointer } from "../../shared/tools/tool.ts";

/** Nodes further away than this give no guide. */
const GUIDE_REACH = 400;

export interface Snapped extends Point {
  /** The nodes that it is in line with. */
  readonly guides: readonly Point[];
}

/** In line with a node nearby if it nearly is, else on the grid. With Alt held it stays where it is. */
export function snap(
  point: Point,
  { alt, tolerance }: Pointer,
  moving: ReadonlySet<Id> = new Set(),
): Snapped {
  const whole = { x: Math.round(point.x), y: Math.round(point.y) };
  if (alt) return { ...whole, guides: [] };
  const reach = Math.min(tolerance, 10);
  const inLine = (axis: "x" | "y"): Point | undefined =>
    shownSheet()
      .search(axis === "x" ? boxAt(point, reach, GUIDE_REACH) : boxAt(point, GUIDE_REACH, reach))
      .flatMap(({ element }) =>
        "name" in element &&
        !moving.has(element.id) &&
        Math.abs(element[axis] - point[axis]) <= reach
          ? element
          : [],
      )
      .sort(
        (a, b) =>
          Math.hypot(a.x - point.x, a.y - point.y) - Math.hypot(b.x - point.x, b.y - point.y),
      )[0];
  const [above, beside] = [inLine("x"), inLine("y")];
  const free = useBoard.getState().grid ? onGrid(point) : whole;
  return {
    x: above?.x ?? free.x,
    y: beside?.y ?? free.y,
    guides: [above, beside].filter((node) => node !== undefined),
  };
}

export function paintGuides(graphics: CanvasGraphics, snapped: Snapped | undefined): void {
  for (const guide of snapped?.guides ?? [])
    if (snapped) paintDashed(graphics, [guide, snapped], graphics.palette.accent);
}
