import { MousePointerClick } from "lucide-react";
import { create } from "zustand";
import { hitAt, nodeAt } from "../../drawing/scene/hit.ts";
import type { Prospect } from "../../experiment/game/reasons.ts";
import type { Outline } from "../../model/geometry/shapes.ts";
import { shownSheet } from "../canvas/stage.ts";
import { showPanel } from "../state/layout.ts";
import { currentPrefix, select } from "../state/view.ts";
import { panning } from "../tools/hand.ts";
import { selectTool } from "../tools/select.ts";
import type { Pointer, Tool } from "../tools/tool.ts";
import { ask } from "./session.ts";
import { useGame } from "./store.ts";
import { force } from "./transport.ts";

export interface Pointed {
  readonly node: number;
  readonly outline: Outline;
}

interface PointingState {
  /** The transition under the pointer. */
  readonly hovered?: Pointed;
  /** One that was clicked and can fire in several modes. */
  readonly choosing?: Pointed & { readonly prospects: readonly Prospect[] };
  /** While it is set, clicks on nodes go to it. */
  readonly picker?: (node: number) => void;
}

export const usePointing = create<PointingState>(() => ({}));

function pointedAt(pointer: Pointer | undefined): Pointed | undefined {
  const found = pointer && nodeAt(shownSheet(), pointer, pointer.slack);
  const node = found && useGame.getState().nodeOf.get(currentPrefix() + found.path);
  return found && node !== undefined ? { node, outline: found.outline } : undefined;
}

export async function prospectsAt(node: number): Promise<readonly Prospect[]> {
  const { cast, scene } = useGame.getState();
  if (!cast || !scene || node < cast.places) return [];
  return (await ask((api) => api.prospects(node - cast.places))) ?? [];
}

async function tap(pointer: Pointer): Promise<void> {
  const pointed = pointedAt(pointer);
  const { picker } = usePointing.getState();
  usePointing.setState({ choosing: undefined });
  if (pointed && picker) return picker(pointed.node);
  const all = pointed && !pointer.shift ? await prospectsAt(pointed.node) : [];
  const prospects = all.filter(({ obstacles }) => obstacles.length === 0);
  if (prospects.length === 1) return force(prospects[0].mode);
  if (pointed && prospects.length > 1)
    return usePointing.setState({ choosing: { ...pointed, prospects } });
  const hit = hitAt(shownSheet(), pointer, pointer.slack);
  select(hit ? [hit.figure.element.id] : []);
  showPanel(hit ? "inspector" : "game");
}

/** Takes the place of the select tool in Play mode. */
export const playTool: Tool = {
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
      pointed && pointed.node >= (useGame.getState().cast?.places ?? 0) ? pointed : undefined;
    if (hovered?.node !== usePointing.getState().hovered?.node) usePointing.setState({ hovered });
  },
};
