import { proxy } from "comlink";
import { changesBehaviour } from "../../model/behaviour.ts";
import { messageOf } from "../../model/problem.ts";
import { currentDraft, onDocumentEvent } from "../state/document.ts";
import { showMode, showPanel } from "../state/layout.ts";
import { WorkerLink } from "../state/worker.ts";
import type { CoordinatorApi, News, Outcome } from "./coordinator.worker.ts";
import { remembered } from "./history.ts";
import { NO_RUN, type RunState, useRun } from "./store.ts";

let link: WorkerLink<CoordinatorApi> | undefined;
/** What has come from the run since the last frame. */
let pending: Partial<RunState> | undefined;

function publish(): void {
  if (pending) useRun.setState(pending);
  pending = undefined;
}

function hear(news: News): void {
  if (!pending) requestAnimationFrame(publish);
  const history = pending?.history ?? useRun.getState().history;
  pending = {
    ...pending,
    ...("update" in news ? { history: remembered(history, news.update) } : news),
  };
  if ("outline" in news) useRun.setState({ status: "running" });
}

function discard(): void {
  link?.stop();
  link = undefined;
  pending = undefined;
  useRun.setState(NO_RUN);
}

export async function startRun(): Promise<void> {
  discard();
  const own = new WorkerLink<CoordinatorApi>(
    new Worker(new URL("./coordinator.worker.ts", import.meta.url), { type: "module" }),
  );
  link = own;
  useRun.setState({ status: "starting" });
  showMode("run");
  showPanel("experiment");
  const tell = proxy((news: News) => link === own && hear(news));
  const outcome: Outcome = await own
    .call<Outcome>((coordinator) => coordinator.run(currentDraft().toModel(), tell))
    .catch((error): Outcome => ({ problems: [{ severity: "error", message: messageOf(error) }] }));
  if (link !== own) return;
  own.stop();
  link = undefined;
  publish();
  useRun.setState({ status: "results" in outcome ? "ended" : "failed", ...outcome });
}

function order(what: "pause" | "resume" | "stop"): void {
  // The run may end before the order arrives, which is as good as obeying it.
  link?.call((coordinator) => coordinator[what]()).catch(() => undefined);
}

export function pauseRun(): void {
  order("pause");
  useRun.setState({ status: "paused" });
}

export function resumeRun(): void {
  order("resume");
  useRun.setState({ status: "running" });
}

export function stopRun(): void {
  if (useRun.getState().status === "starting") discard();
  else order("stop");
}

onDocumentEvent((event) => {
  if (event.kind === "opened") discard();
  else if (useRun.getState().status !== "idle" && changesBehaviour(event.change, event.inverse)) {
    useRun.setState({ stale: true });
  }
});
