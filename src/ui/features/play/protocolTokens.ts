// Paints the tokens that no place shows in the protocol view: those in firings, and those in messages.

import { processorColour } from "../../../drawing/paint/hulls.ts";
import { setFont, traceCircle } from "../../../drawing/paint/primitives.ts";
import { holds } from "../../../model/geometry/plane.ts";
import type { Point } from "../../../model/types.ts";
import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { pointOf, routesOf } from "../../shared/canvas/tokenAnimation.ts";
import { currentPrefix } from "../../shared/state/view.ts";
import { useGame } from "./store.ts";

const RADIUS = 4.2;
/** A message keeps clear of the nodes at the ends of its arc. */
const STRETCH = { from: 0.3, to: 0.75 };

function paintToken(
  { context }: CanvasGraphics,
  at: Point,
  fill: string,
  ring: string,
  width: number,
): void {
  context.beginPath();
  traceCircle(context, at, RADIUS);
  context.fillStyle = fill;
  context.strokeStyle = ring;
  context.lineWidth = width;
  context.stroke();
  context.fill();
}

export function paintProtocolTokens(graphics: CanvasGraphics): void {
  const { protocol, nodeTable } = useGame.getState();
  if (!protocol || !nodeTable) return;
  const { context, palette, box } = graphics;
  const { paths } = nodeTable;
  const prefix = currentPrefix();
  for (const { node, count } of protocol.firing) {
    const at =
      paths[node].startsWith(prefix) && shownSheet().locate(paths[node].slice(prefix.length));
    if (!at || !holds(box, at)) continue;
    paintToken(graphics, at, palette.accent, palette.paper, count > 1 ? 8 : 3.5);
    if (count === 1) continue;
    context.strokeStyle = palette.accent;
    context.lineWidth = 5;
    context.stroke();
    setFont(graphics, 9, palette.onAccent, 600);
    context.fillText(String(count), at.x, at.y + 0.5, 12);
  }
  const now = protocol.windows.at(-1)?.edge.time ?? 0;
  for (const { from, node, sent, arrives, moves } of protocol.underWay) {
    const done = Math.max(0, Math.min(1, arrives > sent ? (now - sent) / (arrives - sent) : 0.5));
    const colour = processorColour(palette, protocol.numbers[protocol.processorOf[from]][0]);
    for (const { place } of moves) {
      const routes = routesOf("output", paths[place], paths[node]);
      const share = STRETCH.from + done * (STRETCH.to - STRETCH.from);
      if (routes.length > 0) paintToken(graphics, pointOf(routes, share), palette.ink, colour, 6);
    }
  }
}
