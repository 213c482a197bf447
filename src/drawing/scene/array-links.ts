// The routes of the arcs between neighbouring cells of an array.

import type { DraftView } from "../../model/draft.ts";
import { between, minus, ORIGIN, plus } from "../../model/geometry/plane.ts";
import { type Route, routeOf } from "../../model/geometry/route.ts";
import { outlineMoved } from "../../model/geometry/shapes.ts";
import type { ArraySpec, Direction, Point } from "../../model/types.ts";
import { inscriptionOf } from "./captions.ts";
import { type Cell, locateInCell } from "./cells.ts";
import { type CellLayout, type InstanceFigure, type LinkFigure, routeLabel } from "./figures.ts";

export const STEPS: Readonly<Record<Direction, Point>> = {
  east: { x: 1, y: 0 },
  west: { x: -1, y: 0 },
  north: { x: 0, y: -1 },
  south: { x: 0, y: 1 },
};

export function linkFigures(
  draft: DraftView,
  { links }: ArraySpec,
  cell: CellLayout,
  pitch: Point,
): LinkFigure[] {
  return links.map((link) => {
    const step = STEPS[link.toward];
    const offset = { x: step.x * pitch.x, y: step.y * pitch.y };
    const transition = locateInCell(cell, link.transition);
    const place = outlineMoved(locateInCell(cell, link.place), offset);
    const [near, far] = routeOf(transition, place, {});
    const axis = step.x === 0 ? "y" : "x";
    const size = axis === "x" ? cell.width : cell.height;
    const crossing = (at: number): Point =>
      between(near, far, (at - near[axis]) / (far[axis] - near[axis] || 1));
    const [ownEdge, otherEdge] = step[axis] > 0 ? [size, pitch[axis]] : [0, size - pitch[axis]];
    const flowing = (line: Point[]): Route => (link.kind === "output" ? line : line.reverse());
    const route = flowing([near, far]);
    return {
      link,
      route,
      label: routeLabel(route, inscriptionOf(draft, link)),
      atTransition: flowing([near, crossing(otherEdge)]),
      atPlace: flowing([minus(crossing(ownEdge), offset), minus(far, offset)]),
    };
  });
}

/** A stretch of a link as it shows at one cell. */
export interface LinkPiece {
  readonly figure: LinkFigure;
  readonly route: Route;
  readonly wraps: boolean;
}

/** The cell one step away, round the edge if the array is closed there. */
export function neighbourOf(
  { element, rows, columns }: InstanceFigure,
  cell: Cell,
  toward: Direction,
  sign: 1 | -1,
): { row: number; column: number; wraps: boolean } | undefined {
  const step = STEPS[toward];
  const [row, column] = [cell.row + sign * step.y, cell.column + sign * step.x];
  const wraps = row < 0 || row >= rows || column < 0 || column >= columns;
  const shape = element.array?.shape;
  if (wraps && shape !== "torus" && !(shape === "ring" && step.y === 0)) return undefined;
  return { row: (row + rows) % rows, column: (column + columns) % columns, wraps };
}

/** What a cell draws of the array's links, from its top left corner. */
export function linksAt(instance: InstanceFigure, cell: Cell): LinkPiece[] {
  const pieces: LinkPiece[] = [];
  for (const figure of instance.links) {
    const { toward } = figure.link;
    const wraps = neighbourOf(instance, cell, toward, 1)?.wraps;
    if (wraps !== undefined) {
      pieces.push({ figure, route: wraps ? figure.atTransition : figure.route, wraps });
    }
    if (neighbourOf(instance, cell, toward, -1)?.wraps) {
      pieces.push({ figure, route: figure.atPlace, wraps: true });
    }
  }
  return pieces;
}

export function routeMoved(route: Route, by: Point): Route {
  return by === ORIGIN ? route : route.map((point) => plus(point, by));
}
