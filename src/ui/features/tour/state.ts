import { create } from "zustand";
import { showMode, showPanel, useLayout } from "../../shared/state/layout.ts";
import { readPreference, writePreference } from "../../shared/state/preferences.ts";
import { confirmIfUnsaved } from "../files/dialogs.ts";
import { openBlank, openExample } from "../files/open.ts";

export const TRACK_NAMES = { modelling: "Modelling", parallel: "Parallel simulation" };

export type Track = keyof typeof TRACK_NAMES;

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
  useLayout.setState({ panelOpen: true });
  useTour.setState({ at: "choosing" });
}

export function startTrack(track: Track): void {
  confirmIfUnsaved(() => {
    writePreference("tour", "seen");
    if (track === "parallel") openExample("city");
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
