import { DETAIL } from "../../../drawing/paint/graphics.ts";
import { along } from "../../../model/geometry/route.ts";
import { boxOfOutline } from "../../../model/geometry/shapes.ts";
import type { Painter } from "../../shared/canvas/paint/graphics.ts";
import { requestFrame, shownSheet } from "../../shared/canvas/scene.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { useProblems } from "./checker.ts";

/** In pixels on the screen. */
const RADIUS = 6.5;

/** While editing: an exclamation mark at each element that has a problem. */
export const paintProblemMarks: Painter = ({ context, palette, zoom }) => {
  if (useLayout.getState().mode !== "edit" || zoom < DETAIL.arrowheads) return;
  // Errors come first, and so are painted last.
  for (const { element = "", severity } of useProblems.getState().problems.toReversed()) {
    const figure = shownSheet().figure(element);
    if (!figure || figure.type === "note") continue;
    const box =
      figure.type === "node"
        ? boxOfOutline(figure.outline)
        : figure.type === "instance"
          ? figure.frame
          : undefined;
    const { x, y } = box
      ? { x: box.maxX, y: box.minY + 2 }
      : along(figure.type === "arc" ? figure.route : [], 0.35).point;
    context.beginPath();
    context.arc(x, y, RADIUS / zoom, 0, 2 * Math.PI);
    context.fillStyle = severity === "error" ? palette.danger : palette.series[1];
    context.fill();
    context.font = `700 ${10 / zoom}px ${palette.font}`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.fillStyle = palette.paper;
    context.fillText("!", x, y + 0.5 / zoom);
  }
};

useProblems.subscribe((state, before) => state.problems !== before.problems && requestFrame());
useLayout.subscribe((layout, before) => layout.mode !== before.mode && requestFrame());
