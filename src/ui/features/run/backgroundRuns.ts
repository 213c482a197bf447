// Runs that the user has not pressed Run for. What is shown stays until their results are whole.

import { proxy } from "comlink";
import { currentDraft, documentJson } from "../../shared/state/document.ts";
import { showMode, showPanel, useLayout } from "../../shared/state/layout.ts";
import { hasFinishedARun, newCoordinator, nextRunNumber } from "./actions.ts";
import type { RunMessage, RunOutcome, RunRequest } from "./coordinator.worker.ts";
import { withUpdate } from "./history.ts";
import { isUnderWay, NO_RUN, type RunState, useRun } from "./store.ts";

/** A net is small if its run took no longer than this. */
const QUICK_SECONDS = 3;
/** In the tab's own storage: whether it was showing results. */
const SHOWED_RESULTS = "petriloom.1.showedResults";

/** Undefined if it fails, or if another run or model has come meanwhile. */
async function runUnseen(
  kind: RunRequest["kind"],
  limitSeconds?: number,
): Promise<RunState | undefined> {
  const [json, draft, { number }] = [documentJson(), currentDraft(), useRun.getState()];
  const client = newCoordinator();
  const timer = limitSeconds && setTimeout(() => client.stop(), 1000 * limitSeconds);
  const unsubscribe = useRun.subscribe((run) => run.number !== number && client.stop());
  let run: RunState = { ...NO_RUN, json };
  const report = proxy((message: RunMessage) => {
    if ("outline" in message || "history" in message) run = { ...run, ...message };
    else if ("conclusion" in message)
      run = {
        ...run,
        conclusions: [...run.conclusions, message.conclusion].sort((a, b) => a.index - b.index),
      };
    else if ("update" in message && kind !== "recall")
      run = { ...run, history: withUpdate(run.history, message.update) };
  });
  const outcome = await client
    .call<RunOutcome>((coordinator) => coordinator.run(json, { kind, given: {} }, report))
    .catch(() => undefined);
  clearTimeout(timer);
  unsubscribe();
  client.stop();
  if (
    !outcome ||
    !("results" in outcome) ||
    draft !== currentDraft() ||
    useRun.getState().number !== number
  )
    return undefined;
  const timed = kind === "recall" ? run.history.at(-1)?.run : undefined;
  const results = { ...outcome.results, run: { ...outcome.results.run, ...timed } };
  return {
    ...run,
    ...outcome,
    results,
    status: "ended",
    number: nextRunNumber(),
    stale: json !== documentJson(),
  };
}

let isFollowing = false;

/** If quick results are showing, brings them up to date with the net, again and again while that changes. */
export async function followEdits(): Promise<void> {
  const { status, results, isWelch, series } = useRun.getState();
  const isQuick =
    results !== undefined &&
    results.run.seconds <= QUICK_SECONDS &&
    results.run.ended !== "stopped";
  if (
    isFollowing ||
    isUnderWay(status) ||
    isWelch ||
    !isQuick ||
    useLayout.getState().mode !== "run"
  )
    return;
  isFollowing = true;
  for (
    let run = await runUnseen("fresh", 4 * QUICK_SECONDS);
    run;
    run = run.stale ? await runUnseen("fresh", 4 * QUICK_SECONDS) : undefined
  )
    useRun.setState({ ...run, series });
  isFollowing = false;
}

function noteWhatShows(): void {
  const shows = useLayout.getState().mode === "run" && useRun.getState().status === "ended";
  try {
    sessionStorage.setItem(SHOWED_RESULTS, String(shows));
  } catch {
    // The results then come back without being shown.
  }
}

function showedResults(): boolean {
  try {
    return sessionStorage.getItem(SHOWED_RESULTS) === "true";
  } catch {
    return false;
  }
}

/** At the start: brings back the results of the net's last run, if that came to its end. */
export async function recallResults(): Promise<void> {
  const wereShown = showedResults();
  window.addEventListener("pagehide", noteWhatShows);
  if (!hasFinishedARun()) return;
  const asking = newCoordinator();
  const found = await asking
    .call((coordinator) => coordinator.checkpoint(documentJson()))
    .finally(() => asking.stop());
  const run =
    found?.progress === 1 && useRun.getState().status === "idle" && (await runUnseen("recall"));
  if (!run) return;
  useRun.setState({ ...run, series: run.number });
  if (!wereShown || useLayout.getState().mode !== "edit") return;
  showMode("run");
  showPanel("experiment");
}
