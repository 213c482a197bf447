// Finds what a careful draughtsman would not let pass: marks that lie on each other.

import { linksAt, routeMoved } from "../drawing/scene/array-links.ts";
import { cornerOf } from "../drawing/scene/cells.ts";
import { boxOfLabel, type Label, type SheetView } from "../drawing/scene/figures.ts";
import { Scene } from "../drawing/scene/scene.ts";
import { visibleIn } from "../drawing/scene/visible.ts";
import { Draft } from "../model/draft.ts";
import { NameIndex } from "../model/edits/properties/name-index.ts";
import {
  type Box,
  crosses,
  distanceToLine,
  grown,
  overlaps,
  plus,
  shifted,
} from "../model/geometry/plane.ts";
import type { Route } from "../model/geometry/route.ts";
import {
  boxOfOutline,
  distanceToOutline,
  type Outline,
  outlineMoved,
} from "../model/geometry/shapes.ts";
import type { Model, Point } from "../model/types.ts";

/** Of a large sheet, its top left corner stands for the rest. */
const LARGEST = 2400;

function overlapsOn(sheet: SheetView): string[] {
  const bounds = sheet.bounds();
  if (!bounds) return [];
  const corner = { ...bounds, maxX: bounds.minX + LARGEST, maxY: bounds.minY + LARGEST };
  const { placements, instances } = visibleIn(sheet, corner);
  const texts: { name: string; box: Box }[] = [];
  const nodes: { name: string; outline: Outline }[] = [];
  const arcs: { name: string; route: Route }[] = [];
  const addText = (label: Label | undefined, { x, y }: Point): void => {
    if (label)
      texts.push({ name: `"${label.text}"`, box: grown(shifted(boxOfLabel(label), x, y), -1) });
  };
  for (const { figures, offset } of placements)
    for (const figure of figures) {
      if (figure.type !== "note") addText(figure.label, offset);
      if (figure.type === "node") {
        addText(figure.caption, offset);
        nodes.push({ name: figure.element.name, outline: outlineMoved(figure.outline, offset) });
      } else if (figure.type === "arc") {
        const { transition, place } = figure.element;
        arcs.push({ name: `${transition} - ${place}`, route: routeMoved(figure.route, offset) });
      }
    }
  for (const { figure, cells, offset } of instances)
    for (const cell of cells) {
      const at = plus(offset, cornerOf(cell));
      for (const { label } of figure.cell.ports) addText(label, at);
      for (const {
        figure: { link },
        route,
      } of linksAt(figure, cell))
        arcs.push({ name: `${link.transition} - ${link.place}`, route: routeMoved(route, at) });
    }
  const passesThrough = (route: Route, outline: Outline): boolean => {
    const isEnd = [route[0], route[route.length - 1]].some(
      (end) => distanceToOutline(end, outline) < 2,
    );
    if (isEnd) return false;
    return outline.round
      ? distanceToLine(outline, route) < outline.halfWidth
      : crosses(route, boxOfOutline(outline));
  };
  return [
    ...texts.flatMap(({ name, box }, at) =>
      [
        ...texts.slice(at + 1).filter((other) => overlaps(box, other.box)),
        ...nodes.filter(({ outline }) =>
          overlaps(box, grown(boxOfOutline(outline), outline.round ? -3 : 0)),
        ),
        ...arcs.filter(({ route }) => crosses(route, box)),
      ].map((other) => `${name} on ${other.name}`),
    ),
    ...arcs.flatMap(({ name, route }) =>
      nodes.flatMap((node) =>
        passesThrough(route, node.outline) ? `${name} through ${node.name}` : [],
      ),
    ),
  ];
}

/** Over the top sheet and those of the subnets, each once. */
export function overlapsIn(model: Model): string[] {
  const draft = new Draft(model);
  const scene = new Scene(new NameIndex(draft), () => undefined);
  const sheets = [undefined, ...draft.all("subnet").map(({ id }) => id)];
  return [...new Set(sheets.flatMap((id) => overlapsOn(scene.sheet(id))))];
}
