// The badges of the LPs in view, and the one that is being edited.

import { create } from "zustand";
import { DETAIL } from "../../../drawing/paint/graphics.ts";
import { paintBadges } from "../../../drawing/paint/hulls.ts";
import { type Badge, placeBadges } from "../../../drawing/scene/badges.ts";
import { holds, overlaps } from "../../../model/geometry/plane.ts";
import type { Id, Point } from "../../../model/types.ts";
import { roomOf, useCamera, viewOf } from "../../shared/canvas/camera.ts";
import type { Painter } from "../../shared/canvas/paint/graphics.ts";
import { useDocument } from "../../shared/state/document.ts";
import { useLivePartition } from "../../shared/state/liveMarking.ts";
import { shownHulls, shownProcessor } from "./hulls.ts";

/** The LP whose badge is being edited, and where that is. */
export const useBadgeEditor = create<{
  readonly badge: { readonly lp: Id; readonly at: Point } | undefined;
}>(() => ({ badge: undefined }));

let known: { readonly key: readonly unknown[]; readonly badges: readonly Badge[] } | undefined;

function shownBadges(): readonly Badge[] {
  const camera = useCamera.getState();
  const [view, { zoom }] = [viewOf(camera), camera];
  const hulls = [...shownHulls()].filter((hull) => overlaps(hull, view));
  const key = [camera, useDocument.getState().revision, useLivePartition.getState(), ...hulls];
  if (known?.key.length !== key.length || known.key.some((each, at) => each !== key[at]))
    known = {
      key,
      badges: placeBadges(hulls, zoom, zoom >= DETAIL.names, shownProcessor, roomOf(camera)),
    };
  return known.badges;
}

export const paintShownBadges: Painter = (graphics) => paintBadges(graphics, shownBadges());

/** Opens the editor of the badge at a point, if there is one. */
export function editBadgeAt(point: Point): boolean {
  const badge = shownBadges().find((each) => holds(each, point));
  useBadgeEditor.setState({ badge: badge && { lp: badge.hull.lp.id, at: badge } });
  return badge !== undefined;
}
