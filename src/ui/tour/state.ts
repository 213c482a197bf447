import { create } from "zustand";
import { whenSafe } from "../files/dialogs.ts";
import { openBlank } from "../files/opening.ts";
import { showMode, showPanel } from "../state/layout.ts";
import { recall, remember } from "../state/preferences.ts";

/** A number is the step that is showing. */
export const useTour = create<{ readonly at: "offered" | "over" | number }>(() => ({
  at: recall("tour") ? "over" : "offered",
}));

export function startTour(): void {
  whenSafe(() => {
    remember("tour", "seen");
    openBlank();
    showMode("edit");
    showPanel("inspector");
    useTour.setState({ at: 0 });
  });
}

export function endTour(): void {
  remember("tour", "seen");
  useTour.setState({ at: "over" });
}
