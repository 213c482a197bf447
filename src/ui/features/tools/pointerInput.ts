import { between, distance } from "../../../model/geometry/plane.ts";
import type { Point } from "../../../model/types.ts";
import { panBy, toNet, useCamera, zoomBy } from "../../shared/canvas/camera.ts";
import { belongsToControl } from "../../shared/commands/keyboard.ts";
import type { Pointer } from "../../shared/tools/tool.ts";
import { cancelGesture, move, press, release } from "./activeGesture.ts";
import { handTool } from "./hand.ts";

/** In pixels on the screen. */
const DRAG_DISTANCE = 4;
const TOLERANCE = { mouse: 5, touch: 14 };
const DOUBLE_CLICK_MS = 400;
const LINE_HEIGHT = 16;

function screenPointOf(surface: HTMLElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = surface.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

export function netPointOf(surface: HTMLElement, event: MouseEvent): Point {
  return toNet(useCamera.getState(), screenPointOf(surface, event));
}

/** Turns mouse, pen, touch and wheel events into gestures and camera moves, until the result is called. */
export function listenToPointers(surface: HTMLElement): () => void {
  const down = new Map<number, Point>();
  let pressed = { at: { x: 0, y: 0 }, time: -Infinity, dragged: false, double: false };
  let isSpaceHeld = false;
  let isPinching = false;

  const pointerOf = (event: PointerEvent): Pointer => {
    const isTouch = event.pointerType === "touch";
    const tolerance = TOLERANCE[isTouch ? "touch" : "mouse"] / useCamera.getState().zoom;
    const { dragged, double } = pressed;
    return {
      ...netPointOf(surface, event),
      tolerance,
      shift: event.shiftKey,
      alt: event.altKey,
      isTouch,
      dragged,
      double,
    };
  };

  const onDown = (event: PointerEvent): void => {
    if (event.button > 1) return;
    // Leaving a field commits it, which must happen before the selection changes.
    surface.focus();
    surface.setPointerCapture(event.pointerId);
    const at = screenPointOf(surface, event);
    down.set(event.pointerId, at);
    isPinching = down.size > 1;
    if (isPinching) {
      cancelGesture();
      return;
    }
    const isSoon =
      event.timeStamp - pressed.time < DOUBLE_CLICK_MS && !pressed.double && !pressed.dragged;
    pressed = {
      at,
      time: event.timeStamp,
      dragged: false,
      double: isSoon && distance(at, pressed.at) <= DRAG_DISTANCE,
    };
    press(pointerOf(event), event.button === 1 || isSpaceHeld ? handTool : undefined);
  };

  const onMove = (event: PointerEvent): void => {
    const [at, before] = [screenPointOf(surface, event), down.get(event.pointerId)];
    if (before) down.set(event.pointerId, at);
    if (before && distance(at, pressed.at) > DRAG_DISTANCE) pressed.dragged = true;
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (before && other) {
      panBy((at.x - before.x) / 2, (at.y - before.y) / 2);
      zoomBy(distance(at, other) / (distance(before, other) || 1), between(at, other));
    } else if (!(isPinching && before)) move(pointerOf(event));
  };

  const onUp = (event: PointerEvent): void => {
    if (!down.delete(event.pointerId) || isPinching) return;
    if (event.type === "pointercancel") cancelGesture();
    else release(pointerOf(event));
  };

  // A trackpad reports a pinch as a wheel with Ctrl held.
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT;
    const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
    if (event.ctrlKey || event.metaKey)
      zoomBy(Math.exp(-Math.max(-20, Math.min(20, dy)) / 100), screenPointOf(surface, event));
    else if (event.shiftKey && dx === 0) panBy(-dy, 0);
    else panBy(-dx, -dy);
  };

  const onKey = (event: KeyboardEvent): void => {
    if (event.key === " ") isSpaceHeld = event.type === "keydown" && !belongsToControl(event);
  };

  const ended = new AbortController();
  const { signal } = ended;
  surface.addEventListener("pointerdown", onDown, { signal });
  surface.addEventListener("pointermove", onMove, { signal });
  surface.addEventListener("pointerup", onUp, { signal });
  surface.addEventListener("pointercancel", onUp, { signal });
  surface.addEventListener("pointerleave", () => move(undefined), { signal });
  surface.addEventListener("wheel", onWheel, { signal, passive: false });
  window.addEventListener("keydown", onKey, { signal });
  window.addEventListener("keyup", onKey, { signal });
  return () => ended.abort();
}
