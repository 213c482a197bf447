import { subscriptOf } from "../../model/flat/cells.ts";
import { grown, heightOf, widthOf } from "../../model/geometry/plane.ts";
import type { Path } from "../../model/types.ts";
import { linksAt } from "../scene/array-links.ts";
import { NAME_SIZE, SMALL_SIZE, textWidth } from "../scene/captions.ts";
import { type Cell, cornerOf, stepOf } from "../scene/cells.ts";
import type { InstanceFigure, Miniature } from "../scene/figures.ts";
import type { PlacedInstance, VisibleFigures } from "../scene/visible.ts";
import { DETAIL, faded, type Graphics, mixed } from "./graphics.ts";
import { processorColour, tintShare } from "./hulls.ts";
import { ARC_WIDTH, NODE_WIDTH } from "./net.ts";
import {
  offsetBy,
  paintArc,
  paintLabel,
  paintNode,
  setFont,
  setInk,
  traceBox,
  traceLine,
  traceOutline,
} from "./primitives.ts";

const CORNER = 10;
const CELL_LP_MARGIN = 14;
/** Cells narrower than this many pixels get square corners and no edge, which are far cheaper. */
const LEAST_ROUNDED = 48;

function eachInstance(
  graphics: Graphics,
  visible: VisibleFigures,
  paint: (placed: PlacedInstance) => void,
): void {
  for (const placed of visible.instances) offsetBy(graphics, placed.offset, () => paint(placed));
}

/** The LPs of cells, which lie under the hulls of those that are drawn. Only a run gives them a processor. */
export function paintCellLps(
  graphics: Graphics,
  visible: VisibleFigures,
  processorOf?: (cell: Path) => number | undefined,
): void {
  const { context, palette, zoom } = graphics;
  eachInstance(graphics, visible, ({ figure, cells, prefix }) => {
    for (const cell of figure.element.array?.lpPerCell || processorOf ? cells : []) {
      const processor = processorOf?.(prefix + stepOf(figure, cell));
      if (processor === undefined && !figure.element.array?.lpPerCell) continue;
      const share = processor === undefined ? 0.07 : tintShare(zoom);
      context.fillStyle = mixed(processorColour(palette, processor), palette.canvas, share);
      const box = grown(cell, CELL_LP_MARGIN);
      if (figure.cell.width * zoom < LEAST_ROUNDED) {
        context.fillRect(box.minX, box.minY, widthOf(box), heightOf(box));
        continue;
      }
      context.beginPath();
      traceBox(context, box, CORNER + CELL_LP_MARGIN);
      context.fill();
    }
  });
}

/** The frames of arrays and of expanded cells. They let the tints of LPs through. */
export function paintFrames(graphics: Graphics, visible: VisibleFigures): void {
  const { context, palette, zoom } = graphics;
  eachInstance(graphics, visible, ({ figure, cells }) => {
    const isSmall = figure.cell.width * zoom < LEAST_ROUNDED;
    setInk(graphics, 1, palette.frame);
    if (figure.element.array) {
      context.beginPath();
      traceBox(context, figure.frame, CORNER);
      context.stroke();
      context.fillStyle = faded(palette.muted, 0.25);
      if (cells.length === 0 && isSmall) context.fill();
    }
    context.fillStyle = faded(palette.muted, 0.04);
    for (const cell of figure.cell.inner && !isSmall ? cells : []) {
      context.beginPath();
      traceBox(context, cell, CORNER + 6);
      context.fill();
      context.stroke();
    }
  });
}

function paintMiniature(graphics: Graphics, { nodes, boxes, routes }: Miniature): void {
  const { context, palette } = graphics;
  setInk(graphics, 0.7, palette.muted);
  context.beginPath();
  for (const route of routes) traceLine(context, route);
  context.stroke();
  context.beginPath();
  for (const { outline } of nodes) traceOutline(context, outline);
  for (const box of boxes) traceBox(context, box, 2);
  context.fillStyle = palette.paper;
  context.fill();
  context.stroke();
  setInk(graphics, NODE_WIDTH);
}

function paintCell(graphics: Graphics, figure: InstanceFigure, cell: Cell): void {
  const { context, palette, zoom } = graphics;
  const { inner, ports, miniature } = figure.cell;
  setInk(graphics, NODE_WIDTH);
  if (!inner) {
    context.beginPath();
    traceBox(context, cell, CORNER);
    context.fillStyle = palette.paper;
    context.fill();
    context.stroke();
  }
  offsetBy(graphics, cornerOf(cell), () => {
    if (miniature && zoom >= DETAIL.arrowheads) paintMiniature(graphics, miniature);
    for (const { node, outline } of ports) paintNode(graphics, node, outline);
    if (zoom < DETAIL.captions) return;
    setFont(graphics, SMALL_SIZE, palette.muted);
    for (const { label } of ports) paintLabel(graphics, label);
    if (!figure.element.array) return;
    const text = subscriptOf(figure.element, cell.row, cell.column);
    context.fillText(text, (inner ? 12 : 4) + textWidth(text, SMALL_SIZE) / 2, inner ? 12 : -8);
  });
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
