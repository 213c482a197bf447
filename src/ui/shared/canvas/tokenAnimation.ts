// Animates tokens along the arcs when a transition fires.

import { processorColour } from "../../../drawing/paint/hulls.ts";
import { traceCircle } from "../../../drawing/paint/primitives.ts";
import { routesBetween } from "../../../drawing/scene/visible.ts";
import type { NodeTable } from "../../../game/node-table.ts";
import type { TokenMove } from "../../../game/token-moves.ts";
import { findColour } from "../../../model/colours/of-draft.ts";
import { along, type Route } from "../../../model/geometry/route.ts";
import type { Path, Point } from "../../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { currentPrefix } from "../state/view.ts";
import type { CanvasGraphics } from "./paint/graphics.ts";
import { shownSheet } from "./scene.ts";

const MOST_ANIMATIONS = 1500;
const MOST_DOTS = 3;
const DOT_RADIUS = 4.6;
/** The gap between tokens that move together, as a fraction of the route. */
const DOT_GAP = 0.12;

/** Tokens moving along an arc. Times are wall-clock milliseconds. */
interface TokenAnimation {
  readonly routes: readonly Route[];
  readonly start: number;
  readonly length: number;
  readonly backwards: boolean;
  readonly tint: string | undefined;
  readonly count: number;
  readonly sender: number | undefined;
  /** The marking slot that already counts these tokens, although they are still moving. */
  readonly slot: number | undefined;
}

export interface ShownMove extends TokenMove {
  /** The processor that sends them, if they cross to another. */
  readonly sender?: number;
}

let animations: TokenAnimation[] = [];

/** From centre to centre, so that a token is seen to leave one node and enter the next. */
export function routesOf(kind: TokenMove["kind"], place: Path, transition: Path): Route[] {
  const prefix = currentPrefix();
  if (!place.startsWith(prefix) || !transition.startsWith(prefix)) return [];
  const sheet = shownSheet();
  const ends = [place, transition].map((path) => path.slice(prefix.length));
  const routes = routesBetween(sheet, kind, ends[0], ends[1]);
  const [tail, head] = (kind === "input" ? ends : ends.toReversed()).map((end) =>
    sheet.locate(end),
  );
  if (!tail || !head) return [];
  // Inside a collapsed instance there is no arc to follow, but a port to leave or to reach.
  if (routes.length === 0) return tail.x === head.x && tail.y === head.y ? [] : [[tail, head]];
  return routes.map((route, at) => [
    ...(at === 0 ? [tail] : []),
    ...route,
    ...(at === routes.length - 1 ? [head] : []),
  ]);
}

/** `milliseconds` is what one firing may take, its inputs and outputs together. */
export function animateTokens(
  nodeTable: Pick<NodeTable, "paths" | "colours" | "slotsAt">,
  tokenMoves: readonly ShownMove[],
  backwards: boolean,
  milliseconds: number,
  arrive: boolean,
): void {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const now = performance.now();
  const whole = new Set(tokenMoves.flatMap(({ second, transition }) => (second ? transition : [])));
  for (const { kind, place, transition, colour, count, second, sender } of tokenMoves.slice(
    0,
    MOST_ANIMATIONS - animations.length,
  )) {
    const routes = routesOf(kind, nodeTable.paths[place], nodeTable.paths[transition]);
    if (routes.length === 0) continue;
    const length = whole.has(transition) ? milliseconds / 2 : milliseconds * 0.7;
    const isLate = whole.has(transition) && second !== backwards;
    const slots = nodeTable.slotsAt
      .get(nodeTable.paths[place])
      ?.find((each) => each.colour === nodeTable.colours[colour]);
    const target = kind === "output" && slots && slots.queued >= 0 ? slots.queued : slots?.tokens;
    animations.push({
      routes,
      start: now + (isLate ? length : 0),
      length,
      backwards,
      tint: findColour(currentDraft(), nodeTable.colours[colour])?.tint,
      count,
      sender,
      slot: arrive && (kind === "output") !== backwards ? target : undefined,
    });
  }
}

export function clearAnimations(): void {
  animations = [];
}

/** Returns whether any animation has finished, and whether any is left. */
export function removeFinishedAnimations(now: number): { landed: boolean; left: boolean } {
  const before = animations.length;
  animations = animations.filter(({ start, length }) => now < start + length);
  return { landed: animations.length < before, left: animations.length > 0 };
}

/** The counts without the tokens that are still moving. */
export function withoutMovingTokens(tokens: Int32Array): Int32Array {
  const shown = tokens.slice();
  for (const { slot, count } of animations)
    if (slot !== undefined) shown[slot] = Math.max(0, shown[slot] - count);
  return shown;
}

export function pointOf(routes: readonly Route[], share: number): Point {
  const at = Math.min(routes.length - 1, Math.floor(share * routes.length));
  return along(routes[at], share * routes.length - at).point;
}

/** Tokens that cross between processors have a ring in the sender's colour. */
export function paintMovingTokens({ context, palette, zoom }: CanvasGraphics): void {
  const now = performance.now();
  for (const { routes, start, length, backwards, tint, count, sender } of animations) {
    const phase = (now - start) / length;
    if (phase < 0 || phase > 1) continue;
    const eased = phase * phase * (3 - 2 * phase);
    const dots = Math.min(count, MOST_DOTS);
    const isCrossing = sender !== undefined;
    const radius = Math.max(DOT_RADIUS, (isCrossing ? 2.5 : 1.25) / zoom);
    context.fillStyle = tint ?? palette.ink;
    context.strokeStyle = isCrossing ? processorColour(palette, sender) : palette.paper;
    context.lineWidth = isCrossing ? 1.3 * radius : 1.5;
    for (let dot = 0; dot < dots; dot++) {
      const share = Math.max(0, Math.min(1, eased * (1 + DOT_GAP * (dots - 1)) - DOT_GAP * dot));
      const point = pointOf(routes, backwards ? 1 - share : share);
      if (radius > DOT_RADIUS && !isCrossing) {
        context.fillRect(point.x - radius, point.y - radius, 2 * radius, 2 * radius);
        continue;
      }
      context.beginPath();
      traceCircle(context, point, radius);
      context.stroke();
      context.fill();
    }
  }
}
