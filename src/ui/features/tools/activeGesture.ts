// Passes pointer presses to the current tool, and moves and releases to the gesture that it
// starts.

import type { CanvasGraphics } from "../../shared/canvas/paint/graphics.ts";
import { highlightFigure } from "../../shared/canvas/paint/highlight.ts";
import { preview, requestFrame, shownSheet } from "../../shared/canvas/scene.ts";
import { onDocumentEvent } from "../../shared/state/document.ts";
import { useView } from "../../shared/state/view.ts";
import { useBoard } from "../../shared/tools/state.ts";
import type { Gesture, Pointer, Tool } from "../../shared/tools/tool.ts";
import { currentTool } from "./registry.ts";

/** More selected figures than this in view are shown by the first of them. */
const MOST_HIGHLIGHTED = 2000;

let gesture: Gesture | undefined;
let hovering: Pointer | undefined;

export function isGesturing(): boolean {
  return gesture !== undefined;
}

export function cancelGesture(): void {
  if (!gesture) return;
  gesture = undefined;
  preview(undefined);
}

export function canFinishGesture(): boolean {
  return gesture?.finish !== undefined;
}

export function finishGesture(): void {
  const ending = gesture;
  cancelGesture();
  ending?.finish?.();
}

export function press(pointer: Pointer, tool: Tool = currentTool()): void {
  gesture ??= tool.press(pointer);
  requestFrame();
}

/** Undefined when the pointer has left the canvas. */
export function move(pointer: Pointer | undefined): void {
  hovering = pointer;
  if (pointer) gesture?.move(pointer);
  requestFrame();
}

export function release(pointer: Pointer): void {
  const ending = gesture;
  cancelGesture();
  if (ending?.release(pointer) === "more") gesture = ending;
  requestFrame();
}

export function paintInteraction(graphics: CanvasGraphics): void {
  const { selection } = useView.getState();
  const sheet = shownSheet();
  const figures =
    selection.size > MOST_HIGHLIGHTED
      ? sheet.search(graphics.box).filter(({ element }) => selection.has(element.id))
      : [...selection].flatMap((id) => sheet.figure(id) ?? []);
  for (const figure of figures.slice(0, MOST_HIGHLIGHTED))
    highlightFigure(graphics, figure, graphics.palette.accent);
  if (gesture) gesture.paint?.(graphics);
  else currentTool().paint?.(graphics, hovering);
}

// A gesture works from the drawing and the sheet that it started on. LPs and settings, which work in
// the background may change at any moment, are no part of that.
onDocumentEvent((event) => {
  if (event.kind === "opened") return cancelGesture();
  const changed = [...(event.change.put ?? []), ...(event.inverse.put ?? [])];
  const isUnseen = changed.every(({ type }) => type === "lp" || type === "experiment");
  if (!isUnseen && !gesture?.outlastsEdits) cancelGesture();
});
useBoard.subscribe(cancelGesture);
useView.subscribe((view, before) => view.entered !== before.entered && cancelGesture());
