// The tool that pans the canvas.

import { Hand } from "lucide-react";
import { panBy, useCamera } from "../../shared/canvas/camera.ts";
import type { Gesture, Pointer, Tool } from "../../shared/tools/tool.ts";

/** Keeps the point that was grabbed under the pointer. */
export function panning(grabbed: Pointer, onTap?: () => void): Gesture {
  return {
    move({ x, y }) {
      const { zoom } = useCamera.getState();
      panBy((x - grabbed.x) * zoom, (y - grabbed.y) * zoom);
    },
    release({ dragged }) {
      if (!dragged) onTap?.();
      return undefined;
    },
  };
}

export const handTool: Tool = {
  id: "hand",
  label: "Pan",
  icon: Hand,
  key: "H",
  cursor: "grab",
  press: (pointer) => panning(pointer),
};
