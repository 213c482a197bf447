import type { Change, DraftView } from "../draft.ts";
import { boxAround, centreOf, minus, ORIGIN, plus, rotated } from "../geometry/plane.ts";
import { onGrid } from "../geometry/shapes.ts";
import { headOf } from "../path.ts";
import type { Arc, Drawable, NetNode, Note, Point } from "../types.ts";
import { withField } from "./properties/fields.ts";

type Placed = NetNode | Note;

function placed(elements: readonly Drawable[]): Placed[] {
  return elements.filter((element) => element.type !== "arc");
}

function centre(element: Placed): Point {
  return element.type === "note"
    ? plus(element, { x: element.width / 2, y: element.height / 2 })
    : element;
}

function centredAt<T extends Placed>(element: T, to: Point): T {
  const { x, y } = plus(to, minus(element, centre(element)));
  return { ...element, x: Math.round(x * 100) / 100 + 0, y: Math.round(y * 100) / 100 + 0 };
}

/** The arcs whose both ends are among the elements. */
export function arcsWithin(draft: DraftView, elements: readonly Drawable[]): Arc[] {
  const ids = new Set(elements.map(({ id }) => id));
  const arcs = new Set(placed(elements).flatMap(({ id }) => draft.arcsAt(id)));
  return [...arcs].filter(
    ({ place, transition }) => ids.has(headOf(place)) && ids.has(headOf(transition)),
  );
}

/** Takes elements, and the bends of the arcs among them, through a map of the plane. */
function mapped(
  draft: DraftView,
  elements: readonly Drawable[],
  map: (point: Point) => Point,
): Drawable[] {
  const arcs = new Set([
    ...elements.filter((element) => element.type === "arc"),
    ...arcsWithin(draft, elements),
  ]);
  return [
    ...placed(elements).map((element) => centredAt(element, map(centre(element)))),
    ...[...arcs].flatMap((arc) => (arc.bends ? { ...arc, bends: arc.bends.map(map) } : [])),
  ];
}

export function moved(draft: DraftView, elements: readonly Drawable[], by: Point): Change {
  return { put: mapped(draft, elements, (point) => plus(point, by)) };
}

/** About a point of the grid near their middle, so that what is on the grid stays on it. */
function turned(
  draft: DraftView,
  elements: readonly Drawable[],
  linear: (point: Point) => Point,
  turn: (degrees: number) => number,
): Change {
  const nodes = placed(elements);
  if (nodes.length === 0) return {};
  const pivot =
    nodes.length === 1 ? centre(nodes[0]) : onGrid(centreOf(boxAround(nodes.map(centre))));
  const put = mapped(draft, elements, (point) => plus(pivot, linear(minus(point, pivot)))).map(
    (element): Drawable => {
      if (element.type !== "transition") return element;
      const rotation = ((turn(element.rotation ?? 0) % 180) + 180) % 180;
      return withField(element, "rotation", rotation || undefined);
    },
  );
  return { put };
}

export function rotatedRight(draft: DraftView, elements: readonly Drawable[]): Change {
  const quarter = (point: Point): Point => {
    const { x, y } = rotated(point, 90);
    return { x: Math.round(x * 100) / 100, y: Math.round(y * 100) / 100 };
  };
  return turned(draft, elements, quarter, (degrees) => degrees + 90);
}

export type Axis = "x" | "y";

export function flipped(draft: DraftView, elements: readonly Drawable[], axis: Axis): Change {
  return turned(
    draft,
    elements,
    (point) => ({ ...ORIGIN, ...point, [axis]: -point[axis] }),
    (degrees) => -degrees,
  );
}

function withCentres(nodes: readonly Placed[], axis: Axis, at: (index: number) => number): Change {
  return {
    put: nodes.map((node, index) =>
      centredAt(node, { x: centre(node).x, y: centre(node).y, [axis]: at(index) }),
    ),
  };
}

/** Lines up the centres. `share` is 0 for the least coordinate, 1 for the greatest and 0.5 for between. */
export function aligned(elements: readonly Drawable[], axis: Axis, share: number): Change {
  const nodes = placed(elements).sort((a, b) => centre(a)[axis] - centre(b)[axis]);
  const [least, most] = [nodes[0], nodes[nodes.length - 1]].map((node) =>
    node ? centre(node)[axis] : 0,
  );
  return withCentres(nodes, axis, () => least + share * (most - least));
}

/** Spaces the centres evenly between the outermost two. */
export function distributed(elements: readonly Drawable[], axis: Axis): Change {
  const nodes = placed(elements).sort((a, b) => centre(a)[axis] - centre(b)[axis]);
  if (nodes.length < 3) return {};
  const [least, most] = [nodes[0], nodes[nodes.length - 1]].map((node) => centre(node)[axis]);
  return withCentres(nodes, axis, (index) => least + ((most - least) * index) / (nodes.length - 1));
}
