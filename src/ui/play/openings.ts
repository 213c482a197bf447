import type { Standstill } from "../../experiment/progress.ts";
import type { Id, Path } from "../../model/types.ts";
import { currentDraft, onDocumentEvent } from "../state/document.ts";
import { showMode } from "../state/layout.ts";
import { useOpening, useSetup } from "./store.ts";

/** Plays firings one after the other in the untimed game. Any order that priorities allow is allowed without them. */
export function playSequence(script: readonly { transition: Path; mode: Id }[]): void {
  useSetup.setState({ kind: "untimed", priorities: false });
  useOpening.setState({ script });
  showMode("play");
}

/** Opens the timed game where a run has been paused. */
export function inspectRun(from: Standstill): void {
  useSetup.setState({ kind: "timed" });
  useOpening.setState({ from });
  showMode("play");
}

onDocumentEvent(({ kind }) => {
  if (kind !== "opened") return;
  const { protocol = "auto" } = currentDraft().all("experiment")[0] ?? {};
  useSetup.setState({
    breakpoints: [],
    protocol: protocol === "auto" || protocol === "serial" ? "window" : protocol,
  });
});
