// Where the badges of LPs stand: on the edges of their hulls, clear of text and of each other.

import {
  type Box,
  boxAt,
  encloses,
  heightOf,
  overlaps,
  widthOf,
} from "../../model/geometry/plane.ts";
import { boxOfOutline } from "../../model/geometry/shapes.ts";
import { processorName } from "../../model/processors.ts";
import type { LogicalProcess, Point } from "../../model/types.ts";
import { shortened, textWidth } from "./captions.ts";
import { boxOfLabel, type Label, type SheetView } from "./figures.ts";
import { type Hull, shapeOf } from "./hulls.ts";
import { leavesIn } from "./visible.ts";

/** With more hulls than this in view, badges would hide the net. */
const MOST_BADGES = 48;
/** What covering something costs: a node or cell, an arc's box, and text or another badge. */
const COST = { node: 3, arc: 0.4, text: 40 };

export interface Badge extends Box, Point {
  readonly hull: Hull;
  readonly text: string;
  readonly processor: number | undefined;
  /** It keeps its size on the screen as the net shrinks. */
  readonly scale: number;
}

/** The processor that has an LP: the one that it names, unless a run has put it elsewhere. */
export type ProcessorLookup = (lp: LogicalProcess) => number | undefined;

export const namedProcessor: ProcessorLookup = ({ processor }) => processor;

/** Above the ends and the middle of the hull's top, below those of its bottom, and then beside it. */
function spotsOf(hull: Hull, half: number, rise: number): Point[] {
  const { polygons, radius } = shapeOf(hull);
  const corners = polygons.flat();
  const spots: Point[] = [];
  const sides: Point[] = [];
  for (const way of [-1, 1]) {
    const edge = corners.reduce((most, { y }) => Math.max(most, way * y), -Infinity);
    const xs = corners.flatMap(({ x, y }) => (way * y > edge - 1 ? x : [])).sort((a, b) => a - b);
    const [left, right] = [xs[0] - radius, xs[xs.length - 1] + radius];
    const inset = Math.min(half, (right - left) / 2);
    const y = way * (edge + radius + rise);
    for (const x of [left + inset, right - inset, (left + right) / 2]) spots.push({ x, y });
    const outermost = corners.reduce((best, at) => (way * at.x > way * best.x ? at : best));
    sides.push({ x: outermost.x + way * (radius + half - rise), y: outermost.y });
  }
  return [...spots, ...sides];
}

/** Where none of its spots is in the room, the corners of what shows of the hull. */
function spotsWithin(room: Box | undefined, hull: Hull, half: number, scale: number): Point[] {
  const spots = spotsOf(hull, half, 4 * scale);
  const inside = spots.filter((spot) => !room || encloses(room, boxAt(spot, half, 10 * scale)));
  if (!room || inside.length > 0) return inside;
  const xs = [Math.max(room.minX, hull.minX) + half, Math.min(room.maxX, hull.maxX) - half];
  const ys = [
    Math.max(room.minY, hull.minY) + 14 * scale,
    Math.min(room.maxY, hull.maxY) - 14 * scale,
  ];
  return xs[0] > xs[1] || ys[0] > ys[1] ? [] : ys.flatMap((y) => xs.map((x) => ({ x, y })));
}

/** What it costs to cover a box of a sheet. */
export function costOf(box: Box, sheet: SheetView, showsText: boolean): number {
  const covers = (label: Label | undefined): number =>
    showsText && label && overlaps(boxOfLabel(label), box) ? COST.text : 0;
  let cost = 0;
  for (const figure of sheet.search(box)) {
    if (figure.type === "note") cost += COST.text;
    else cost += covers(figure.label);
    if (figure.type === "node") cost += covers(figure.caption);
    if (figure.type === "arc") cost += COST.arc;
  }
  const covered = leavesIn(sheet, box).filter(({ outline }) =>
    overlaps(boxOfOutline(outline), box),
  );
  return cost + COST.node * Math.min(covered.length, 8);
}

/** A badge that could only stand on another is left out. `showsText` is whether names show at this zoom, and `room` is what no controls cover. */
export function placeBadges(
  hulls: readonly Hull[],
  zoom: number,
  showsText: boolean,
  processorOf = namedProcessor,
  room?: Box,
): Badge[] {
  const scale = Math.max(1, 1 / zoom);
  const badges: Badge[] = [];
  for (const hull of hulls.length > MOST_BADGES ? [] : hulls) {
    const processor = processorOf(hull.lp);
    const name = shortened(hull.lp.name);
    const text = processor === undefined ? name : `${name} · ${processorName(processor)}`;
    const half = (textWidth(text, 10.5) / 2 + 7) * scale;
    // Among many, one that is far larger than its hull would not say which it belongs to.
    if (hulls.length > 8 && half > Math.max(widthOf(hull), heightOf(hull))) continue;
    let best: { spot: Point; cost: number } | undefined;
    for (const spot of spotsWithin(room, hull, half, scale)) {
      const box = boxAt(spot, half, 10 * scale);
      if (badges.some((other) => overlaps(other, box))) continue;
      const cost = costOf(box, hull.sheet, showsText);
      if (!best || cost < best.cost) best = { spot, cost };
      if (cost === 0) break;
    }
    if (best)
      badges.push({
        ...best.spot,
        ...boxAt(best.spot, half, 10 * scale),
        hull,
        text,
        processor,
        scale,
      });
  }
  return badges;
}
