import { create } from "zustand";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { readPreference, writePreference } from "../../shared/state/preferences.ts";
import { confirmIfUnsaved } from "../files/dialogs.ts";
import { openBlank } from "../files/open.ts";

/** A number is the step that is showing. */
export const useTour = create<{ readonly at: "offered" | "over" | number }>(() => ({
  at: readPreference("tour") ? "over" : "offered",
}));

export function startTour(): void {
  confirmIfUnsaved(() => {
    writePreference("tour", "seen");
    openBlank();
    showMode("edit");
    showPanel("inspector");
    useTour.setState({ at: 0 });
  });
}

export function endTour(): void {
  writePreference("tour", "seen");
  useTour.setState({ at: "over" });
}
