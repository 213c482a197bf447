import { subscriptOf } from "../../model/flat/cells.ts";
import { centreOf, grown, heightOf, plus, widthOf } from "../../model/geometry/plane.ts";
import { linksAt } from "../scene/array-links.ts";
import { NAME_SIZE, SMALL_SIZE } from "../scene/captions.ts";
import { type Cell, cornerOf } from "../scene/cells.ts";
import type { InstanceFigure } from "../scene/figures.ts";
import type { PlacedInstance, VisibleFigures } from "../scene/visible.ts";
import { DETAIL, faded, type Graphics, mixed } from "./graphics.ts";
import { ARC_WIDTH, NODE_WIDTH } from "./net.ts";
import {
  offsetBy,
  paintArc,
  paintLabel,
  paintNode,
  setFont,
  setInk,
  traceBox,
} from "./primitives.ts";

const CORNER = 10;
/** Cells narrower than this many pixels get square corners and no edge, which are far cheaper. */
const LEAST_ROUNDED = 48;

function eachInstance(
  graphics: Graphics,
  visible: VisibleFigures,
  paint: (placed: PlacedInstance) => void,
): void {
  for (const placed of visible.instances) offsetBy(graphics, placed.offset, () => paint(placed));
}

/** Neighbours differ, diagonal ones too, so that each cell reads as an LP of its own. */
function cellTint({ palette }: Graphics, { row, column }: Cell): string {
  return palette.series[(column + 2 * row) % 4];
}

/** What lies behind the net: the frames of arrays and expanded instances, and the LPs of cells. */
export function paintInstanceBackgrounds(graphics: Graphics, visible: VisibleFigures): void {
  const { context, palette, zoom } = graphics;
  eachInstance(graphics, visible, ({ figure, cells }) => {
    const { array } = figure.element;
    const isSmall = figure.cell.width * zoom < LEAST_ROUNDED;
    setInk(graphics, 1, palette.frame);
    if (array) {
      context.beginPath();
      traceBox(context, figure.frame, CORNER);
      context.stroke();
      context.fillStyle = faded(palette.muted, 0.25);
      if (cells.length === 0 && isSmall) context.fill();
    }
    for (const cell of figure.cell.inner || array?.lpPerCell ? cells : []) {
      const tint = array?.lpPerCell ? cellTint(graphics, cell) : palette.muted;
      const box = figure.cell.inner ? cell : grown(cell, 12);
      context.fillStyle = mixed(tint, palette.canvas, array?.lpPerCell ? 0.12 : 0.05);
      if (isSmall) {
        context.fillRect(box.minX, box.minY, widthOf(box), heightOf(box));
        continue;
      }
      context.strokeStyle = mixed(tint, palette.canvas, 0.4);
      context.beginPath();
      traceBox(context, box, CORNER + 6);
      context.fill();
      context.stroke();
    }
  });
}

function paintCell(graphics: Graphics, figure: InstanceFigure, cell: Cell): void {
  const { context, palette, zoom } = graphics;
  const { inner, ports } = figure.cell;
  setInk(graphics, NODE_WIDTH);
  if (!inner) {
    context.beginPath();
    traceBox(context, cell, CORNER);
    context.fillStyle = palette.paper;
    context.fill();
    context.stroke();
  }
  offsetBy(graphics, cornerOf(cell), () => {
    for (const { node, outline } of ports) paintNode(graphics, node, outline);
    if (zoom < DETAIL.captions) return;
    setFont(graphics, SMALL_SIZE, palette.muted);
    for (const { label } of ports) paintLabel(graphics, label);
  });
  if (zoom < DETAIL.names) return;
  const { array, label } = figure.element;
  if (inner && !array) return;
  setFont(graphics, SMALL_SIZE, palette.muted);
  const at = inner
    ? plus(cornerOf(cell), { x: 26, y: 12 })
    : plus(centreOf(cell), { x: 0, y: array || label ? 0 : 8 });
  context.fillText(
    array ? subscriptOf(figure.element, cell.row, cell.column) : figure.subnetName,
    at.x,
    at.y,
  );
}

/** Closed boxes with their ports, and the names of instances and cells. */
export function paintInstances(graphics: Graphics, visible: VisibleFigures): void {
  eachInstance(graphics, visible, ({ figure, cells }) => {
    for (const cell of cells) paintCell(graphics, figure, cell);
    if (graphics.zoom < DETAIL.names) return;
    setFont(graphics, NAME_SIZE, graphics.palette.ink, 600);
    paintLabel(graphics, figure.label);
  });
}

/** A link that wraps round the array is dashed. */
export function paintLinks(graphics: Graphics, visible: VisibleFigures): void {
  const { context, palette, zoom } = graphics;
  setInk(graphics, ARC_WIDTH);
  setFont(graphics, SMALL_SIZE, palette.ink);
  eachInstance(graphics, visible, ({ figure: instance, cells }) => {
    for (const cell of instance.links.length > 0 ? cells : []) {
      offsetBy(graphics, cornerOf(cell), () => {
        for (const { figure, route, wraps } of linksAt(instance, cell)) {
          if (wraps) context.setLineDash([4, 3]);
          paintArc(graphics, route, figure.link.kind);
          if (wraps) context.setLineDash([]);
          else if (figure.label && zoom >= DETAIL.captions) paintLabel(graphics, figure.label);
        }
      });
    }
  });
}
