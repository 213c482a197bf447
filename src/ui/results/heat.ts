import { useMemo } from "react";
import { create } from "zustand";
import { paintTag } from "../../drawing/paint/marks.ts";
import type { Row } from "../../experiment/rows.ts";
import type { Path } from "../../model/types.ts";
import type { Estimates } from "../../stats/estimates.ts";
import { formatNumber } from "../../stats/format.ts";
import { useOverlay } from "../canvas/overlays.ts";
import type { Painter } from "../canvas/paint/brush.ts";
import { paintHalo } from "../canvas/paint/highlight.ts";
import { shownSheet } from "../canvas/stage.ts";
import { currentPrefix } from "../state/view.ts";

const MOST_TINTED = 500;

export interface Heat {
  /** Hottest first, from 1 down. */
  readonly spots: readonly { readonly path: Path; readonly warmth: number }[];
  /** Of the first. */
  readonly caption: string;
}

/** What the results on show would paint, while the user has the overlay on. */
export const useHeat = create<{ readonly heat: Heat | undefined }>(() => ({ heat: undefined }));

/**
 * By the utilisation of the queues that can be a bottleneck, which infinite servers cannot. In a net
 * without such queues, by where the tokens gather.
 */
export function heatOf(rows: readonly Row[], { mean }: Estimates): Heat | undefined {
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
      .map(({ path, value }) => ({ path, warmth: value / top.value })),
    caption:
      busy.length > 0
        ? `Bottleneck: ${top.name}, ${Math.round(100 * top.value)}% busy`
        : `Most tokens: ${top.name}, ${formatNumber(top.value, 3)}`,
  };
}

export function useHeatOverlay(): void {
  const heat = useHeat((state) => state.heat);
  useOverlay(
    useMemo((): Painter | undefined => {
      if (!heat) return undefined;
      return (brush) => {
        const [prefix, colour] = [currentPrefix(), brush.palette.series[4]];
        heat.spots.forEach(({ path, warmth }, rank) => {
          const outline = path.startsWith(prefix)
            ? shownSheet().locate(path.slice(prefix.length))
            : undefined;
          if (!outline) return;
          brush.context.globalAlpha = 0.15 + 0.85 * warmth ** 2;
          paintHalo(brush, outline, colour, 0.5);
          if (rank === 0)
            paintTag(
              brush,
              { x: outline.x, y: outline.y - outline.halfHeight - 18 / brush.zoom },
              heat.caption,
              colour,
              1 / brush.zoom,
            );
        });
      };
    }, [heat]),
  );
}
