import { DETAIL, faded } from "../../drawing/paint/brush.ts";
import { holds } from "../../model/geometry/plane.ts";
import { boxOfOutline, type Outline } from "../../model/geometry/shapes.ts";
import { overlays } from "../canvas/overlays.ts";
import type { Brush } from "../canvas/paint/brush.ts";
import { paintHalo } from "../canvas/paint/highlight.ts";
import { requestFrame, shownSheet } from "../canvas/stage.ts";
import { showTokens, useLive } from "../state/live.ts";
import { currentPrefix, useView } from "../state/view.ts";
import { dropGlides, land, launch, paintGlides, withoutGliding } from "./glides.ts";
import { type GameState, SPEEDS, useGame, useSetup } from "./store.ts";
import { sweptClock } from "./transport.ts";

const GLIDE_MILLISECONDS = { least: 350, stepped: 600, most: 2400 };
const BAR = { width: 36, height: 4, gap: 4 };
/** In a net of more slots than this the marking is painted at most this often, so that glides stay smooth. */
const LARGE = { slots: 1000, milliseconds: 100 };

/** Where a node shows on the canvas, if it is in view. */
function outlineIn({ box }: Brush, node: number): Outline | undefined {
  const [path, prefix] = [useGame.getState().cast?.paths[node], currentPrefix()];
  const outline = path?.startsWith(prefix)
    ? shownSheet().locate(path.slice(prefix.length))
    : undefined;
  return outline && holds(box, outline) ? outline : undefined;
}

/** A halo where the node is large enough to show one, else a patch of colour. */
function paintMark(brush: Brush, node: number, colour: string, strength: number): void {
  const outline = outlineIn(brush, node);
  if (!outline) return;
  brush.context.globalAlpha = strength;
  if (brush.zoom >= DETAIL.arrowheads) paintHalo(brush, outline, colour, 0.3);
  else {
    brush.context.fillStyle = faded(colour, 0.5);
    brush.context.fillRect(outline.x - 26, outline.y - 26, 52, 52);
  }
  brush.context.globalAlpha = 1;
}

function paintGame(brush: Brush): void {
  const { scene } = useGame.getState();
  const { context, palette, zoom } = brush;
  if (scene?.tint) {
    const isShare = useSetup.getState().tint === "utilisation";
    const top = isShare ? 1 : scene.tint.reduce((most, value) => Math.max(most, value || 0), 0);
    scene.tint.forEach((value, node) => {
      if (value > 0) paintMark(brush, node, palette.series[4], 0.1 + (0.9 * value) / top);
    });
  }
  for (const node of scene?.ready ?? []) paintMark(brush, node, palette.series[2], 1);
  const clock = sweptClock();
  const barred = new Set<number>();
  for (const { node, since, time } of zoom >= DETAIL.arrowheads ? (scene?.underWay ?? []) : []) {
    const outline = barred.has(node) ? undefined : outlineIn(brush, node);
    barred.add(node);
    if (!outline) continue;
    const [x, y] = [
      outline.x - BAR.width / 2,
      boxOfOutline(outline).minY - BAR.gap - BAR.height - 4,
    ];
    context.fillStyle = palette.frame;
    context.fillRect(x, y, BAR.width, BAR.height);
    context.fillStyle = palette.accent;
    context.fillRect(
      x,
      y,
      BAR.width * Math.min(1, (clock - since) / (time - since) || 0),
      BAR.height,
    );
  }
  paintGlides(brush);
}

function glideLength({ motion }: GameState): number {
  if (!motion) return GLIDE_MILLISECONDS.stepped;
  const beat = 900 / SPEEDS[useSetup.getState().speed];
  return Math.max(GLIDE_MILLISECONDS.least, Math.min(GLIDE_MILLISECONDS.most, beat));
}

/** Shows the game on the canvas, until the returned function is called. */
export function showGame(): () => void {
  let frame = 0;
  let [isStale, shownAt] = [false, 0];
  const animate = (): void => {
    const { cast, scene, protocol, motion } = useGame.getState();
    const tokens = (scene ?? protocol)?.tokens;
    const now = performance.now();
    const { landed, left } = land(now);
    isStale ||= landed;
    if (
      isStale &&
      cast &&
      tokens &&
      (tokens.length < LARGE.slots || now - shownAt > LARGE.milliseconds)
    ) {
      showTokens(cast.slotsAt, withoutGliding(tokens));
      [isStale, shownAt] = [false, now];
    }
    requestFrame();
    frame = left || motion || (isStale && tokens) ? requestAnimationFrame(animate) : 0;
  };
  const stops = [
    useGame.subscribe((state, before) => {
      const { cast, scene, protocol } = state;
      if (!cast) {
        dropGlides();
        useLive.setState({ tokensAt: undefined });
      } else if (scene && scene !== before.scene) {
        if (scene.flights.length === 0 && scene.event !== before.scene?.event && !state.motion)
          dropGlides();
        launch(cast, scene.flights, scene.backwards, glideLength(state), true);
      } else if (protocol && protocol !== before.protocol)
        launch(cast, protocol.flights, false, glideLength(state), false);
      isStale = true;
      frame ||= requestAnimationFrame(animate);
    }),
    useView.subscribe((view, before) => view.entered !== before.entered && dropGlides()),
  ];
  overlays.add(paintGame);
  return () => {
    for (const stop of stops) stop();
    cancelAnimationFrame(frame);
    dropGlides();
    overlays.delete(paintGame);
    useLive.setState({ tokensAt: undefined });
    requestFrame();
  };
}
