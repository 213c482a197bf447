import type { ElkNode } from "elkjs/lib/elk-api";
import { arcsWithin } from "../../model/edits/arrange.ts";
import { withField } from "../../model/edits/properties/fields.ts";
import { boxAround, heightOf, plus, widthOf } from "../../model/geometry/plane.ts";
import { endsOf } from "../../model/geometry/route.ts";
import { onGrid } from "../../model/geometry/shapes.ts";
import { headOf } from "../../model/path.ts";
import { messageOf } from "../../model/problem.ts";
import type { Arc, Drawable, NetNode, Point } from "../../model/types.ts";
import { fitNet } from "../canvas/framing.ts";
import { editableSelection, isLocked, shownSheet } from "../canvas/stage.ts";
import { currentDraft, edit, useDocument } from "../state/document.ts";
import { dismiss, notify } from "../widgets/notices.ts";
import { counted } from "../widgets/wording.ts";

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
const NOTICE = "layout";

function graphOf(nodes: readonly NetNode[], arcs: readonly Arc[]): ElkNode {
  const isMarked = (node: NetNode): number =>
    Number(node.type === "place" && node.tokens.some(({ initial }) => initial !== "0"));
  // A net reads best from where its tokens start.
  const children = nodes
    .toSorted((a, b) => isMarked(b) - isMarked(a))
    .map(({ id }) => {
      const figure = shownSheet().figure(id);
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

/** Lays out the selection if it has several nodes, else the whole sheet, in a worker that is loaded for it. */
export async function layOut(): Promise<void> {
  const isNode = (element: Drawable): element is NetNode => "name" in element && !isLocked(element);
  const selected = editableSelection().filter(isNode);
  const nodes =
    selected.length > 1
      ? selected
      : shownSheet()
          .all()
          .map(({ element }) => element)
          .filter(isNode);
  const arcs = arcsWithin(currentDraft(), nodes);
  const { revision } = useDocument.getState();
  const worker = new Worker(new URL("elkjs/lib/elk-worker.min.js", import.meta.url), {
    type: "module",
  });
  const end = (): void => {
    worker.terminate();
    dismiss(NOTICE);
  };
  notify({
    key: NOTICE,
    sticky: true,
    message: `Laying out ${counted(nodes.length, "node")}…`,
    action: { label: "Cancel", run: end },
  });
  try {
    const { default: Elk } = await import("elkjs/lib/elk-api");
    const graph = await new Elk({ workerFactory: () => worker }).layout(graphOf(nodes, arcs));
    if (useDocument.getState().revision !== revision)
      throw new Error("The net was changed meanwhile.");
    edit("Lay out", { put: arranged(graph, nodes, arcs) });
    if (nodes !== selected) fitNet();
  } catch (error) {
    notify({ tone: "error", message: `The net was not laid out. ${messageOf(error)}` });
  }
  end();
}
