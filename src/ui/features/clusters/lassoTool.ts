// The lasso: draw a loop around nodes to make them a logical process (LP).

import { Lasso } from "lucide-react";
import { create } from "zustand";
import { faded } from "../../../drawing/paint/graphics.ts";
import { processorColour } from "../../../drawing/paint/hulls.ts";
import { freeProcessor } from "../../../model/edits/clusters.ts";
import { distance } from "../../../model/geometry/plane.ts";
import type { Id, LogicalProcess, Path, Point } from "../../../model/types.ts";
import { paintDashed, paintHandle } from "../../shared/canvas/paint/highlight.ts";
import { editableSelection, shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { currentSheet } from "../../shared/state/view.ts";
import { chooseTool, useBoard } from "../../shared/tools/state.ts";
import type { Tool } from "../../shared/tools/tool.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { membersInside, paintCatch } from "./lassoCatch.ts";
import { commitLasso } from "./lassoChecks.ts";

/** The LP that the next lasso gives a new shape. */
export const useReshaping = create<{ readonly lp: Id | undefined }>(() => ({ lp: undefined }));

function reshapedLp(): LogicalProcess | undefined {
  return currentDraft().find("lp", useReshaping.getState().lp);
}

function cluster(members: readonly Path[]): void {
  const lp = reshapedLp();
  if (lp) chooseTool("select");
  if (currentSheet() !== undefined || members.length === 0) {
    const inside =
      "LPs are drawn on the top sheet. Show this subnet expanded there to lasso a part of it.";
    notify({
      message:
        members.length > 0 ? inside : "The lasso holds no node. Draw it round the centres of some.",
    });
    return;
  }
  commitLasso(lp, members);
  useLayout.setState({ panel: "lps" });
}

export function clusterSelection(): void {
  cluster(editableSelection().flatMap((element) => ("name" in element ? element.id : [])));
}

export function reshape(lp: LogicalProcess): void {
  chooseTool(lassoTool.id);
  useReshaping.setState({ lp: lp.id });
}

useBoard.subscribe(() => useReshaping.setState({ lp: undefined }));

export const lassoTool: Tool = {
  id: "lasso",
  label: "Lasso an LP",
  icon: Lasso,
  key: "L",
  cursor: "crosshair",
  hint: "Drag round some nodes, or click corner by corner and press Enter. A lasso inside an LP splits it.",
  touchHint: "Drag round some nodes. A lasso inside an LP splits it.",
  press(start) {
    const corners: Point[] = [start];
    let loose: Point = start;
    let isClicking = false;
    const finish = (): void => cluster(membersInside(shownSheet(), corners));
    return {
      finish,
      outlastsEdits: true,
      move(pointer) {
        loose = pointer;
        if (!isClicking && distance(pointer, corners[corners.length - 1]) > pointer.tolerance)
          corners.push(pointer);
      },
      release(pointer) {
        const closes = isClicking
          ? pointer.double ||
            (corners.length > 2 && distance(pointer, start) < 2 * pointer.tolerance)
          : pointer.dragged;
        if (isClicking || closes) corners.push(pointer);
        isClicking = true;
        return closes ? void finish() : "more";
      },
      paint(graphics) {
        const { processor } = reshapedLp() ?? { processor: freeProcessor(currentDraft()) };
        const colour = processorColour(graphics.palette, processor);
        paintDashed(graphics, [...corners, loose, start], colour);
        graphics.context.fillStyle = faded(colour, 0.08);
        graphics.context.fill();
        paintCatch(graphics, [...corners, loose], colour);
        if (isClicking) paintHandle(graphics, start, 4);
      },
    };
  },
};
