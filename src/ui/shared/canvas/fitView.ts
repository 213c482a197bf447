// Moves the camera so that the net, or a part of it, is in view.

import { type Box, centreOf, encloses, unionOf } from "../../../model/geometry/plane.ts";
import type { Id } from "../../../model/types.ts";
import { onDocumentEvent } from "../state/document.ts";
import { useLayout } from "../state/layout.ts";
import { currentPrefix, useView } from "../state/view.ts";
import { type Camera, cameraToFit, centreOn, useCamera, viewOf } from "./camera.ts";
import { shownSheet } from "./scene.ts";

/** Below this, names do not show, so something that is looked for is zoomed in on. */
const READABLE_ZOOM = 0.6;

/** The camera as fitting left it. Until the user moves it, the net stays fitted through resizes. */
let fitted: Camera | undefined;
let isEdited = false;
/** Where the user was on the sheets outside the one that shows. */
const leftAt = new Map<string, Camera>();

export function fitNet(): void {
  const bounds = shownSheet().bounds();
  useCamera.setState((camera) =>
    bounds
      ? cameraToFit(bounds, camera, undefined, useLayout.getState().presenting ? 2.5 : undefined)
      : { x: 0, y: 0, zoom: 1 },
  );
  fitted = useCamera.getState();
  isEdited = false;
}

export function boundsOf(ids: Iterable<Id>): Box | undefined {
  const sheet = shownSheet();
  return unionOf([...ids].flatMap((id) => sheet.figure(id) ?? []));
}

export function fitTo(box: Box): void {
  useCamera.setState((camera) => cameraToFit(box, camera));
}

/** Moves the camera as little as it must. */
export function bringIntoView(box: Box): void {
  const camera = useCamera.getState();
  const { zoom } = cameraToFit(box, camera, undefined, 1);
  const least = Math.min(zoom, READABLE_ZOOM);
  if (camera.zoom >= least && encloses(viewOf(camera), box)) return;
  if (camera.zoom < least || camera.zoom > zoom) useCamera.setState({ zoom });
  centreOn(centreOf(box));
}

export function resizeCanvas(width: number, height: number): void {
  const isUnmoved = !fitted || useCamera.getState() === fitted;
  useCamera.setState({ width, height });
  if (!isUnmoved) return;
  fitted = useCamera.getState();
  const bounds = shownSheet().bounds();
  if (!isEdited || (bounds && !encloses(viewOf(fitted), bounds))) fitNet();
}

/** Keeps the camera on what matters as models open, subnets are entered and elements revealed. */
export function followView(): () => void {
  let prefix = currentPrefix();
  const stopDocument = onDocumentEvent((event) => {
    isEdited = true;
    if (event.kind !== "opened") return;
    leftAt.clear();
    fitNet();
  });
  const stopView = useView.subscribe((view, before) => {
    if (currentPrefix() !== prefix) {
      leftAt.set(prefix, useCamera.getState());
      const earlier = prefix.startsWith(currentPrefix()) && leftAt.get(currentPrefix());
      prefix = currentPrefix();
      if (earlier) useCamera.setState({ x: earlier.x, y: earlier.y, zoom: earlier.zoom });
      else fitNet();
    }
    const box = view.revealed !== before.revealed && boundsOf(view.revealed);
    if (box) bringIntoView(box);
  });
  return () => {
    stopDocument();
    stopView();
  };
}
