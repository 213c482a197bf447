// Where the cells of a subnet instance lie, and the nodes inside them.

import type { Box } from "../../model/geometry/plane.ts";
import { GRID, type Outline, outlineMoved, outlineOfBox } from "../../model/geometry/shapes.ts";
import { cellStep } from "../../model/path.ts";
import type { Path, Point } from "../../model/types.ts";
import type { CellLayout, InstanceFigure } from "./figures.ts";

export interface Cell extends Box {
  readonly row: number;
  readonly column: number;
}

export const CELL_GAP = 2 * GRID;

/** Where a node of the subnet shows in a cell: itself, its port, or else the closed box. */
export function locateInCell(cell: CellLayout, path: Path): Outline {
  const found = cell.inner?.locate(path);
  if (found) return outlineMoved(found, cell.shift);
  const whole = { minX: 0, minY: 0, maxX: cell.width, maxY: cell.height };
  return cell.ports.find((port) => port.path === path)?.outline ?? outlineOfBox(whole);
}

export function cellAt(
  { element, frame, cell }: InstanceFigure,
  row: number,
  column: number,
): Cell {
  const margin = element.array ? CELL_GAP : 0;
  const minX = frame.minX + margin + column * (cell.width + CELL_GAP);
  const minY = frame.minY + margin + row * (cell.height + CELL_GAP);
  return { minX, minY, maxX: minX + cell.width, maxY: minY + cell.height, row, column };
}

export function cornerOf({ minX, minY }: Box): Point {
  return { x: minX, y: minY };
}

/** The cells that reach into a box, and those within `margin` of it. */
export function cellsIn(figure: InstanceFigure, box: Box, margin = 0): Cell[] {
  const first = cellAt(figure, 0, 0);
  const span = (from: number, to: number, size: number, count: number): [number, number] => [
    Math.max(0, Math.ceil((from - margin - size) / (size + CELL_GAP))),
    Math.min(count - 1, Math.floor((to + margin) / (size + CELL_GAP))),
  ];
  const { rows, columns, cell } = figure;
  const [top, bottom] = span(box.minY - first.minY, box.maxY - first.minY, cell.height, rows);
  const [left, right] = span(box.minX - first.minX, box.maxX - first.minX, cell.width, columns);
  const cells: Cell[] = [];
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) cells.push(cellAt(figure, row, column));
  }
  return cells;
}

/** The step of a path that leads into a cell. */
export function stepOf({ element }: InstanceFigure, { row, column }: Cell): Path {
  return element.array ? cellStep(element.id, row, column) : element.id;
}

/** Where a path that starts at this instance shows. Every cell of an array is its frame. */
export function locateInInstance(figure: InstanceFigure, path: Path): Outline | undefined {
  const [step, ...rest] = path.split("/");
  const address = step.split("@")[1];
  if (figure.element.array && !address) return outlineOfBox(figure.frame);
  const [row, column] = (address ?? "0.0").split(".").map(Number);
  if (!(row < figure.rows && column < figure.columns)) return outlineOfBox(figure.frame);
  const cell = cellAt(figure, row, column);
  if (rest.length === 0) return outlineOfBox(cell);
  return outlineMoved(locateInCell(figure.cell, rest.join("/")), cornerOf(cell));
}
