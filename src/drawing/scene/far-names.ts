// The names of a net that is seen from too far to read them: each keeps its size on the screen, as on a
// map, and one that finds no room is left out.

import RBush from "rbush";
import { type Box, boxAt, crosses, grown } from "../../model/geometry/plane.ts";
import { boxOfOutline } from "../../model/geometry/shapes.ts";
import {
  ABOVE,
  BELOW,
  boxOfLabel,
  type Label,
  LEFT,
  labelAt,
  type NodeFigure,
  RIGHT,
  type SheetView,
} from "./figures.ts";

/** In pixels on the screen. */
export const FAR_NAME_SIZE = 10;
const NEAREST_ZOOM = 0.7;
const MOST_FIGURES = 1500;

export function hasFarNames(sheet: SheetView, zoom: number): boolean {
  return zoom < NEAREST_ZOOM && sheet.size <= MOST_FIGURES && sheet.instances.size === 0;
}

/** Results are mostly about queues, and hardly ever about immediate transitions. */
function rankOf({ element }: NodeFigure): number {
  if (element.type === "place") return element.queueing ? 0 : 1;
  return element.timing.kind === "immediate" ? 3 : 2;
}

export function placeFarNames(sheet: SheetView, zoom: number): Label[] {
  const nodes = sheet.all().filter((figure) => figure.type === "node");
  const notes = sheet.all().filter((figure) => figure.type === "note");
  const taken = new RBush<Box>().load([
    ...nodes.map(({ outline }) => boxOfOutline(outline)),
    ...notes.map((note) => grown(note, 0)),
  ]);
  const size = FAR_NAME_SIZE / zoom;
  const arcsUnder = (label: Label): number =>
    sheet
      .search(boxOfLabel(label))
      .filter((figure) => figure.type === "arc" && crosses(figure.route, boxOfLabel(label))).length;
  return nodes
    .sort((a, b) => rankOf(a) - rankOf(b))
    .flatMap(({ element, outline }) => {
      const { width } = labelAt(outline, element.name, size);
      const reach = boxAt(
        { x: 0, y: 0 },
        outline.halfWidth + width / 2 + 2 / zoom,
        outline.halfHeight + 0.7 * size,
      );
      const [best] = [BELOW, ABOVE, RIGHT, LEFT]
        .map(({ x, y }) =>
          labelAt(
            { x: outline.x + x * reach.maxX, y: outline.y + y * reach.maxY },
            element.name,
            size,
          ),
        )
        .filter((label) => !taken.collides(boxOfLabel(label)))
        .sort((a, b) => arcsUnder(a) - arcsUnder(b));
      if (best) taken.insert(boxOfLabel(best));
      return best ?? [];
    });
}
