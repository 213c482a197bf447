// The types of all figures, and the geometry of those for nodes, arcs and notes.

import type { DraftView } from "../../model/draft.ts";
import {
  type Box,
  boxAround,
  boxAt,
  direction,
  grown,
  plus,
  stepFrom,
  union,
} from "../../model/geometry/plane.ts";
import { along, type Route } from "../../model/geometry/route.ts";
import { boxOfNote, boxOfOutline, type Outline, outlineOf } from "../../model/geometry/shapes.ts";
import type {
  Arc,
  ArrayLink,
  Element,
  Id,
  Instance,
  Note,
  Path,
  Place,
  Point,
  Transition,
} from "../../model/types.ts";
import { NAME_SIZE, SMALL_SIZE, shortened, textWidth } from "./captions.ts";

/** Placed by its centre. */
export interface Label extends Point {
  readonly text: string;
  readonly size: number;
  readonly width: number;
}

export interface NodeFigure extends Box {
  readonly type: "node";
  readonly element: Place | Transition;
  readonly outline: Outline;
  readonly label: Label;
  readonly caption: Label | undefined;
  /** The figure as its own arcs alone would have it, if something else has made its text move. */
  readonly preferred?: NodeFigure;
}

export interface ArcFigure extends Box {
  readonly type: "arc";
  readonly element: Arc;
  readonly route: Route;
  readonly label: Label | undefined;
  readonly preferred?: ArcFigure;
}

export interface NoteFigure extends Box {
  readonly type: "note";
  readonly element: Note;
}

/** A port on the edge of a collapsed cell. */
export interface Port {
  readonly path: Path;
  readonly node: Place | Transition;
  readonly outline: Outline;
  readonly label: Label;
}

/** The contents of a collapsed cell, shrunk to fit between its ports. */
export interface Miniature {
  readonly nodes: readonly Omit<Port, "label">[];
  /** Of the instances in it. */
  readonly boxes: readonly Box[];
  readonly routes: readonly Route[];
}

/** What every cell of an instance looks like, seen from the cell's top left corner. */
export interface CellLayout {
  readonly width: number;
  readonly height: number;
  /** The subnet's sheet, if its contents show, and where its origin lies. */
  readonly inner: SheetView | undefined;
  readonly shift: Point;
  readonly ports: readonly Port[];
  readonly miniature?: Miniature;
}

/** An instance that is no array has one cell. Cells are never stored, so their number is free. */
export interface InstanceFigure extends Box {
  readonly type: "instance";
  readonly element: Instance;
  readonly frame: Box;
  readonly label: Label;
  readonly rows: number;
  readonly columns: number;
  readonly cell: CellLayout;
  readonly links: readonly LinkFigure[];
}

/** A link of an array, seen from the top left corner of the cell that holds its transition. */
export interface LinkFigure {
  readonly link: ArrayLink;
  readonly route: Route;
  readonly label: Label | undefined;
  /**
   * Where the array wraps round, the link leaves over one edge and comes in over the opposite one.
   * `atPlace` is seen from the cell that holds the place.
   */
  readonly atTransition: Route;
  readonly atPlace: Route;
}

/** An element as it is drawn, in the coordinates of its sheet. Its box holds all of its ink. */
export type Figure = NodeFigure | ArcFigure | NoteFigure | InstanceFigure;

/** A sheet, read-only. It is declared here because an instance's figure holds its subnet's sheet. */
export interface SheetView {
  readonly draft: DraftView;
  /** The number of figures. */
  readonly size: number;
  /** The ids of the instances on it. */
  readonly instances: ReadonlySet<Id>;
  element(id: Id): Element | undefined;
  figure(id: Id): Figure | undefined;
  all(): Figure[];
  search(box: Box): Figure[];
  bounds(): Box | undefined;
  /** Where a node, instance or cell shows. Undefined if it is missing or hidden. */
  locate(path: Path): Outline | undefined;
}

export function labelAt({ x, y }: Point, whole: string, size: number): Label {
  const text = shortened(whole);
  return { x, y, text, size, width: textWidth(text, size) };
}

export function boxOfLabel(label: Label): Box {
  return boxAt(label, label.width / 2, label.size * 0.65);
}

export function withLabel(box: Box, label: Label | undefined): Box {
  return label ? union(box, boxOfLabel(label)) : box;
}

export const BELOW: Point = { x: 0, y: 1 };
export const ABOVE: Point = { x: 0, y: -1 };
export const RIGHT: Point = { x: 1, y: 0 };
export const LEFT: Point = { x: -1, y: 0 };

export function beside(body: Box, centre: Point, side: Point, text: string, size: number): Label {
  const across = body.maxX - centre.x + 5 + textWidth(shortened(text), size) / 2;
  const down = body.maxY - centre.y + 4 + size / 2;
  return labelAt({ x: centre.x + side.x * across, y: centre.y + side.y * down }, text, size);
}

/** `text` is its caption. A name that has not been moved takes a side that is free of arcs; these point at `neighbours`. */
export function nodeFigure(
  element: Place | Transition,
  text: string,
  neighbours: readonly Point[],
): NodeFigure {
  const outline = outlineOf(element);
  const body = boxOfOutline(outline);
  const taken = neighbours.map((point) => direction(element, point));
  const freeSide = (): Point | undefined =>
    [BELOW, ABOVE, RIGHT, LEFT].find((side) =>
      taken.every(({ x, y }) => x * side.x + y * side.y < 0.78),
    );
  const label = element.label
    ? labelAt(plus(element, element.label), element.name, NAME_SIZE)
    : beside(body, element, freeSide() ?? BELOW, element.name, NAME_SIZE);
  taken.push(direction(element, label));
  const side = text ? freeSide() : undefined;
  const stacked = { x: label.x, y: label.y + (label.y < element.y ? -12 : 12) };
  let caption: Label | undefined;
  if (side) caption = beside(body, element, side, text, SMALL_SIZE);
  else if (text) caption = labelAt(stacked, text, SMALL_SIZE);
  return labelledNode(element, outline, label, caption);
}

export function labelledNode(
  element: Place | Transition,
  outline: Outline,
  label: Label,
  caption: Label | undefined,
): NodeFigure {
  const body = grown(boxOfOutline(outline), 2);
  const { minX, minY, maxX, maxY } = withLabel(withLabel(body, label), caption);
  return { minX, minY, maxX, maxY, type: "node", element, outline, label, caption };
}

/** The text stands beside the middle of the route, on the outer side of a lane. */
export function routeLabel(route: Route, text: string, lane = 0, share = 0.5): Label | undefined {
  if (!text) return undefined;
  const { point, unit } = along(route, share);
  const normal = { x: -unit.y, y: unit.x };
  const sign = Math.sign(lane) || (normal.y - normal.x * 0.1 > 0 ? -1 : 1);
  const width = textWidth(shortened(text), SMALL_SIZE);
  const gap = Math.abs(normal.x) * (width / 2 + 4) + Math.abs(normal.y) * 9;
  return labelAt(stepFrom(point, normal, sign * gap), text, SMALL_SIZE);
}

export function arcFigure(element: Arc, route: Route, text: string, lane: number): ArcFigure {
  const label =
    text && element.label
      ? labelAt(plus(along(route, 0.5).point, element.label), text, SMALL_SIZE)
      : routeLabel(route, text, lane);
  return labelledArc(element, route, label);
}

export function labelledArc(element: Arc, route: Route, label: Label | undefined): ArcFigure {
  const { minX, minY, maxX, maxY } = withLabel(boxAround(route, 6), label);
  return { minX, minY, maxX, maxY, type: "arc", element, route, label };
}

export function noteFigure(element: Note): NoteFigure {
  const { minX, minY, maxX, maxY } = grown(boxOfNote(element), 1);
  return { minX, minY, maxX, maxY, type: "note", element };
}
