import { useEffect } from "react";
import type { Painter } from "./paint/graphics.ts";
import { requestFrame } from "./scene.ts";

/** What is painted over the net in every frame, in the order it was added. */
export const overlays = new Set<Painter>();

/** Paints over the net for as long as the calling component is mounted. */
export function useOverlay(painter: Painter | undefined): void {
  useEffect(() => {
    if (!painter) return;
    overlays.add(painter);
    requestFrame();
    return () => {
      overlays.delete(painter);
      requestFrame();
    };
  }, [painter]);
}
