import { create } from "zustand";
import { NARROW_SCREEN, showMode, showPanel, useLayout } from "../../shared/state/layout.ts";
import { readPreference, writePreference } from "../../shared/state/preferences.ts";
import { confirmIfUnsaved } from "../files/dialogs.ts";
import { openBlank, openExample } from "../files/open.ts";

export const TRACK_NAMES = { modelling: "Modelling", parallel: "Parallel simulation" };

export type Track = keyof typeof TRACK_NAMES | "viewing";

interface TourState {
  /** A number is the step that is showing. */
  readonly at: "offered" | "choosing" | "over" | number;
  readonly track: Track;
}

export const useTour = create<TourState>(() => ({
  at: readPreference("tour") ? "over" : "offered",
  track: "modelling",
}));

export function startTour(): void {
  // A phone has no tools for drawing, so it is shown round the net that is open.
  useLayout.setState({ panelOpen: !NARROW_SCREEN.matches });
  useTour.setState(NARROW_SCREEN.matches ? { at: 0, track: "viewing" } : { at: "choosing" });
}

export function startTrack(track: Track): void {
  confirmIfUnsaved(async () => {
    writePreference("tour", "seen");
    if (track === "parallel") await openExample("city");
    else openBlank();
    showMode("edit");
    showPanel("inspector");
    useTour.setState({ at: 0, track });
  });
}

export function endTour(): void {
  writePreference("tour", "seen");
  useTour.setState({ at: "over" });
}
