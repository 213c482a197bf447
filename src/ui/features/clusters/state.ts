// The lasso or LP badge being edited, and the worker that checks regions.

import { create } from "zustand";
import { BADGE_ZOOM, badgeScale, badgeText } from "../../../drawing/paint/hulls.ts";
import { textWidth } from "../../../drawing/scene/captions.ts";
import { shapeOf } from "../../../drawing/scene/hulls.ts";
import { boxAt, holds } from "../../../model/geometry/plane.ts";
import type { Id, LogicalProcess, Path, Point } from "../../../model/types.ts";
import { useCamera } from "../../shared/canvas/camera.ts";
import { onDocumentEvent } from "../../shared/state/document.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import { shownHulls } from "./hulls.ts";
import type { LassoCheck, RegionsApi } from "./regions.worker.ts";

/** A lasso that cuts a region, and waits for the user to grow or cancel it. */
export interface PendingLasso extends LassoCheck {
  readonly lp: LogicalProcess | undefined;
  readonly members: readonly Path[];
}

interface ClusterState {
  readonly pending: PendingLasso | undefined;
  /** The LP that the next lasso gives a new shape. */
  readonly reshaping: Id | undefined;
  /** The LP whose badge is being edited, and where that is. */
  readonly badge: { readonly lp: Id; readonly at: Point } | undefined;
}

export const useClusters = create<ClusterState>(() => ({
  pending: undefined,
  reshaping: undefined,
  badge: undefined,
}));

export function dropPendingLasso(): void {
  useClusters.setState({ pending: undefined });
}

onDocumentEvent(dropPendingLasso);

/** Opens the editor of the badge at a point, if there is one. */
export function editBadgeAt(point: Point): boolean {
  const { zoom } = useCamera.getState();
  const scale = badgeScale(zoom);
  const hull = [...(zoom < BADGE_ZOOM ? [] : shownHulls())].find(
    (each) =>
      holds(each, point) &&
      holds(
        boxAt(
          shapeOf(each).badge,
          (textWidth(badgeText(each.lp), 10.5) / 2 + 7) * scale,
          10 * scale,
        ),
        point,
      ),
  );
  useClusters.setState({ badge: hull && { lp: hull.lp.id, at: shapeOf(hull).badge } });
  return hull !== undefined;
}

let client: WorkerClient<RegionsApi> | undefined;

/** Regions need the flat net, which takes long to make for a large model. */
export function regionsWorker(): WorkerClient<RegionsApi> {
  client ??= newRegionsWorker();
  return client;
}

export function newRegionsWorker(): WorkerClient<RegionsApi> {
  return new WorkerClient(
    new Worker(new URL("./regions.worker.ts", import.meta.url), { type: "module" }),
  );
}
