// What a mode (Edit, Play, Run, Analyse) and a side panel give the shell to show.

import type { LucideIcon } from "lucide-react";
import type { ComponentType } from "react";

/** One tab of the side panel. */
export interface Panel {
  readonly id: string;
  readonly label: string;
  readonly icon: LucideIcon;
  readonly Content: ComponentType;
  /** A count on the tab. */
  readonly Badge?: ComponentType;
}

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
