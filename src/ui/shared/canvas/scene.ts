// The open model's figures, kept up to date edit by edit, and the requests to repaint them.

import { Scene } from "../../../drawing/scene/scene.ts";
import type { Sheet } from "../../../drawing/scene/sheet.ts";
import type { Change } from "../../../model/draft.ts";
import type { Box } from "../../../model/geometry/plane.ts";
import type { Drawable, Id, Instance } from "../../../model/types.ts";
import { currentDraft, onDocumentEvent } from "../state/document.ts";
import { nameIndex } from "../state/names.ts";
import { currentSheet, useView } from "../state/view.ts";

/** The parts of the canvas that need painting again; undefined means all of it. */
export type Damage = readonly Box[] | undefined;

const damageListeners = new Set<(damage: Damage) => void>();
const frameListeners = new Set<() => void>();
let scene: Scene | undefined;

export function onDamage(listener: (damage: Damage) => void): () => void {
  damageListeners.add(listener);
  return () => damageListeners.delete(listener);
}

export function damage(boxes: Damage): void {
  for (const listener of damageListeners) listener(boxes);
}

export function onFrameRequest(listener: () => void): () => void {
  frameListeners.add(listener);
  return () => frameListeners.delete(listener);
}

/** Paints the overlays again in the next frame. The net beneath them is left as it is. */
export function requestFrame(): void {
  for (const listener of frameListeners) listener();
}

function currentScene(): Scene {
  if (scene?.draft !== currentDraft()) {
    scene = new Scene(nameIndex(), (sheet, figures) => {
      if (sheet.id === currentSheet()) damage(figures);
    });
  }
  return scene;
}

/** The sheet on the canvas, up to date. */
export function shownSheet(): Sheet {
  return currentScene().sheet(currentSheet());
}

/** The rows and columns of an instance, as the canvas shows it. */
export function arraySize(instance: Instance): readonly [number, number] {
  return currentScene().arraySize(instance);
}

/** The drawing of any subnet, up to date. */
export function sheetOfSubnet(subnet: Id): Sheet {
  return currentScene().sheet(subnet);
}

/** Shows what a gesture would do if it ended now. Undefined shows the document again. */
export function preview(change: Change | undefined): void {
  currentScene().preview(change);
  requestFrame();
}

export function isLocked({ layer }: Drawable): boolean {
  return currentDraft().find("layer", layer)?.locked === true;
}

/** The selected elements that show on the canvas and may be changed. */
export function editableSelection(): Drawable[] {
  const sheet = shownSheet();
  const found: Drawable[] = [];
  for (const id of useView.getState().selection) {
    const element = sheet.figure(id)?.element;
    if (element && !isLocked(element)) found.push(element);
  }
  return found;
}

onDocumentEvent((event) => {
  if (event.kind === "opened") return damage(undefined);
  const { change, inverse } = event;
  if (scene?.draft === currentDraft()) scene.follow(change, inverse);
  const changed = [...(change.put ?? []), ...(inverse.put ?? [])];
  if (changed.some(({ type }) => type.startsWith("colour") || type === "parameter"))
    damage(undefined);
  requestFrame();
});

useView.subscribe((view, before) => {
  if (view.entered !== before.entered) damage(undefined);
  requestFrame();
});
