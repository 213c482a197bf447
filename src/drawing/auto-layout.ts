import type { ELK, ElkNode } from "elkjs/lib/elk-api";
import type { DraftView } from "../model/draft.ts";
import { arcsWithin } from "../model/edits/arrange.ts";
import { withField } from "../model/edits/properties/fields.ts";
import { boxAround, heightOf, plus, widthOf } from "../model/geometry/plane.ts";
import { endsOf } from "../model/geometry/route.ts";
import { onGrid } from "../model/geometry/shapes.ts";
import { headOf } from "../model/path.ts";
import type { Arc, Drawable, NetNode, Point } from "../model/types.ts";
import type { Sheet } from "./scene/sheet.ts";

/** A layered layout of more elements takes minutes, so it is not begun unasked. */
export const MOST_LAID_OUT = 6000;

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.edgeRouting": "POLYLINE",
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
  "elk.layered.spacing.nodeNodeBetweenLayers": "40",
  "elk.spacing.nodeNode": "30",
  "elk.spacing.edgeNode": "16",
  "elk.spacing.edgeEdge": "16",
};

function graphOf(sheet: Sheet, nodes: readonly NetNode[], arcs: readonly Arc[]): ElkNode {
  const isMarked = (node: NetNode): number =>
    Number(
      node.type === "place" &&
        (node.marking !== undefined || node.tokens.some(({ initial }) => initial !== "0")),
    );
  // A net reads best from where its tokens start.
  const children = nodes
    .toSorted((a, b) => isMarked(b) - isMarked(a))
    .map(({ id }) => {
      const figure = sheet.figure(id);
      if (figure?.type === "instance")
        return { id, width: widthOf(figure), height: heightOf(figure) };
      return {
        id,
        width: Math.max(40, figure?.type === "node" ? figure.label.width : 0),
        height: 64,
      };
    });
  const edges = arcs.map((arc) => {
    const [source, target] = endsOf(arc).map(headOf);
    return { id: arc.id, sources: [source], targets: [target] };
  });
  return { id: "", layoutOptions: OPTIONS, children, edges };
}

function arranged(graph: ElkNode, nodes: readonly NetNode[], arcs: readonly Arc[]): Drawable[] {
  const { minX, minY } = boxAround(nodes);
  const at = (point: Point): Point =>
    plus(onGrid({ x: minX, y: minY }), { x: Math.round(point.x), y: Math.round(point.y) });
  const boxes = new Map(graph.children?.map((child) => [child.id, child]));
  const bends = new Map(
    graph.edges?.map(({ id, sections }) => [id, sections?.[0].bendPoints?.map(at)]),
  );
  return [
    ...nodes.map((node): NetNode => {
      const { x = 0, y = 0, width = 0, height = 0 } = boxes.get(node.id) ?? {};
      const placed = withField(
        { ...node, ...at({ x: x + width / 2, y: y + height / 2 }) },
        "label",
        undefined,
      );
      return placed.type === "transition" ? withField(placed, "rotation", undefined) : placed;
    }),
    ...arcs.map((arc) => withField(withField(arc, "label", undefined), "bends", bends.get(arc.id))),
  ];
}

/** Some nodes of a sheet and the arcs among them, in layers from left to right. */
export async function laidOut(
  elk: ELK,
  draft: DraftView,
  sheet: Sheet,
  nodes: readonly NetNode[],
): Promise<Drawable[]> {
  const arcs = arcsWithin(draft, nodes);
  return arranged(await elk.layout(graphOf(sheet, nodes, arcs)), nodes, arcs);
}
