import {
  type Box,
  boxAround,
  boxAt,
  centreOf,
  heightOf,
  widthOf,
} from "../../model/geometry/plane.ts";
import type { Point } from "../../model/types.ts";
import type { Figure, Miniature, SheetView } from "./figures.ts";

/** More figures than this make a blot. Such a subnet shows every so many of its nodes, and no arcs. */
const MOST_FIGURES = 240;
const LARGEST_SCALE = 0.32;
/** Nodes are drawn larger than to scale, so that a token can be seen in one. */
const NODE_SIZE = { least: 0.1, enlarged: 1.35 };

function pointsOf(figure: Figure): readonly Point[] {
  if (figure.type === "arc") return figure.route;
  if (figure.type === "node") return [figure.outline];
  const { minX, minY, maxX, maxY } = figure.type === "instance" ? figure.frame : figure;
  return [
    { x: minX, y: minY },
    { x: maxX, y: maxY },
  ];
}

/** A sheet without its text, shrunk into a box. */
export function miniatureOf(sheet: SheetView, room: Box): Miniature | undefined {
  const stride = Math.ceil(sheet.size / MOST_FIGURES);
  const figures = sheet
    .all()
    .filter(({ type }) => type !== "note" && (stride === 1 || type !== "arc"))
    .filter((_, at) => at % stride === 0);
  if (figures.length === 0) return undefined;
  const content = boxAround(figures.flatMap(pointsOf), 24);
  const scale = Math.min(
    LARGEST_SCALE,
    widthOf(room) / widthOf(content),
    heightOf(room) / heightOf(content),
  );
  const size = Math.max(NODE_SIZE.least, NODE_SIZE.enlarged * scale);
  const [from, to] = [centreOf(content), centreOf(room)];
  const shrunk = ({ x, y }: Point): Point => ({
    x: to.x + (x - from.x) * scale,
    y: to.y + (y - from.y) * scale,
  });
  return {
    nodes: figures.flatMap((figure) => {
      if (figure.type !== "node") return [];
      const { element: node, outline: whole } = figure;
      const [halfWidth, halfHeight] = [whole.halfWidth * size, whole.halfHeight * size];
      return {
        path: node.id,
        node,
        outline: { ...whole, ...shrunk(whole), halfWidth, halfHeight },
      };
    }),
    boxes: figures.flatMap((figure) =>
      figure.type === "instance"
        ? boxAt(
            shrunk(figure.element),
            (widthOf(figure.frame) * scale) / 2,
            (heightOf(figure.frame) * scale) / 2,
          )
        : [],
    ),
    routes: figures.flatMap((figure) => (figure.type === "arc" ? [figure.route.map(shrunk)] : [])),
  };
}
