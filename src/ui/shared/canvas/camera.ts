import { create } from "zustand";
import { type Box, centreOf, heightOf, widthOf } from "../../../model/geometry/plane.ts";
import type { Point } from "../../../model/types.ts";
import { NARROW_SCREEN } from "../state/layout.ts";

/** A point of the net shows at `point * zoom + (x, y)`, in CSS pixels from the top left corner. */
export interface Camera extends Point {
  readonly zoom: number;
  readonly width: number;
  readonly height: number;
}

const MIN_ZOOM = 0.001;
const MAX_ZOOM = 6;
/** Fitting a small net does not blow it up. */
const MAX_FIT_ZOOM = 1.25;
/** The room that the tool rail, the breadcrumb and the zoom controls take. */
const INSETS = { left: 96, right: 28, top: 56, bottom: 52 };

const NARROW_INSETS = { ...INSETS, left: 12, right: 12 };

export const useCamera = create<Camera>(() => ({ x: 0, y: 0, zoom: 1, width: 0, height: 0 }));

export function toNet({ x, y, zoom }: Camera, point: Point): Point {
  return { x: (point.x - x) / zoom, y: (point.y - y) / zoom };
}

export function toScreen({ x, y, zoom }: Camera, point: Point): Point {
  return { x: point.x * zoom + x, y: point.y * zoom + y };
}

/** The part of the net in view. */
export function viewOf({ x, y, zoom, width, height }: Camera): Box {
  return { minX: -x / zoom, minY: -y / zoom, maxX: (width - x) / zoom, maxY: (height - y) / zoom };
}

/** The part of the net in view that the tool rail and the zoom controls leave free. */
export function roomOf(camera: Camera): Box {
  const { minX, minY, maxX, maxY } = viewOf(camera);
  const { left, bottom } = NARROW_SCREEN.matches ? NARROW_INSETS : INSETS;
  const [pixel, edge] = [1 / camera.zoom, 4 / camera.zoom];
  return {
    minX: minX + (left - 8) * pixel,
    minY: minY + edge,
    maxX: maxX - edge,
    maxY: maxY - (bottom + 8) * pixel,
  };
}

export function panBy(dx: number, dy: number): void {
  useCamera.setState(({ x, y }) => ({ x: x + dx, y: y + dy }));
}

function clampZoom(zoom: number): number {
  return Math.max(MIN_ZOOM, Math.min(MAX_ZOOM, zoom));
}

/** What shows at the pivot stays there. Default: the middle of the canvas. */
export function zoomBy(factor: number, pivot?: Point): void {
  useCamera.setState((camera) => {
    const at = pivot ?? { x: camera.width / 2, y: camera.height / 2 };
    const fixed = toNet(camera, at);
    const zoom = clampZoom(camera.zoom * factor);
    return { zoom, x: at.x - fixed.x * zoom, y: at.y - fixed.y * zoom };
  });
}

export function centreOn(point: Point): void {
  useCamera.setState(({ width, height, zoom }) => ({
    x: width / 2 - point.x * zoom,
    y: height / 2 - point.y * zoom,
  }));
}

export function cameraToFit(
  box: Box,
  { width, height }: Pick<Camera, "width" | "height">,
  insets = NARROW_SCREEN.matches ? NARROW_INSETS : INSETS,
  most = MAX_FIT_ZOOM,
): Camera {
  const across = Math.max(1, width - insets.left - insets.right);
  const down = Math.max(1, height - insets.top - insets.bottom);
  const zoom = clampZoom(Math.min(most, across / widthOf(box), down / heightOf(box)));
  const centre = centreOf(box);
  const x = Math.round(insets.left + across / 2 - centre.x * zoom);
  return { x, y: Math.round(insets.top + down / 2 - centre.y * zoom), zoom, width, height };
}
