import { traceOutline } from "../../../drawing/paint/primitives.ts";
import type { Painter } from "../../shared/canvas/paint/graphics.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { currentSheet } from "../../shared/state/view.ts";

/** Inside a subnet, a dashed ring marks each node that arcs from outside can reach. */
export const paintPortMarks: Painter = ({ context, palette, zoom }) => {
  context.beginPath();
  for (const port of currentDraft().find("subnet", currentSheet())?.ports ?? []) {
    const outline = shownSheet().locate(port);
    if (outline) traceOutline(context, outline, 4);
  }
  context.setLineDash([4, 3]);
  context.strokeStyle = palette.accent;
  context.lineWidth = 1.5 / Math.min(1, zoom);
  context.stroke();
};
