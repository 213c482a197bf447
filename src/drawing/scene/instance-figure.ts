// Lays out a subnet instance: its frame, its label, and its cell, expanded or collapsed.

import {
  boxAt,
  centreOf,
  grown,
  heightOf,
  minus,
  ORIGIN,
  plus,
  widthOf,
} from "../../model/geometry/plane.ts";
import { barAt, circleAt, GRID } from "../../model/geometry/shapes.ts";
import { leafOf } from "../../model/path.ts";
import type { Instance, Path } from "../../model/types.ts";
import { linkFigures } from "./array-links.ts";
import { NAME_SIZE, SMALL_SIZE, shortened, textWidth } from "./captions.ts";
import { CELL_GAP } from "./cells.ts";
import {
  type CellLayout,
  type InstanceFigure,
  labelAt,
  type Port,
  type SheetView,
  withLabel,
} from "./figures.ts";
import { miniatureOf } from "./miniature.ts";

const MINIATURE_WIDTH = 64;

/** Sizes are even multiples of the grid, so that an instance on the grid has its ports on it too. */
function roundUp(length: number): number {
  return Math.ceil(length / (2 * GRID)) * 2 * GRID;
}

function expandedCell(inner: SheetView): CellLayout {
  const content = grown(inner.bounds() ?? boxAt(ORIGIN, GRID), 6);
  const [width, height] = [roundUp(widthOf(content) + GRID), roundUp(heightOf(content) + GRID)];
  const centre = centreOf(content);
  const snap = (offset: number): number => Math.round(offset / GRID) * GRID;
  const shift = { x: snap(width / 2 - centre.x), y: snap(height / 2 - centre.y) };
  return { width, height, inner, shift, ports: [] };
}

/** Each port goes to the side of the box that it is nearest to in the subnet's own drawing. */
function collapsedCell(inner: SheetView | undefined, paths: readonly Path[]): CellLayout {
  const content = inner?.bounds() ?? boxAt(ORIGIN, GRID);
  const found = paths.flatMap((path) => {
    const [node, at] = [inner?.element(leafOf(path)), inner?.locate(path) ?? ORIGIN];
    if (node?.type !== "place" && node?.type !== "transition") return [];
    const offset = minus(at, centreOf(content));
    const isSideways =
      Math.abs(offset.x) / widthOf(content) >= Math.abs(offset.y) / heightOf(content) - 0.05;
    const side = isSideways ? (offset.x < 0 ? 0 : 1) : offset.y < 0 ? 2 : 3;
    const text = shortened(node.name);
    return { path, node, side, text, order: isSideways ? at.y : at.x };
  });
  const sides = [0, 1, 2, 3].map((side) =>
    found.filter((port) => port.side === side).sort((a, b) => a.order - b.order),
  );
  const [left, right, top, bottom] = sides.map((ports) =>
    ports.reduce((most, { text }) => Math.max(most, textWidth(text, SMALL_SIZE)), 0),
  );
  const slot = roundUp(Math.max(top, bottom) + 4);
  const across = Math.max(sides[2].length, sides[3].length) * slot;
  const down = Math.max(sides[0].length, sides[1].length, 1) * 2 * GRID;
  const beside = 2 * Math.max(left, right) + MINIATURE_WIDTH + 32;
  const width = roundUp(Math.max(120, across, beside));
  const height = Math.max(80, down + (across > 0 ? 2 * GRID : 0));
  const ports = sides.flatMap((row, side) =>
    row.map(({ path, node, text }, index): Port => {
      const [rank, isFar] = [index - (row.length - 1) / 2, side % 2];
      const at =
        side < 2
          ? { x: isFar * width, y: height / 2 + rank * 2 * GRID }
          : { x: width / 2 + rank * slot, y: isFar * height };
      const inward = (isFar ? -1 : 1) * (side < 2 ? 11 + textWidth(text, SMALL_SIZE) / 2 : 15);
      const label = plus(at, side < 2 ? { x: inward, y: 0 } : { x: 0, y: inward });
      const outline = node.type === "place" ? circleAt(at, 7) : barAt(at, 7, 16, side < 2 ? 0 : 90);
      return { path, node, outline, label: labelAt(label, text, SMALL_SIZE) };
    }),
  );
  const [sideways, upright] = [Math.max(left, right) + 15, across > 0 ? 23 : 7];
  const room = { minX: sideways, minY: upright, maxX: width - sideways, maxY: height - upright };
  const miniature = inner && miniatureOf(inner, room);
  return { width, height, inner: undefined, shift: ORIGIN, ports, miniature };
}

/** `inner` is undefined if the subnet is missing or holds itself. */
export function instanceFigure(
  element: Instance,
  sheet: SheetView,
  inner: SheetView | undefined,
  [rows, columns]: readonly [number, number],
): InstanceFigure {
  const { array, name } = element;
  const subnet = sheet.draft.find("subnet", element.definition);
  const subnetName = shortened(subnet?.name ?? "missing subnet");
  const cell =
    inner && element.expanded ? expandedCell(inner) : collapsedCell(inner, subnet?.ports ?? []);
  const [pitchX, pitchY] = [cell.width + CELL_GAP, cell.height + CELL_GAP];
  const frame = array
    ? boxAt(element, (columns * pitchX + CELL_GAP) / 2, (rows * pitchY + CELL_GAP) / 2)
    : boxAt(element, cell.width / 2, cell.height / 2);
  const size =
    array?.shape === "grid" || array?.shape === "torus" ? `${rows} × ${columns}` : columns;
  // An instance is first named after its subnet, which need not be said twice.
  const title = name.startsWith(subnetName) ? name : `${name} · ${subnetName}`;
  const heading = labelAt(ORIGIN, array ? `${name} · ${size} ${array.shape}` : title, NAME_SIZE);
  const hasPortsOnTop = !array && cell.ports.some(({ outline }) => outline.y === 0);
  const at = { x: frame.minX + heading.width / 2, y: frame.minY - (hasPortsOnTop ? 18 : 11) };
  const label = { ...heading, ...(element.label ? plus(element, element.label) : at) };
  const links = array ? linkFigures(sheet.draft, array, cell, { x: pitchX, y: pitchY }) : [];
  const { minX, minY, maxX, maxY } = withLabel(grown(frame, 10), label);
  const parts = { element, frame, label, rows, columns, cell, links };
  return { minX, minY, maxX, maxY, type: "instance", ...parts };
}
