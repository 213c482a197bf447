// The lasso: draw a loop around nodes to make them a logical process (LP).

import { Lasso } from "lucide-react";
import { faded } from "../../../drawing/paint/graphics.ts";
import { leavesIn } from "../../../drawing/scene/visible.ts";
import { clustered, newLp } from "../../../model/edits/clusters.ts";
import { boxAround, distance, inPolygon } from "../../../model/geometry/plane.ts";
import { messageOf } from "../../../model/problem.ts";
import type { LogicalProcess, Path, Point } from "../../../model/types.ts";
import { paintDashed, paintHandle } from "../../shared/canvas/paint/highlight.ts";
import { editableSelection, shownSheet } from "../../shared/canvas/scene.ts";
import {
  currentDraft,
  documentJson,
  edit,
  inOneStep,
  useDocument,
} from "../../shared/state/document.ts";
import { changeExperiment } from "../../shared/state/experimentSettings.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet } from "../../shared/state/view.ts";
import { chooseTool, useBoard } from "../../shared/tools/state.ts";
import type { Tool } from "../../shared/tools/tool.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { dropPendingLasso, type PendingLasso, regionsWorker, useClusters } from "./state.ts";

/** Without an LP, it makes a new one. */
export function commitLasso(lp: LogicalProcess | undefined, members: readonly Path[]): void {
  const target = lp ?? newLp(nameIndex());
  edit(`${lp ? "Reshape" : "Lasso"} ${target.name}`, clustered(currentDraft(), target, members));
}

/** Keeps a lasso that separates the transitions of a conflict, and sets up the protocol that can run it. */
export function cutConflict({ lp, members, conflict = [] }: PendingLasso): void {
  inOneStep(() => {
    commitLasso(lp, members);
    const put = conflict.flatMap(({ element, priority }) => {
      const transition = currentDraft().find("transition", element);
      return transition ? { ...transition, priority } : [];
    });
    edit("Assign priorities", { put });
    changeExperiment({ protocol: "null-message" });
  });
}

async function cluster(members: readonly Path[]): Promise<void> {
  const lp = currentDraft().find("lp", useClusters.getState().reshaping);
  const draft = currentDraft();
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
  try {
    const check = await regionsWorker().call((regions) =>
      regions.checkLasso(documentJson(), members),
    );
    if (useDocument.getState().draft !== draft) return;
    if (check.missing.length === 0) commitLasso(lp, members);
    else useClusters.setState({ pending: { lp, members, ...check } });
  } catch (error) {
    notify({ tone: "error", message: `The lasso could not be checked. ${messageOf(error)}` });
  }
}

export function clusterSelection(): Promise<void> {
  return cluster(editableSelection().flatMap((element) => ("name" in element ? element.id : [])));
}

export function reshape(lp: LogicalProcess): void {
  chooseTool(lassoTool.id);
  useClusters.setState({ reshaping: lp.id });
}

useBoard.subscribe(() => useClusters.setState({ reshaping: undefined }));

export const lassoTool: Tool = {
  id: "lasso",
  label: "Lasso an LP",
  icon: Lasso,
  key: "L",
  cursor: "crosshair",
  hint: "Drag round some nodes, or click corner by corner and press Enter. A lasso inside an LP splits it.",
  press(start) {
    const corners: Point[] = [start];
    let loose: Point = start;
    let isClicking = false;
    dropPendingLasso();
    const finish = (): void => {
      const leaves = leavesIn(shownSheet(), boxAround(corners)).filter(({ outline }) =>
        inPolygon(outline, corners),
      );
      cluster(leaves.map(({ path }) => path));
    };
    return {
      finish,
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
        paintDashed(graphics, [...corners, loose, start], graphics.palette.accent);
        graphics.context.fillStyle = faded(graphics.palette.accent, 0.08);
        graphics.context.fill();
        if (isClicking) paintHandle(graphics, start, 4);
      },
    };
  },
};
