import {
  boxAt,
  distanceToLine,
  grown,
  heightOf,
  holds,
  minus,
  plus,
  widthOf,
} from "../../model/geometry/plane.ts";
import { distanceToOutline, type Outline, outlineMoved } from "../../model/geometry/shapes.ts";
import { leafOf } from "../../model/path.ts";
import type { Path, Place, Point, Transition } from "../../model/types.ts";
import { type Cell, cellsIn, cornerOf, locateInCell, stepOf } from "./cells.ts";
import { boxOfLabel, type Figure, type InstanceFigure, type SheetView } from "./figures.ts";

/** A node that an arc can end at: one on the sheet, or a port of an instance. */
export interface Terminal {
  readonly path: Path;
  readonly node: Place | Transition;
  readonly outline: Outline;
}

export interface Hit {
  readonly figure: Figure;
  /** `ground` is the background of a note, an array or an expanded instance. */
  readonly part: "body" | "label" | "ground";
  readonly terminal?: Terminal;
  readonly cell?: Cell;
}

function terminalsOf(sheet: SheetView, figure: InstanceFigure, cell: Cell): Terminal[] {
  const ports = sheet.draft.find("subnet", figure.element.definition)?.ports ?? [];
  return ports.flatMap((port) => {
    const node = sheet.element(leafOf(port));
    if (node?.type !== "place" && node?.type !== "transition") return [];
    const outline = outlineMoved(locateInCell(figure.cell, port), cornerOf(cell));
    return { path: `${stepOf(figure, cell)}/${port}`, node, outline };
  });
}

/** The lower rank wins: nodes, labels, arcs, closed boxes, then the smallest ground. */
type Ranked = readonly [rank: number, hit: Hit];

function groundRank(figure: Figure): number {
  return 5000 + widthOf(figure) * heightOf(figure);
}

function hitInstance(
  sheet: SheetView,
  figure: InstanceFigure,
  point: Point,
  slack: number,
): Ranked[] {
  const [cell] = cellsIn(figure, boxAt(point, 0), 8 + Math.min(slack, 10));
  const found: Ranked[] = [];
  for (const terminal of cell ? terminalsOf(sheet, figure, cell) : []) {
    const gap = distanceToOutline(point, terminal.outline);
    if (gap <= slack) found.push([gap, { figure, part: "body", terminal, cell }]);
  }
  const isClosed = !figure.cell.inner && cell !== undefined && holds(cell, point);
  if (isClosed) found.push([3000, { figure, part: "body", cell }]);
  else if (holds(boxOfLabel(figure.label), point)) found.push([1000, { figure, part: "label" }]);
  else if (holds(grown(figure.frame, slack), point)) {
    found.push([groundRank(figure), { figure, part: "ground", cell }]);
  }
  return found;
}

function hitFigure(sheet: SheetView, figure: Figure, point: Point, slack: number): Ranked[] {
  if (figure.type === "instance") return hitInstance(sheet, figure, point, slack);
  if (figure.type === "note") return [[groundRank(figure), { figure, part: "ground" }]];
  const found: Ranked[] = [];
  if (figure.label && holds(boxOfLabel(figure.label), point)) {
    found.push([1000, { figure, part: "label" }]);
  }
  if (figure.type === "arc") {
    const gap = distanceToLine(point, figure.route);
    if (gap <= slack) found.push([2000 + Math.min(gap, 999), { figure, part: "body" }]);
  } else {
    const { element: node, outline } = figure;
    const gap = distanceToOutline(point, outline);
    const terminal = { path: node.id, node, outline };
    if (gap <= slack) found.push([Math.min(gap, 999), { figure, part: "body", terminal }]);
  }
  return found;
}

/** What lies at a point, or within `slack` of it. */
export function hitAt(
  sheet: SheetView,
  point: Point,
  slack: number,
  accepts: (figure: Figure) => boolean = () => true,
): Hit | undefined {
  const found = sheet
    .search(boxAt(point, slack))
    .filter(accepts)
    .flatMap((figure) => hitFigure(sheet, figure, point, slack));
  return found.sort(([a], [b]) => a - b)[0]?.[1];
}

/** The place or transition at a point, at any depth of expanded instances, port or not. */
export function nodeAt(sheet: SheetView, point: Point, slack: number): Terminal | undefined {
  const hit = hitAt(sheet, point, slack);
  if (hit?.terminal || hit?.figure.type !== "instance" || !hit.cell) return hit?.terminal;
  const { inner, shift } = hit.figure.cell;
  const origin = plus(cornerOf(hit.cell), shift);
  const found = inner && nodeAt(inner, minus(point, origin), slack);
  const path = `${stepOf(hit.figure, hit.cell)}/${found?.path}`;
  return found && { path, node: found.node, outline: outlineMoved(found.outline, origin) };
}
