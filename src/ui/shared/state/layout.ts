// The current mode, and which panels are open.

import { useLayoutEffect } from "react";
import { create } from "zustand";

/** Which parts of the page are showing. */
interface LayoutState {
  /** The id of an entry in `shell/modes.ts`. */
  readonly mode: string;
  /** The id of a side panel's tab. A mode without it shows its first. */
  readonly panel: string;
  readonly panelOpen: boolean;
  readonly drawerOpen: boolean;
  /** The pixels that the contents of the drawer need, if they know. */
  readonly drawerNeeds?: number;
  /** Only the canvas and the mode's bar show, and the drawer if it is opened. */
  readonly presenting: boolean;
}

/** As in shell.css: the side panel then covers the net, so it opens only when it is asked for. */
export const NARROW_SCREEN = matchMedia("(width < 760px)");

export const TOUCH_SCREEN = matchMedia("(pointer: coarse)");

export const useLayout = create<LayoutState>(() => ({
  mode: "edit",
  panel: "inspector",
  panelOpen: !NARROW_SCREEN.matches,
  drawerOpen: true,
  presenting: false,
}));

export function showMode(mode: string): void {
  useLayout.setState({ mode, drawerOpen: true, presenting: false });
}

export function showPanel(panel: string): void {
  useLayout.setState(({ panelOpen }) => ({
    panel,
    panelOpen: panelOpen || !NARROW_SCREEN.matches,
  }));
}

/** Keeps the drawer no higher than so many pixels, for as long as the calling component is mounted. */
export function useDrawerNeeds(drawerNeeds: number | undefined): void {
  useLayoutEffect(() => {
    useLayout.setState({ drawerNeeds });
    return () => useLayout.setState({ drawerNeeds: undefined });
  }, [drawerNeeds]);
}
