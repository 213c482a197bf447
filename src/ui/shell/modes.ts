import type { ComponentType } from "react";
import { ANALYSE_MODE } from "../analyse/mode.ts";
import { PLAY_MODE } from "../play/mode.ts";
import { RUN_MODE } from "../run/mode.ts";
import { useLayout } from "../state/layout.ts";
import type { Panel } from "./panels.ts";

/** A way of working on the net, chosen in the top bar or with `showMode`. */
export interface PageMode {
  readonly id: string;
  readonly label: string;
  /** Shown in the top bar, beside the mode switch. */
  readonly Controls?: ComponentType;
  /** A strip across the top of the canvas, which stays in the presentation view. */
  readonly Bar?: ComponentType;
  /** Lies over the canvas, in place of the bar for the selection. */
  readonly Callouts?: ComponentType;
  /** Its own tabs of the side panel. */
  readonly panels?: readonly Panel[];
  /** Fills the drawer under the canvas. */
  readonly Drawer?: ComponentType;
}

export const MODES: readonly PageMode[] = [
  // From left to right.
  { id: "edit", label: "Edit" },
  PLAY_MODE,
  RUN_MODE,
  ANALYSE_MODE,
];

export function useMode(): PageMode {
  const id = useLayout((state) => state.mode);
  return MODES.find((mode) => mode.id === id) ?? MODES[0];
}
