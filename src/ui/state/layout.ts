import { create } from "zustand";

/** Which parts of the page are showing. */
interface LayoutState {
  /** The id of an entry in `shell/modes.ts`. */
  readonly mode: string;
  /** The id of a side panel's tab. A mode without it shows its first. */
  readonly panel: string;
  readonly panelOpen: boolean;
  readonly drawerOpen: boolean;
  /** Only the canvas and the mode's bar show, and the drawer if it is opened. */
  readonly presenting: boolean;
}

export const useLayout = create<LayoutState>(() => ({
  mode: "edit",
  panel: "inspector",
  panelOpen: true,
  drawerOpen: true,
  presenting: false,
}));

export function showMode(mode: string): void {
  useLayout.setState({ mode, drawerOpen: true, presenting: false });
}

export function showPanel(panel: string): void {
  useLayout.setState({ panel, panelOpen: true });
}
