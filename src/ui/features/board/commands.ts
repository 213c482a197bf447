// Commands that choose a tool, zoom, or leave a subnet.

import { CornerLeftUp, Focus, Grid3x3, Maximize, Minus, Plus } from "lucide-react";
import { zoomBy } from "../../shared/canvas/camera.ts";
import { boundsOf, fitNet, fitTo } from "../../shared/canvas/fitView.ts";
import type { Command } from "../../shared/commands/command.ts";
import { enter, select, useView } from "../../shared/state/view.ts";
import { chooseTool, useBoard } from "../../shared/tools/state.ts";
import type { Tool } from "../../shared/tools/tool.ts";
import { takeBackLasso, useCutLasso } from "../clusters/lassoChecks.ts";
import {
  cancelGesture,
  canFinishGesture,
  finishGesture,
  isGesturing,
} from "../tools/activeGesture.ts";
import { currentTool, TOOLS } from "../tools/registry.ts";

const group = "View";
const ZOOM_STEP = 1.25;

export const zoomInCommand: Command = {
  id: "view.in",
  label: "Zoom in",
  group,
  icon: Plus,
  shortcuts: ["+", "="],
  run: () => zoomBy(ZOOM_STEP),
};
export const zoomOutCommand: Command = {
  id: "view.out",
  label: "Zoom out",
  group,
  icon: Minus,
  shortcuts: ["-"],
  run: () => zoomBy(1 / ZOOM_STEP),
};
export const fitCommand: Command = {
  id: "view.fit",
  label: "Zoom to fit",
  group,
  icon: Maximize,
  shortcuts: ["1"],
  run: fitNet,
};

function leaveSubnet(): void {
  enter(useView.getState().entered.slice(0, -1));
}

/** Each press of Escape cancels one thing: the gesture, lasso, tool, selection or subnet, in that order. */
function cancelInnermost(): void {
  if (isGesturing()) cancelGesture();
  else if (useCutLasso.getState().cut) takeBackLasso();
  else if (useBoard.getState().toolId !== "select") chooseTool("select");
  else if (useView.getState().selection.size > 0) select([]);
  else if (useView.getState().entered.length > 0) leaveSubnet();
}

function toolCommand({ id, label, icon, key, keywords }: Tool): Command {
  return {
    id: `tool.${id}`,
    label: key ? `${label} tool` : label,
    group: "Tools",
    icon,
    keywords,
    shortcuts: key ? [key] : [],
    run: () => chooseTool(id),
  };
}

export const VIEW_COMMANDS: readonly Command[] = [
  ...TOOLS.map(toolCommand),
  {
    id: "tool.finish",
    label: "Close the lasso",
    group: "Tools",
    shortcuts: ["Enter"],
    available: canFinishGesture,
    run: finishGesture,
  },
  {
    id: "tool.use",
    label: "Use the tool on the selection",
    group: "Tools",
    shortcuts: ["Enter"],
    available: () => currentTool().byKeyboard !== undefined && !isGesturing(),
    run: () => currentTool().byKeyboard?.(),
  },
  {
    id: "tool.cancel",
    label: "Cancel, or select nothing",
    group: "Tools",
    shortcuts: ["Escape"],
    run: cancelInnermost,
  },
  zoomInCommand,
  zoomOutCommand,
  fitCommand,
  {
    id: "view.selection",
    label: "Zoom to the selection",
    group,
    icon: Focus,
    shortcuts: ["2"],
    available: () => useView.getState().selection.size > 0,
    run() {
      const box = boundsOf(useView.getState().selection);
      if (box) fitTo(box);
    },
  },
  {
    id: "view.grid",
    label: "Grid and snapping",
    group,
    icon: Grid3x3,
    shortcuts: ["G"],
    run: () => useBoard.setState(({ grid }) => ({ grid: !grid })),
  },
  {
    id: "view.leave",
    label: "Leave the subnet",
    group,
    icon: CornerLeftUp,
    available: () => useView.getState().entered.length > 0,
    run: leaveSubnet,
  },
];
