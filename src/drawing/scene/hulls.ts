// The outline that is drawn round the members of an LP.

import type { DraftView } from "../../model/draft.ts";
import {
  type Box,
  between,
  boxAround,
  distance,
  grown,
  holds,
} from "../../model/geometry/plane.ts";
import { boxOfOutline, type Outline } from "../../model/geometry/shapes.ts";
import { headOf, withAncestors } from "../../model/path.ts";
import type { Id, LogicalProcess, Path, Point } from "../../model/types.ts";
import type { SheetView } from "./figures.ts";
import { HULL_RADIUS, type HullShape, hullShape } from "./hull-shape.ts";
import { leavesIn } from "./visible.ts";

/** How far a hull reaches beyond a cell or instance. Two of them fit between neighbouring cells. */
const BOX_MARGIN = 14;
/** A box stands in a hull's shape as points this far apart along its sides. */
const SIDE_STEP = 120;

/** An LP as it shows on the top sheet. Its shape is worked out when it is first seen. */
export interface Hull extends Box {
  readonly lp: LogicalProcess;
  readonly sheet: SheetView;
  readonly ownerOf: OwnerLookup;
  shape?: HullShape;
}

/** The LP that names a node or cell most closely. */
export type OwnerLookup = (path: Path) => Id | undefined;

/** The smallest thing that shows of a path: itself, or the collapsed cell that it leads into. */
export function shownPath(sheet: SheetView, path: Path): Path {
  const [figure, end] = [sheet.figure(headOf(path)), path.indexOf("/")];
  if (figure?.type !== "instance" || end < 0) return path;
  const { inner } = figure.cell;
  return inner
    ? path.slice(0, end + 1) + shownPath(inner, path.slice(end + 1))
    : path.slice(0, end);
}

/** Notes in `owners` what an LP names. */
export function claim(owners: Map<Path, Id>, sheet: SheetView, lp: LogicalProcess): void {
  for (const member of lp.members) owners.set(shownPath(sheet, member), lp.id);
}

export function ownerLookup(owners: ReadonlyMap<Path, Id>): OwnerLookup {
  return (path) =>
    owners.get(path) ??
    owners.get(withAncestors(path).findLast((each) => owners.has(each)) ?? path);
}

function isBox({ halfWidth }: Outline): boolean {
  return halfWidth >= HULL_RADIUS.most;
}

function pointsOf(outline: Outline): Point[] {
  if (!isBox(outline)) return [{ x: outline.x, y: outline.y }];
  const { minX, minY, maxX, maxY } = grown(boxOfOutline(outline), BOX_MARGIN - HULL_RADIUS.most);
  const corners = [
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ];
  return corners.flatMap((from, side) => {
    const to = corners[(side + 1) % 4];
    const steps = Math.max(1, Math.ceil(distance(from, to) / SIDE_STEP));
    return Array.from({ length: steps }, (_, at) => between(from, to, at / steps));
  });
}

function outlinesOf(lp: LogicalProcess, sheet: SheetView): Outline[] {
  const shown = new Set(lp.members.map((member) => shownPath(sheet, member)));
  return [...shown].flatMap((path) => sheet.locate(path) ?? []);
}

/** It takes in no node of another LP, or of none. */
export function shapeOf(hull: Hull): HullShape {
  if (hull.shape) return hull.shape;
  const { lp, sheet, ownerOf } = hull;
  const named = new Set(lp.members.map((member) => shownPath(sheet, member)));
  const leaves = leavesIn(sheet, grown(hull, 2 * HULL_RADIUS.most));
  const strangers = leaves.filter(({ path }) => !named.has(path) && ownerOf(path) !== lp.id);
  // A cell or instance that another LP has taken a part of stands for what is left in it.
  const broken = new Set(
    strangers.flatMap(({ path }) => withAncestors(path).filter((each) => named.has(each))),
  );
  const remnants = leaves.filter(
    ({ path }) =>
      broken.size > 0 &&
      ownerOf(path) === lp.id &&
      withAncestors(path).some((each) => broken.has(each)),
  );
  const outlines = [
    ...[...named].flatMap((path) => (broken.has(path) ? [] : (sheet.locate(path) ?? []))),
    ...remnants.map(({ outline }) => outline),
  ];
  const near = grown(hull, 2 * HULL_RADIUS.most);
  hull.shape = hullShape(
    outlines.flatMap(pointsOf),
    strangers.flatMap(({ outline }) => pointsOf(outline)).filter((at) => holds(near, at)),
  );
  return hull.shape;
}

/** Undefined if none of the LP's members shows. */
export function hullOf(
  lp: LogicalProcess,
  sheet: SheetView,
  ownerOf: OwnerLookup,
): Hull | undefined {
  const points = outlinesOf(lp, sheet).flatMap(pointsOf);
  if (points.length === 0) return undefined;
  return { ...boxAround(points, HULL_RADIUS.most + 2), lp, sheet, ownerOf };
}

/** Of a document that is drawn once. */
export function allHulls(draft: DraftView, sheet: SheetView): Hull[] {
  const owners = new Map<Path, Id>();
  for (const lp of draft.all("lp")) claim(owners, sheet, lp);
  return draft.all("lp").flatMap((lp) => hullOf(lp, sheet, ownerLookup(owners)) ?? []);
}
