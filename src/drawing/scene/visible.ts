// Finds the figures, nodes and arcs that show on a sheet, down through its expanded instances.

import {
  type Box,
  encloses,
  ORIGIN,
  overlaps,
  plus,
  shifted,
  widthOf,
} from "../../model/geometry/plane.ts";
import type { Route } from "../../model/geometry/route.ts";
import {
  boxOfOutline,
  type Outline,
  outlineMoved,
  outlineOfBox,
} from "../../model/geometry/shapes.ts";
import { headOf } from "../../model/path.ts";
import type { ArcKind, Path, Point } from "../../model/types.ts";
import { neighbourOf, routeMoved } from "./array-links.ts";
import { CELL_GAP, type Cell, cellAt, cellsIn, cornerOf, stepOf } from "./cells.ts";
import type { Figure, InstanceFigure, SheetView } from "./figures.ts";

/** One copy of a sheet on the canvas: the sheet itself, or the inside of an expanded cell. */
export interface PlacedSheet {
  readonly offset: Point;
  /** Put before an id, this makes a path from the sheet on the canvas. */
  readonly prefix: string;
  readonly figures: readonly Figure[];
}

export interface PlacedInstance {
  readonly figure: InstanceFigure;
  readonly offset: Point;
  readonly prefix: string;
  readonly cells: readonly Cell[];
}

/** The figures and cells that overlap a box, outer ones first. */
export interface VisibleFigures {
  readonly placements: readonly PlacedSheet[];
  readonly instances: readonly PlacedInstance[];
  /** The figures and cells in all. */
  readonly count: number;
}

/** Cells narrower than `finest` are left out, with all that they hold. */
export function visibleIn(top: SheetView, box: Box, finest = 0): VisibleFigures {
  const placements: PlacedSheet[] = [];
  const instances: PlacedInstance[] = [];
  const whole = new Map<SheetView, Figure[]>();
  let count = 0;
  const visit = (sheet: SheetView, offset: Point, prefix: string): void => {
    const local = shifted(box, -offset.x, -offset.y);
    const bounds = sheet.bounds();
    if (!bounds) return;
    const isWhole = encloses(local, bounds);
    if (isWhole && !whole.has(sheet)) whole.set(sheet, sheet.all());
    const figures = (isWhole && whole.get(sheet)) || sheet.search(local);
    placements.push({ offset, prefix, figures });
    count += figures.length;
    for (const figure of sheet.instances.size > 0 ? figures : []) {
      if (figure.type !== "instance") continue;
      const { inner, shift, width, height } = figure.cell;
      // A link starts in one cell and may end anywhere in the next.
      const reach = figure.links.length > 0 ? Math.max(width, height) + CELL_GAP : 10;
      const cells = width < finest ? [] : cellsIn(figure, local, reach);
      instances.push({ figure, offset, prefix, cells });
      count += cells.length * (1 + figure.links.length + figure.cell.ports.length);
      for (const cell of cells) {
        if (!inner || !overlaps(cell, local)) continue;
        const origin = plus(offset, plus(cornerOf(cell), shift));
        visit(inner, origin, `${prefix}${stepOf(figure, cell)}/`);
      }
    }
  };
  visit(top, ORIGIN, "");
  return { placements, instances, count };
}

/** The smallest thing that shows: a node, or a collapsed cell. */
export interface Leaf {
  readonly path: Path;
  readonly outline: Outline;
  readonly isCell?: boolean;
  /** Of a node: how far its name or caption reaches above its outline. */
  readonly textAbove?: number;
}

/** Beyond this many cells in a box, an array counts as one leaf. */
const MOST_CELLS = 50_000;

export function leavesIn(sheet: SheetView, box: Box): Leaf[] {
  const finest = Math.sqrt((widthOf(box) * (box.maxY - box.minY)) / MOST_CELLS) / 4;
  const { placements, instances } = visibleIn(sheet, box, finest);
  const leaves: Leaf[] = [];
  for (const { figures, offset, prefix } of placements) {
    for (const figure of figures) {
      if (figure.type !== "node") continue;
      const outline = offset === ORIGIN ? figure.outline : outlineMoved(figure.outline, offset);
      const { minX, maxX, minY } = boxOfOutline(figure.outline);
      const reaches = [figure.label, figure.caption].map((text) =>
        text && text.x > minX && text.x < maxX ? minY - (text.y - text.size / 2) : 0,
      );
      leaves.push({
        path: prefix + figure.element.id,
        outline,
        textAbove: Math.max(0, ...reaches),
      });
    }
  }
  for (const { figure, offset, prefix, cells } of instances) {
    const add = (step: Path, at: Box): void =>
      void leaves.push({
        path: prefix + step,
        outline: outlineMoved(outlineOfBox(at), offset),
        isCell: true,
      });
    if (figure.cell.width < finest) add(figure.element.id, figure.frame);
    else if (!figure.cell.inner) for (const cell of cells) add(stepOf(figure, cell), cell);
  }
  return leaves;
}

/** A path with no cell named, which stands for the same node in every cell. */
export function inEveryCell(path: Path): Path {
  return path.replace(/@[^/]*/g, "");
}

/**
 * The stretches that show of the arc between a place and a transition, from tail to head: one as a
 * rule, two for a link that wraps round an array, and none inside a collapsed instance.
 */
export function routesBetween(
  sheet: SheetView,
  kind: ArcKind,
  place: Path,
  transition: Path,
): Route[] {
  const means = (end: Path, path: Path): boolean => end === path || end === inEveryCell(path);
  const drawn = sheet.draft
    .arcsAt(headOf(transition))
    .find(
      (arc) => arc.kind === kind && means(arc.place, place) && means(arc.transition, transition),
    );
  const figure = sheet.figure(drawn?.id ?? headOf(transition));
  if (figure?.type === "arc") return [figure.route];
  if (figure?.type !== "instance" || headOf(place) !== figure.element.id) return [];
  const [from, to] = [transition, place].map((path) => {
    const [step, ...rest] = path.split("/");
    const [row, column] = (step.split("@")[1] ?? "0.0").split(".").map(Number);
    return { cell: cellAt(figure, row, column), step, rest: rest.join("/") };
  });
  const { inner, shift } = figure.cell;
  const within =
    inner && from.step === to.step ? routesBetween(inner, kind, to.rest, from.rest) : [];
  if (within.length > 0)
    return within.map((route) => routeMoved(route, plus(cornerOf(from.cell), shift)));
  for (const { link, route, atTransition, atPlace } of figure.links) {
    const next = neighbourOf(figure, from.cell, link.toward, 1);
    const joins = link.kind === kind && link.place === to.rest && link.transition === from.rest;
    if (!joins || next?.row !== to.cell.row || next.column !== to.cell.column) continue;
    if (!next.wraps) return [routeMoved(route, cornerOf(from.cell))];
    const halves = [
      routeMoved(atTransition, cornerOf(from.cell)),
      routeMoved(atPlace, cornerOf(to.cell)),
    ];
    return kind === "output" ? halves : halves.reverse();
  }
  return [];
}
