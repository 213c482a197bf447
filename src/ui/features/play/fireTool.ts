import { MousePointerClick } from "lucide-react";
import { create } from "zustand";
import { hitAt, nodeAt } from "../../../drawing/scene/hit-test.ts";
import type { ModeStatus } from "../../../game/enabling.ts";
import type { Outline } from "../../../model/geometry/shapes.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { currentPrefix, select } from "../../shared/state/view.ts";
import type { Pointer, Tool } from "../../shared/tools/tool.ts";
import { panning } from "../tools/hand.ts";
import { selectTool } from "../tools/select.ts";
import { forceFiring } from "./playback.ts";
import { callGameWorker } from "./session.ts";
import { useGame } from "./store.ts";

export interface PointedNode {
  readonly node: number;
  readonly outline: Outline;
}

interface PointedNodes {
  /** The transition under the pointer. */
  readonly hovered?: PointedNode;
  /** One that was clicked and can fire in several modes. */
  readonly choosing?: PointedNode & { readonly modeStatuses: readonly ModeStatus[] };
  /** The one that was just fired. Nothing is said of it until the pointer has left it. */
  readonly fired?: number;
  /** While it is set, clicks on nodes go to it. */
  readonly picker?: (node: number) => void;
}

export const usePointedNodes = create<PointedNodes>(() => ({}));

function pointedAt(pointer: Pointer | undefined): PointedNode | undefined {
  const found = pointer && nodeAt(shownSheet(), pointer, pointer.tolerance);
  const node = found && useGame.getState().nodeOf.get(currentPrefix() + found.path);
  return found && node !== undefined ? { node, outline: found.outline } : undefined;
}

export async function modeStatusesAt(node: number): Promise<readonly ModeStatus[]> {
  const { nodeTable, gameFrame } = useGame.getState();
  if (!nodeTable || !gameFrame || node < nodeTable.places) return [];
  return (await callGameWorker((api) => api.modeStatuses(node - nodeTable.places))) ?? [];
}

async function tap(pointer: Pointer): Promise<void> {
  const pointed = pointedAt(pointer);
  const { picker } = usePointedNodes.getState();
  usePointedNodes.setState({ choosing: undefined, fired: undefined });
  if (pointed && picker) return picker(pointed.node);
  const all = pointed && !pointer.shift ? await modeStatusesAt(pointed.node) : [];
  const modeStatuses = all.filter(({ obstacles }) => obstacles.length === 0);
  if (modeStatuses.length > 0) usePointedNodes.setState({ fired: pointed?.node });
  if (modeStatuses.length === 1) return forceFiring(modeStatuses[0].mode);
  if (pointed && modeStatuses.length > 1)
    return usePointedNodes.setState({ choosing: { ...pointed, modeStatuses } });
  const hit = hitAt(shownSheet(), pointer, pointer.tolerance);
  select(hit ? [hit.figure.element.id] : []);
  showPanel(hit ? "inspector" : "game");
}

/** Takes the place of the select tool in Play mode. */
export const fireTool: Tool = {
  id: "play",
  label: "Fire",
  icon: MousePointerClick,
  key: selectTool.key,
  press(pointer) {
    const entersSubnet = pointer.double && !pointedAt(pointer);
    return entersSubnet ? selectTool.press(pointer) : panning(pointer, () => void tap(pointer));
  },
  paint(_, pointer) {
    const pointed = pointedAt(pointer);
    const hovered =
      pointed && pointed.node >= (useGame.getState().nodeTable?.places ?? 0) ? pointed : undefined;
    if (hovered?.node !== usePointedNodes.getState().hovered?.node)
      usePointedNodes.setState(({ fired }) => ({
        hovered,
        fired: fired === hovered?.node ? fired : undefined,
      }));
  },
};
