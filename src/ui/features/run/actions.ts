// Starts, pauses, resumes and stops a run, and copies its progress into the store.

import { proxy } from "comlink";
import type { Frame } from "../../../experiment/replications/watcher.ts";
import { timeText } from "../../../experiment/results/describe.ts";
import { changesBehaviour } from "../../../model/behaviour.ts";
import { messageOf } from "../../../model/problem.ts";
import type { RunSettings } from "../../../model/types.ts";
import { currentDraft, documentJson, onDocumentEvent } from "../../shared/state/document.ts";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { readPreference, writePreference } from "../../shared/state/preferences.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import { counted } from "../../shared/widgets/format.ts";
import { dismiss, notify } from "../../shared/widgets/notices.ts";
import { lendWorkers } from "../../shared/workers/lentWorkers.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { CheckpointPosition } from "./checkpointStorage.ts";
import type { CoordinatorApi, RunMessage, RunOutcome, RunRequest } from "./coordinator.worker.ts";
import { withUpdate } from "./history.ts";
import { NO_RUN, type RunState, showRun, TIMELINE_LENGTH, usePastRuns, useRun } from "./store.ts";

const WELCH_REPLICATIONS = 50;
const LEAST_PUBLISH_GAP_MS = 30;
const LIST_GAP_MS = 300;
/** The preference that says whether the last run was broken off, and the key of the notice about it. */
const UNFINISHED = "unfinishedRun";

let runs = 0;
let client: WorkerClient<CoordinatorApi> | undefined;
/** What has come from the run since the last frame. */
let pending: Partial<RunState> | undefined;

let publishedAt = 0;
/** What has yet to go into the timeline. */
const unlisted: Frame["activities"][] = [];
let listedAt = 0;

function publish(): void {
  if (pending) useRun.setState(pending);
  pending = undefined;
  publishedAt = performance.now();
}

function onMessage(message: RunMessage): void {
  if ("warning" in message) {
    notify({ tone: "warning", message: message.warning, sticky: true });
    return;
  }
  // The canvas paints in the next animation frame, so what is published before it is shown in one go.
  if (!pending)
    setTimeout(publish, Math.max(0, publishedAt + LEAST_PUBLISH_GAP_MS - performance.now()));
  const { history, conclusions, timeline, status } = { ...useRun.getState(), ...pending };
  if ("update" in message) {
    const { tallies, ...update } = message.update;
    pending = { ...pending, tallies, history: withUpdate(history, update) };
  } else if ("frame" in message) {
    const { frame } = message;
    pending = { ...pending, frame };
    unlisted.push(frame.activities);
    if (frame.glide > 0 || status !== "running" || performance.now() > listedAt + LIST_GAP_MS) {
      const latest = [...timeline, ...unlisted.splice(0)].slice(-TIMELINE_LENGTH);
      pending = { ...pending, clock: frame.time, timeline: latest };
      listedAt = performance.now();
    }
  } else if ("conclusion" in message)
    pending = {
      ...pending,
      conclusions: [...conclusions, message.conclusion].sort((a, b) => a.index - b.index),
    };
  else pending = { ...pending, ...message };
  if ("outline" in message) useRun.setState({ status: "running" });
}

function stopCoordinator(): void {
  client?.stop();
  client = undefined;
  unlisted.length = 0;
  pending = undefined;
}

export function newCoordinator(): WorkerClient<CoordinatorApi> {
  const worker = new Worker(new URL("./coordinator.worker.ts", import.meta.url), {
    type: "module",
  });
  return new WorkerClient(worker, lendWorkers(worker));
}

export function nextRunNumber(): number {
  return ++runs;
}

async function launch(request: RunRequest): Promise<void> {
  stopCoordinator();
  const own = newCoordinator();
  client = own;
  showRun({
    ...NO_RUN,
    status: "starting",
    number: nextRunNumber(),
    series: runs,
    json: documentJson(),
    pace: request.pace ?? Infinity,
    isWelch: request.kind === "temporary",
  });
  dismiss(UNFINISHED);
  if (request.kind !== "temporary") writePreference(UNFINISHED, "yes");
  chooseTool("select");
  showMode("run");
  showPanel("experiment");
  const report = proxy((message: RunMessage) => client === own && onMessage(message));
  const outcome = await own
    .call<RunOutcome>((coordinator) => coordinator.run(documentJson(), request, report))
    .catch(
      (error): RunOutcome => ({ problems: [{ severity: "error", message: messageOf(error) }] }),
    );
  if (client !== own) return;
  publish();
  stopCoordinator();
  if (
    request.kind !== "temporary" &&
    "results" in outcome &&
    outcome.results.run.ended !== "stopped"
  )
    writePreference(UNFINISHED, "no");
  useRun.setState({ status: "results" in outcome ? "ended" : "failed", ...outcome });
}

export function startRun(): Promise<void> {
  return launch({ kind: "fresh", given: {} });
}

export function startSlowRun(): Promise<void> {
  return launch({ kind: "fresh", given: {}, pace: 1 });
}

export function hasFinishedARun(): boolean {
  return readPreference(UNFINISHED) === "no";
}

/** Says so if the net has a run that can go on, and how far that has come. */
export async function offerToContinue(): Promise<void> {
  if (readPreference(UNFINISHED) !== "yes") return;
  const [asking, draft] = [newCoordinator(), currentDraft()];
  const found = await asking
    .call((coordinator) => coordinator.checkpoint(documentJson()))
    .finally(() => asking.stop());
  if (!found || found.progress >= 1 || draft !== currentDraft() || runs > 0) return;
  notify({
    key: UNFINISHED,
    sticky: true,
    message: `A run of this net can go on from ${whereText(found)}.`,
    action: { label: "Continue", run: () => void continueRun() },
  });
}

/** Such as "time 12,000 (40%)". */
export function whereText({ progress, position, isReplicated }: CheckpointPosition): string {
  const percent = `${Math.floor(100 * progress)}%`;
  if (!position) return percent;
  return `${isReplicated ? counted(position, "replication") : `time ${timeText(position)}`} (${percent})`;
}

/** Goes on from the net's checkpoint, on the workers that are set now. */
export function continueRun(given: RunSettings = {}): Promise<void> {
  const { workers, protocol } = currentDraft().all("experiment")[0] ?? {};
  return launch({ kind: "resume", given: { workers, protocol, ...given } });
}

/** Makes the finished run that is shown about twice as long. */
export function extendRun(): Promise<void> {
  const { results, conclusions } = useRun.getState();
  const [until, replications] = (["until", "replications"] as const).map(
    (key) => 2 * Math.max(...conclusions.map(({ findings }) => findings[key] ?? 0)),
  );
  if (replications === 0) return continueRun({ until });
  // A transient run finds the same length again, and may have gone on beyond it for its condition.
  const length = results?.experiment.method === "transient" ? undefined : until / 2;
  return continueRun({ replications, until: results?.experiment.until ?? length });
}

/** A transient study of the start of the run, in which to choose the warm-up by eye. */
export function startWelch(until: number | undefined): Promise<void> {
  const { seed, workers } = currentDraft().all("experiment")[0] ?? {};
  return launch({
    kind: "temporary",
    given: { method: "transient", until, replications: WELCH_REPLICATIONS, seed, workers },
  });
}

function sendControl(what: "pause" | "resume" | "stop"): void {
  // The call fails if the run has ended meanwhile, which is harmless.
  client?.call((coordinator) => coordinator[what]()).catch(() => undefined);
}

export function pauseRun(): void {
  sendControl("pause");
  useRun.setState({ status: "paused", pausedRun: undefined });
}

export function resumeRun(): void {
  sendControl("resume");
  useRun.setState({ status: "running" });
}

export function setPace(pace: number): void {
  client?.call((coordinator) => coordinator.setPace(pace)).catch(() => undefined);
  useRun.setState({ pace });
}

/** The run no longer waits for this result to be precise. */
export function skipResult(name: string): void {
  client?.call((coordinator) => coordinator.skip(name)).catch(() => undefined);
  useRun.setState(({ skipped }) => ({ skipped: [...skipped, name] }));
}

export function stopRun(): void {
  if (useRun.getState().status !== "starting") {
    sendControl("stop");
    return;
  }
  stopCoordinator();
  useRun.setState(NO_RUN);
}

onDocumentEvent((event) => {
  if (event.kind === "opened") {
    stopCoordinator();
    dismiss(UNFINISHED);
    useRun.setState(NO_RUN);
    usePastRuns.setState({ runs: [], compared: undefined });
  } else if (runs > 0 && changesBehaviour(event.change, event.inverse)) {
    useRun.setState({ stale: true });
    usePastRuns.setState((kept) => ({ runs: kept.runs.map((run) => ({ ...run, stale: true })) }));
  }
});
