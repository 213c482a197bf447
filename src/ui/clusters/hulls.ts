import type { DraftView } from "../../model/draft.ts";
import {
  type Box,
  boxAround,
  convexHull,
  distance,
  distanceToLine,
  grown,
  holds,
  inPolygon,
  unionOf,
} from "../../model/geometry/plane.ts";
import { boxOfOutline, type Outline } from "../../model/geometry/shapes.ts";
import { headOf, withAncestors } from "../../model/path.ts";
import type { Element, Id, LogicalProcess, Point } from "../../model/types.ts";
import { leavesIn } from "../canvas/scene/walk.ts";
import { damage, shownSheet } from "../canvas/stage.ts";
import { currentDraft, onDocumentEvent } from "../state/document.ts";
import { currentSheet } from "../state/view.ts";

/** How far a hull reaches beyond the centre of a node. */
export const HULL_RADIUS = 42;
/** Room for the badge, which sits on the hull's top edge. */
const BADGE_MARGIN = 120;
/** Finding the tree that joins the members takes the square of their number. */
const MOST_JOINED = 1500;

/** Lines that make the hull when they are drawn with a round brush. */
export interface HullShape {
  readonly polygons: readonly (readonly Point[])[];
  readonly badge: Point;
}

/** An LP as it shows on the top sheet. Its shape is worked out when it is first seen close up. */
export interface Hull extends Box {
  readonly lp: LogicalProcess;
  readonly rank: number;
  readonly outlines: readonly Outline[];
  readonly body: Box;
  shape?: HullShape;
}

function cornersOf(outline: Outline): Point[] {
  if (outline.halfWidth < HULL_RADIUS / 2) return [{ x: outline.x, y: outline.y }];
  const { minX, minY, maxX, maxY } = grown(boxOfOutline(outline), -HULL_RADIUS / 2);
  return [
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ];
}

/** Prim's algorithm. */
function shortestTree(points: readonly Point[]): Point[][] {
  const waiting = points.slice(1).map((point) => ({ point, nearest: points[0] }));
  const edges: Point[][] = [];
  const gap = ({ point, nearest }: (typeof waiting)[number]): number => distance(point, nearest);
  while (waiting.length > 0) {
    const best = waiting.reduce(
      (least, each, at) => (gap(each) < gap(waiting[least]) ? at : least),
      0,
    );
    const [{ point, nearest }] = waiting.splice(best, 1);
    edges.push([nearest, point]);
    for (const each of waiting) if (distance(each.point, point) < gap(each)) each.nearest = point;
  }
  return edges;
}

/** Convex, unless that would take in a node of another LP or of none; then it follows its members. */
export function shapeOf(hull: Hull): HullShape {
  if (hull.shape) return hull.shape;
  const corners = hull.outlines.map(cornersOf);
  const members = new Set(hull.lp.members);
  const strangers = leavesIn(shownSheet(), hull.body)
    .filter(({ path }) => !withAncestors(path).some((each) => members.has(each)))
    .map(({ outline }) => outline);
  const isClear = (polygon: readonly Point[]): boolean =>
    strangers.every(
      (at) =>
        !inPolygon(at, polygon) &&
        distanceToLine(at, [...polygon, polygon[0]]) > HULL_RADIUS * 0.75,
    );
  const convex = convexHull(corners.flat());
  const joints = (): Point[][] =>
    corners.length > MOST_JOINED ? [] : shortestTree(hull.outlines).filter(isClear);
  const first = convex.reduce((best, point) =>
    point.y < best.y || (point.y === best.y && point.x < best.x) ? point : best,
  );
  hull.shape = {
    polygons: isClear(convex) ? [convex] : [...corners, ...joints()],
    badge: { x: first.x + 10, y: first.y - HULL_RADIUS - 8 },
  };
  return hull.shape;
}

/** The hulls of one document, kept up edit by edit. */
class Hulls {
  readonly byLp = new Map<Id, Hull>();
  private readonly lpsAt = new Map<Id, Id[]>();
  private readonly ranks = new Map<Id, number>();
  private readonly pending = new Set<Id>();

  constructor(readonly draft: DraftView) {
    for (const { id } of draft.all("lp")) this.pending.add(id);
  }

  touch(element: Element): void {
    if (element.type === "lp") this.pending.add(element.id);
    for (const lp of this.lpsAt.get(element.id) ?? []) this.pending.add(lp);
    const movesOthers =
      ["layer", "subnet", "parameter"].includes(element.type) ||
      ("subnet" in element && element.subnet);
    if (movesOthers) for (const { id } of this.draft.all("lp")) this.pending.add(id);
    if (!("x" in element)) return;
    // A node that comes into a hull, or leaves it, changes its shape.
    for (const hull of this.byLp.values())
      if (hull.shape && holds(hull.body, element)) this.pending.add(hull.lp.id);
  }

  /** Returns the boxes of the hulls that have changed, as they were and as they are. */
  sync(): Box[] {
    const changed: Box[] = [];
    for (const id of this.pending) {
      const [before, after] = [this.byLp.get(id), this.hullOf(id)];
      if (after) this.byLp.set(id, after);
      else this.byLp.delete(id);
      changed.push(...[before, after].filter((hull) => hull !== undefined));
    }
    this.pending.clear();
    return changed;
  }

  private hullOf(id: Id): Hull | undefined {
    const lp = this.draft.find("lp", id);
    const sheet = shownSheet();
    for (const head of lp?.members.map(headOf) ?? []) {
      const lps = this.lpsAt.get(head) ?? [];
      if (!lps.includes(id)) this.lpsAt.set(head, [...lps, id]);
    }
    const outlines = lp?.members.flatMap((member) => sheet.locate(member) ?? []) ?? [];
    if (!lp || outlines.length === 0) return undefined;
    if (!this.ranks.has(id)) this.ranks.set(id, this.ranks.size);
    const body = boxAround(outlines.flatMap(cornersOf), HULL_RADIUS);
    return { ...grown(body, BADGE_MARGIN), lp, rank: this.ranks.get(id) ?? 0, outlines, body };
  }
}

let hulls: Hulls | undefined;

/** LPs show on the top sheet only. */
export function shownHulls(): Iterable<Hull> {
  if (currentSheet() !== undefined) return [];
  if (hulls?.draft !== currentDraft()) hulls = new Hulls(currentDraft());
  hulls.sync();
  return hulls.byLp.values();
}

onDocumentEvent((event) => {
  if (event.kind === "opened" || hulls?.draft !== currentDraft()) return;
  const changed = [...(event.change.put ?? []), ...(event.inverse.put ?? [])];
  if (changed.length > MOST_JOINED) {
    hulls = undefined;
    damage(undefined);
    return;
  }
  for (const element of changed) hulls.touch(element);
  const whole = currentSheet() === undefined ? unionOf(hulls.sync()) : undefined;
  if (whole) damage([whole]);
});
