// Starts the token game from a firing sequence or a paused run, and resets its settings for a new
// model.

import type { PausedRun } from "../../../experiment/replications/watcher.ts";
import type { Id, Path } from "../../../model/types.ts";
import { hasNoTiming } from "../../../model/untimed.ts";
import { currentDraft, onDocumentEvent } from "../../shared/state/document.ts";
import { showMode } from "../../shared/state/layout.ts";
import { useGameSettings, useGameStart } from "./store.ts";

/** Plays firings one after the other in the untimed game. Any order that priorities allow is allowed without them. */
export function playSequence(script: readonly { transition: Path; mode: Id }[]): void {
  useGameSettings.setState({ kind: "untimed", priorities: false });
  useGameStart.setState({ script });
  showMode("play");
}

export function playUntimed(): void {
  useGameSettings.setState({ kind: "untimed" });
  showMode("play");
}

/** Opens the timed game where a run has been paused. */
export function inspectRun(from: PausedRun): void {
  useGameSettings.setState({ kind: "timed" });
  useGameStart.setState({ from });
  showMode("play");
}

onDocumentEvent(({ kind }) => {
  if (kind !== "opened") return;
  const { protocol = "auto" } = currentDraft().all("experiment")[0] ?? {};
  useGameSettings.setState({
    ...(hasNoTiming([...currentDraft().all("transition"), ...currentDraft().all("place")]) && {
      kind: "untimed",
    }),
    breakpoints: [],
    protocol: protocol === "auto" || protocol === "serial" ? "window" : protocol,
  });
});
