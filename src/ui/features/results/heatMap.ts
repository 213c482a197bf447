// Tints the net by utilisation or mean tokens, to show the bottleneck.

import { useMemo } from "react";
import { create } from "zustand";
import { paintTag } from "../../../drawing/paint/primitives.ts";
import { costOf } from "../../../drawing/scene/badges.ts";
import { textWidth } from "../../../drawing/scene/captions.ts";
import type { Row } from "../../../experiment/results/layout.ts";
import { boxAt, encloses, holds } from "../../../model/geometry/plane.ts";
import { edgePoint, type Outline } from "../../../model/geometry/shapes.ts";
import type { Path, Point } from "../../../model/types.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { formatNumber } from "../../../stats/format.ts";
import { roomOf, useCamera } from "../../shared/canvas/camera.ts";
import { useOverlay } from "../../shared/canvas/overlays.ts";
import type { CanvasGraphics, Painter } from "../../shared/canvas/paint/graphics.ts";
import { paintDashed, paintHalo } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { currentPrefix } from "../../shared/state/view.ts";

const MOST_TINTED = 500;

export interface HeatMap {
  /** By falling intensity, from 1. */
  readonly spots: readonly { readonly path: Path; readonly intensity: number }[];
  /** Describes the first spot. */
  readonly caption: string;
}

/** The heat map of the results that are shown, while the user has it switched on. */
export const useHeatMap = create<{ readonly heatMap: HeatMap | undefined }>(() => ({
  heatMap: undefined,
}));

/**
 * By the utilisation of the queues that can be a bottleneck, which infinite servers cannot. In a net
 * without such queues, by where the tokens gather.
 */
export function heatMapOf(rows: readonly Row[], { mean }: Estimates): HeatMap | undefined {
  const busy = rows.flatMap(({ name, users = [], utilisation = -1 }) =>
    users.map((path) => ({ name, path, value: mean[utilisation] })),
  );
  const held = new Map<Path, { name: string; path: Path; value: number }>();
  for (const { name, path, meanTokens } of busy.length > 0 ? [] : rows) {
    if (meanTokens !== undefined)
      held.set(path, { name, path, value: mean[meanTokens] + (held.get(path)?.value ?? 0) });
  }
  const ranked = [...busy, ...held.values()]
    .filter(({ value }) => value > 0)
    .sort((a, b) => b.value - a.value);
  const [top] = ranked;
  if (!top) return undefined;
  return {
    spots: ranked
      .slice(0, MOST_TINTED)
      .map(({ path, value }) => ({ path, intensity: value / top.value })),
    caption:
      busy.length > 0
        ? `Bottleneck: ${top.name}, ${Math.round(100 * top.value)}% busy`
        : `Most tokens: ${top.name}, ${formatNumber(top.value, 3)}`,
  };
}

/** Beside a node, where it covers least. */
function paintCaption(
  graphics: CanvasGraphics,
  outline: Outline,
  text: string,
  colour: string,
): void {
  const scale = 1 / graphics.zoom;
  const [half, rise] = [(textWidth(text, 10.5) / 2 + 7) * scale, 10 * scale];
  const room = roomOf(useCamera.getState());
  const cost = (spot: Point): number => {
    const box = boxAt(spot, half, rise);
    const isAway = !encloses(room, box) && holds(room, outline);
    return costOf(box, shownSheet(), true) + (isAway ? 1000 : 0);
  };
  const [spot] = [1.2, 3, 5]
    .flatMap((rises) =>
      [-1, 1].map((way) => outline.y + way * (outline.halfHeight + 6 + rises * rise)),
    )
    .flatMap((y) => [0, 0.8, -0.8].map((shift) => ({ x: outline.x + shift * half, y })))
    .sort((a, b) => cost(a) - cost(b));
  paintDashed(graphics, [edgePoint(outline, outline, spot), spot], colour);
  paintTag(graphics, spot, text, colour, scale);
}

export function useHeatOverlay(): void {
  const heatMap = useHeatMap((state) => state.heatMap);
  useOverlay(
    useMemo((): Painter | undefined => {
      if (!heatMap) return undefined;
      return (graphics) => {
        const [prefix, colour] = [currentPrefix(), graphics.palette.series[4]];
        heatMap.spots.forEach(({ path, intensity }, rank) => {
          const outline = path.startsWith(prefix)
            ? shownSheet().locate(path.slice(prefix.length))
            : undefined;
          if (!outline) return;
          graphics.context.globalAlpha = 0.15 + 0.85 * intensity ** 2;
          paintHalo(graphics, outline, colour, 0.5);
          if (rank === 0) paintCaption(graphics, outline, heatMap.caption, colour);
        });
      };
    }, [heatMap]),
  );
}
