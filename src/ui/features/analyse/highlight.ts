// Paints the chosen result of an analysis on the net.

import { useEffect, useMemo } from "react";
import { create } from "zustand";
import type { Tokens } from "../../../analysis/space/behaviour.ts";
import { DETAIL } from "../../../drawing/paint/graphics.ts";
import { paintTag } from "../../../drawing/paint/primitives.ts";
import { leavesIn, visibleIn } from "../../../drawing/scene/visible.ts";
import { changesBehaviour } from "../../../model/behaviour.ts";
import { boxOfOutline } from "../../../model/geometry/shapes.ts";
import { withAncestors } from "../../../model/path.ts";
import type { Path } from "../../../model/types.ts";
import { useOverlay } from "../../shared/canvas/overlays.ts";
import type { CanvasGraphics, Painter } from "../../shared/canvas/paint/graphics.ts";
import { paintGlow, paintHalo } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { onDocumentEvent } from "../../shared/state/document.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { type LiveTokens, useLiveMarking } from "../../shared/state/liveMarking.ts";
import { currentPrefix } from "../../shared/state/view.ts";

export interface Mark {
  readonly path: Path;
  /** Written at the node. */
  readonly tag?: string;
  /** One of the theme's series, from 1. Default: the accent. */
  readonly series?: number;
}

/** What Analyse mode shows on the net. */
export interface Highlight {
  /** Identifies the control that it came from. */
  readonly key: string;
  readonly caption: string;
  readonly marks: readonly Mark[];
  /** The arcs that light up: those between two marked nodes, or all at one. */
  readonly arcs?: "between" | "around";
  /** Shown instead of the initial marking. */
  readonly marking?: readonly Tokens[];
}

export const useHighlight = create<{ shown?: Highlight }>(() => ({}));

export function showHighlight(shown: Highlight | undefined): void {
  useHighlight.setState({ shown });
}

export function toggleHighlight(highlight: Highlight): void {
  showHighlight(useHighlight.getState().shown?.key === highlight.key ? undefined : highlight);
}

export function useIsHighlighted(key: string): boolean {
  return useHighlight(({ shown }) => shown?.key === key);
}

onDocumentEvent((event) => {
  if (event.kind === "opened" || changesBehaviour(event.change, event.inverse))
    showHighlight(undefined);
});

const CAPTION_LENGTH = 90;

function painterOf({ marks, caption, arcs }: Highlight): Painter {
  // A collapsed instance stands in for the nodes inside it.
  const byPath = new Map<Path, Mark>();
  for (const mark of marks) {
    const earlier = byPath.get(mark.path)?.tag;
    for (const path of withAncestors(mark.path)) byPath.set(path, { ...mark, tag: undefined });
    byPath.set(mark.path, { ...mark, tag: [earlier, mark.tag].filter(Boolean).join(", ") });
  }
  return (graphics) => {
    const { palette, box, zoom } = graphics;
    const prefix = currentPrefix();
    if (arcs && zoom >= DETAIL.arrowheads)
      paintArcs(graphics, arcs, (path) => byPath.has(prefix + path));
    const tags: (() => void)[] = [];
    for (const { path, outline } of leavesIn(shownSheet(), box)) {
      const mark = byPath.get(prefix + path);
      if (!mark) continue;
      const colour = mark.series ? palette.series[mark.series - 1] : palette.accent;
      paintHalo(graphics, outline, colour, 0.22);
      const { tag } = mark;
      const { maxX, minY } = boxOfOutline(outline);
      if (tag && zoom >= DETAIL.names)
        tags.push(() =>
          paintTag(graphics, { x: maxX + 14 + 2.8 * tag.length, y: minY - 2 }, tag, colour),
        );
    }
    for (const paint of tags) paint();
    const text =
      caption.length > CAPTION_LENGTH
        ? `${caption.slice(0, CAPTION_LENGTH - 16)} … ${caption.slice(-12)}`
        : caption;
    paintTag(
      graphics,
      { x: (box.minX + box.maxX) / 2, y: box.minY + 24 / zoom },
      text,
      palette.accent,
      1.2 / zoom,
    );
  };
}

function paintArcs(
  graphics: CanvasGraphics,
  kind: "between" | "around",
  isMarked: (path: Path) => boolean,
): void {
  for (const { figures, offset, prefix } of visibleIn(shownSheet(), graphics.box).placements) {
    graphics.context.translate(offset.x, offset.y);
    for (const figure of figures) {
      if (figure.type !== "arc" || figure.element.kind === "inhibitor") continue;
      const ends = [figure.element.place, figure.element.transition].filter((end) =>
        isMarked(prefix + end),
      );
      if (ends.length >= (kind === "between" ? 2 : 1))
        paintGlow(graphics, figure.route, graphics.palette.accent);
    }
    graphics.context.translate(-offset.x, -offset.y);
  }
}

/** Mounted for as long as Analyse mode is shown. */
export function AnalyseOverlay(): null {
  const shown = useHighlight((state) => state.shown);
  useEffect(() => useLayout.setState({ panel: "structure" }), []);
  useOverlay(useMemo(() => shown && painterOf(shown), [shown]));
  const marking = shown?.marking;
  useEffect(() => {
    if (!marking) return;
    const held = new Map<Path, LiveTokens[]>();
    for (const { place, colour, tokens } of marking)
      held.set(place, [...(held.get(place) ?? []), { colour, available: tokens, queued: 0 }]);
    useLiveMarking.setState({ tokensAt: (place) => held.get(place) ?? [] });
    return () => useLiveMarking.setState({ tokensAt: undefined });
  }, [marking]);
  return null;
}
