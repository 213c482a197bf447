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

/** The tabs that every mode shows, after its own. */
export const PANELS: readonly Panel[] = [
  // From left to right.
];
