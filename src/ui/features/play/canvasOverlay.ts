// Paints the token game on the canvas: the marking, enabled transitions, and firings in progress.

import { DETAIL, faded } from "../../../drawing/paint/graphics.ts";
import { grown, holds } from "../../../model/geometry/plane.ts";
import { boxOfOutline, type Outline } from "../../../model/geometry/shapes.ts";
import { overlays } from "../../shared/canvas/overlays.ts";
import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { paintHalo } from "../../shared/canvas/paint/highlight.ts";
import { requestFrame, shownSheet } from "../../shared/canvas/scene.ts";
import {
  animateTokens,
  clearAnimations,
  paintMovingTokens,
  removeFinishedAnimations,
  withoutMovingTokens,
} from "../../shared/canvas/tokenAnimation.ts";
import { showTokens, useLiveMarking } from "../../shared/state/liveMarking.ts";
import { currentPrefix, useView } from "../../shared/state/view.ts";
import { interpolatedClock } from "./playback.ts";
import { paintProtocolTokens } from "./protocolTokens.ts";
import { type GameState, SPEEDS, useGame, useGameSettings } from "./store.ts";

const ANIMATION_MILLISECONDS = { least: 350, stepped: 600, most: 2400 };
/** In a net of more slots than this the marking is painted at most this often, so that the animation stays smooth. */
const LARGE = { slots: 1000, milliseconds: 100 };

/** Where a node shows on the canvas, if it is in view. */
function outlineIn({ box }: CanvasGraphics, node: number): Outline | undefined {
  const [path, prefix] = [useGame.getState().nodeTable?.paths[node], currentPrefix()];
  const outline = path?.startsWith(prefix)
    ? shownSheet().locate(path.slice(prefix.length))
    : undefined;
  return outline && holds(box, outline) ? outline : undefined;
}

/** A halo where the node is large enough to show one, else a patch of colour. */
function paintMark(graphics: CanvasGraphics, node: number, colour: string, strength: number): void {
  const outline = outlineIn(graphics, node);
  if (!outline) return;
  graphics.context.globalAlpha = strength;
  if (graphics.zoom >= DETAIL.arrowheads) paintHalo(graphics, outline, colour, 0.3);
  else {
    graphics.context.fillStyle = faded(colour, 0.5);
    graphics.context.fillRect(outline.x - 26, outline.y - 26, 52, 52);
  }
  graphics.context.globalAlpha = 1;
}

function paintGame(graphics: CanvasGraphics): void {
  const { gameFrame } = useGame.getState();
  const { context, palette, zoom } = graphics;
  if (gameFrame?.tint) {
    const isShare = useGameSettings.getState().tint === "utilisation";
    const top = isShare ? 1 : gameFrame.tint.reduce((most, value) => Math.max(most, value || 0), 0);
    gameFrame.tint.forEach((value, node) => {
      if (value > 0) paintMark(graphics, node, palette.series[4], 0.1 + (0.9 * value) / top);
    });
  }
  for (const node of gameFrame?.ready ?? []) paintMark(graphics, node, palette.series[2], 1);
  const clock = interpolatedClock();
  const barred = new Set<number>();
  for (const { node, since, time } of zoom >= DETAIL.arrowheads
    ? (gameFrame?.underWay ?? [])
    : []) {
    const outline = barred.has(node) ? undefined : outlineIn(graphics, node);
    barred.add(node);
    if (!outline) continue;
    // It fills the node itself, where no text can be.
    const { minX, minY, maxX, maxY } = grown(boxOfOutline(outline), -1.5);
    const done = Math.min(1, (clock - since) / (time - since) || 0);
    context.fillStyle = faded(palette.accent, 0.8);
    if (maxX - minX > maxY - minY) context.fillRect(minX, minY, done * (maxX - minX), maxY - minY);
    else context.fillRect(minX, maxY, maxX - minX, done * (minY - maxY));
  }
  paintProtocolTokens(graphics);
  paintMovingTokens(graphics);
}

function animationDuration({ playback }: GameState): number {
  if (!playback) return ANIMATION_MILLISECONDS.stepped;
  const perEvent = 900 / SPEEDS[useGameSettings.getState().speed];
  return Math.max(ANIMATION_MILLISECONDS.least, Math.min(ANIMATION_MILLISECONDS.most, perEvent));
}

/** Shows the game on the canvas, until the returned function is called. */
export function showGameOnCanvas(): () => void {
  let frameRequest = 0;
  let [isStale, shownAt] = [false, 0];
  const animate = (): void => {
    const { nodeTable, gameFrame, protocol, playback } = useGame.getState();
    const tokens = (gameFrame ?? protocol)?.tokens;
    const now = performance.now();
    const { landed, left } = removeFinishedAnimations(now);
    isStale ||= landed;
    if (
      isStale &&
      nodeTable &&
      tokens &&
      (tokens.length < LARGE.slots || now - shownAt > LARGE.milliseconds)
    ) {
      showTokens(nodeTable.slotsAt, withoutMovingTokens(tokens));
      [isStale, shownAt] = [false, now];
    }
    requestFrame();
    frameRequest = left || playback || (isStale && tokens) ? requestAnimationFrame(animate) : 0;
  };
  const stops = [
    useGame.subscribe((state, before) => {
      const { nodeTable, gameFrame, protocol } = state;
      if (!nodeTable) {
        clearAnimations();
        useLiveMarking.setState({ tokensAt: undefined });
      } else if (gameFrame && gameFrame !== before.gameFrame) {
        if (
          gameFrame.tokenMoves.length === 0 &&
          gameFrame.event !== before.gameFrame?.event &&
          !state.playback
        )
          clearAnimations();
        animateTokens(
          nodeTable,
          gameFrame.tokenMoves,
          gameFrame.backwards,
          animationDuration(state),
          true,
        );
      } else if (protocol && protocol !== before.protocol)
        animateTokens(nodeTable, protocol.tokenMoves, false, animationDuration(state), false);
      isStale = true;
      frameRequest ||= requestAnimationFrame(animate);
    }),
    useView.subscribe((view, before) => view.entered !== before.entered && clearAnimations()),
  ];
  overlays.add(paintGame);
  return () => {
    for (const stop of stops) stop();
    cancelAnimationFrame(frameRequest);
    clearAnimations();
    overlays.delete(paintGame);
    useLiveMarking.setState({ tokensAt: undefined });
    requestFrame();
  };
}
