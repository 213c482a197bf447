// Paints a probe and its route on the net.

import { DETAIL, faded } from "../../../drawing/paint/graphics.ts";
import { paintTag, traceOutline } from "../../../drawing/paint/primitives.ts";
import { inEveryCell, leavesIn, visibleIn } from "../../../drawing/scene/visible.ts";
import { boxOfOutline, type Outline } from "../../../model/geometry/shapes.ts";
import { withAncestors } from "../../../model/path.ts";
import type { Connection, Path, Probe } from "../../../model/types.ts";
import type { CanvasGraphics, Painter } from "../../shared/canvas/paint/graphics.ts";
import { paintGlow } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { currentPrefix } from "../../shared/state/view.ts";
import type { RouteView } from "./routes.worker.ts";

/** Of the theme's series. The accent is the selection's. */
const ROUTE_SERIES = 2;
/** From the top of a node, or of the text above it, to the middle of its tag. */
const TAG_GAP = 14;

interface Mark {
  readonly tone: "route" | "resource" | "ambiguous";
  readonly tag?: string;
}

function marksOf({ from, to }: Probe, { places, arcs }: RouteView): Map<Path, Mark> {
  const marks = new Map<Path, Mark>();
  // A collapsed instance stands in for the nodes inside it.
  const mark = (path: Path, tone: Mark["tone"], tag?: string): void => {
    for (const each of withAncestors(path)) {
      const tags = new Set([marks.get(each)?.tag ?? [], tag ?? []].flat());
      marks.set(each, { tone, tag: [...tags].join(" and ") || undefined });
    }
  };
  for (const { path, role, isAmbiguous } of places)
    if (role === "resource" && !isAmbiguous) marks.set(path, { tone: "resource", tag: "resource" });
  for (const path of arcs.flatMap(({ place, transition }) => [place, transition]))
    mark(path, "route");
  mark(from.place, "route", "start");
  mark(to.place, "route", "end");
  for (const { path, role, isAmbiguous } of places)
    if (isAmbiguous) marks.set(path, { tone: "ambiguous", tag: `${role}?` });
  return marks;
}

function keyOf({ kind, place, transition }: Connection, prefix = ""): string {
  return JSON.stringify([kind, prefix + place, prefix + transition]);
}

function paintArcs(graphics: CanvasGraphics, keys: ReadonlySet<string>, colour: string): void {
  const { context, box } = graphics;
  for (const { figures, offset, prefix } of visibleIn(shownSheet(), box).placements) {
    const fromTop = currentPrefix() + prefix;
    context.translate(offset.x, offset.y);
    for (const figure of figures) {
      if (figure.type === "arc" && keys.has(keyOf(figure.element, fromTop)))
        paintGlow(graphics, figure.route, colour);
    }
    context.translate(-offset.x, -offset.y);
  }
}

/** Within the node's own outline, so that it keeps clear of the name and the caption. */
function tintNode({ context, zoom }: CanvasGraphics, outline: Outline, colour: string): void {
  context.beginPath();
  traceOutline(context, outline, 0);
  context.fillStyle = faded(colour, 0.14);
  context.fill();
  context.strokeStyle = colour;
  context.lineWidth = 2.25 / Math.min(1, zoom);
  context.stroke();
}

export function routePainter(probe: Probe, route: RouteView): Painter {
  const marks = marksOf(probe, route);
  // One drawn arc may stand for those of every cell of an array.
  const arcKeys = new Set(
    route.arcs.flatMap((arc) => [
      keyOf(arc),
      keyOf({ ...arc, place: inEveryCell(arc.place) }),
      keyOf({ ...arc, transition: inEveryCell(arc.transition) }),
    ]),
  );
  return (graphics) => {
    const { palette, box, zoom } = graphics;
    const colours = {
      route: palette.series[ROUTE_SERIES],
      resource: palette.muted,
      ambiguous: palette.warning,
    };
    if (zoom >= DETAIL.arrowheads) paintArcs(graphics, arcKeys, colours.route);
    const marked = leavesIn(shownSheet(), box).flatMap(({ path, outline, textAbove = 0 }) => {
      const mark = marks.get(currentPrefix() + path);
      return mark ? { ...mark, outline, textAbove } : [];
    });
    for (const { tone, outline } of marked)
      if (tone !== "resource") tintNode(graphics, outline, colours[tone]);
    for (const { tone, tag, outline, textAbove } of zoom >= DETAIL.names ? marked : []) {
      if (!tag) continue;
      const { minX, maxX, minY } = boxOfOutline(outline);
      paintTag(
        graphics,
        { x: (minX + maxX) / 2, y: minY - textAbove - TAG_GAP },
        tag,
        colours[tone],
      );
    }
  };
}
