// Moves the text that the user has not placed, where it would lie on a node, an arc or other text.

import RBush from "rbush";
import { type Box, crosses, grown, overlaps } from "../../model/geometry/plane.ts";
import type { Route } from "../../model/geometry/route.ts";
import { boxOfOutline } from "../../model/geometry/shapes.ts";
import {
  ABOVE,
  type ArcFigure,
  BELOW,
  beside,
  boxOfLabel,
  type Figure,
  type Label,
  LEFT,
  labelledArc,
  labelledNode,
  type NodeFigure,
  RIGHT,
  routeLabel,
  type SheetView,
} from "./figures.ts";

/** What it costs to lie on something, and to take each further choice. */
const COST = { node: 10, text: 8, arc: 4, choice: 0.01 };
const LINE = 14;

/** Beside each side, then off each corner, then moved along each side. */
function spotsAround({ outline }: NodeFigure, { text, size, width }: Label): Label[] {
  const body = boxOfOutline(outline);
  const [below, above, right, left] = [BELOW, ABOVE, RIGHT, LEFT].map((side) =>
    beside(body, outline, side, text, size),
  );
  const inset = outline.round ? 7 : 2;
  return [
    ...[below, above, right, left],
    ...[below, above].flatMap((row) =>
      [1, -1].map((way) => ({ ...row, x: row.x + way * (width / 2 + 4) })),
    ),
    ...[right, left].flatMap((side) => [-1, 1].map((way) => ({ ...side, y: side.y + way * 9 }))),
    ...[below, above].flatMap(({ y }) =>
      [right, left].map((side) => ({
        ...side,
        x: side.x + Math.sign(outline.x - side.x) * inset,
        y: y + Math.sign(outline.y - y) * inset,
      })),
    ),
  ];
}

/** Under or over the name, in line with its middle or with one of its ends. */
function spotsBy(name: Label, caption: Label): Label[] {
  const slack = (caption.width - name.width) / 2;
  return [0, slack, -slack].flatMap((dx) =>
    [LINE, -LINE].map((dy) => ({ ...caption, x: name.x + dx, y: name.y + dy })),
  );
}

/**
 * The figures whose text should stand elsewhere than it does. That depends on the sheet alone, and not on the
 * edits that made it. `lines` are further arcs to keep clear of.
 */
export function relabelled(sheet: SheetView, lines: readonly Route[]): Figure[] {
  const inOrder = (a: Figure, b: Figure): number => (a.element.id < b.element.id ? -1 : 1);
  const all = sheet.all().sort(inOrder);
  const nodes = all.filter((figure) => figure.type === "node");
  const arcs = all.filter((figure) => figure.type === "arc");
  const fixed = all.flatMap((figure) =>
    figure.type !== "note" && figure.label && (figure.type === "instance" || figure.element.label)
      ? boxOfLabel(figure.label)
      : [],
  );
  const texts = new RBush<Box>().load(fixed);

  const costAt = (label: Label, own?: Figure): number => {
    const box = grown(boxOfLabel(label), -0.5);
    let cost = COST.text * texts.search(box).length;
    for (const figure of sheet.search(box)) {
      if (figure === own) continue;
      if (figure.type === "arc") cost += COST.arc * Number(crosses(figure.route, box));
      else if (figure.type === "note") cost += COST.text;
      else {
        const body = figure.type === "node" ? boxOfOutline(figure.outline) : figure.frame;
        cost += COST.node * Number(overlaps(body, box));
      }
    }
    return cost + COST.arc * lines.filter((line) => crosses(line, box)).length;
  };
  const place = (preferred: Label, others: () => readonly Label[], own?: Figure): Label => {
    let best = { label: preferred, cost: costAt(preferred, own) };
    for (const [rank, label] of (best.cost > 0 ? others() : []).entries()) {
      const cost = costAt(label, own) + COST.choice * (rank + 1);
      if (cost < best.cost) best = { label, cost };
      if (best.cost < 1) break;
    }
    texts.insert(boxOfLabel(best.label));
    return best.label;
  };

  const placeCaption = (figure: NodeFigure, name: Label): Label | undefined => {
    const { caption } = figure.preferred ?? figure;
    return (
      caption && place(caption, () => [...spotsAround(figure, caption), ...spotsBy(name, caption)])
    );
  };

  // Beside a name that the user has placed there are the fewest choices.
  const captions = nodes.map(
    (figure) => figure.element.label && placeCaption(figure, figure.label),
  );
  const names = nodes.map((figure) => {
    const { label } = figure.preferred ?? figure;
    return figure.element.label ? label : place(label, () => spotsAround(figure, label));
  });
  const changed: Figure[] = [];
  for (const figure of arcs) {
    const preferred: ArcFigure = figure.preferred ?? figure;
    const { element, route, label: wanted } = preferred;
    if (!wanted || element.label) continue;
    const along = (): Label[] =>
      [0.5, 0.35, 0.65, 0.22, 0.78].flatMap((share) =>
        [1, -1].flatMap((lane) => routeLabel(route, wanted.text, lane, share) ?? []),
      );
    const label = place(wanted, along, figure);
    if (!isSame(label, figure.label))
      changed.push({ ...labelledArc(element, route, label), preferred });
  }
  nodes.forEach((figure, at) => {
    const preferred = figure.preferred ?? figure;
    const { element, outline } = preferred;
    const caption = captions[at] ?? placeCaption(figure, names[at]);
    if (!isSame(names[at], figure.label) || !isSame(caption, figure.caption))
      changed.push({ ...labelledNode(element, outline, names[at], caption), preferred });
  });
  return changed;
}

function isSame(a: Label | undefined, b: Label | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y;
}
