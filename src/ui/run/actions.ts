import { proxy } from "comlink";
import { changesBehaviour } from "../../model/behaviour.ts";
import { messageOf } from "../../model/problem.ts";
import type { RunSettings } from "../../model/types.ts";
import { currentDraft, documentJson, onDocumentEvent } from "../state/document.ts";
import { showMode, showPanel } from "../state/layout.ts";
import { WorkerLink } from "../state/worker.ts";
import { notify } from "../widgets/notices.ts";
import type { CoordinatorApi, News, Order, Outcome } from "./coordinator.worker.ts";
import { remembered } from "./history.ts";
import { NO_RUN, type RunState, showRun, useKept, useRun } from "./store.ts";

const WELCH_REPLICATIONS = 50;

let runs = 0;
let link: WorkerLink<CoordinatorApi> | undefined;
/** What has come from the run since the last frame. */
let pending: Partial<RunState> | undefined;

function publish(): void {
  if (pending) useRun.setState(pending);
  pending = undefined;
}

function hear(news: News): void {
  if ("warning" in news) {
    notify({ tone: "warning", message: news.warning, sticky: true });
    return;
  }
  if (!pending) requestAnimationFrame(publish);
  const { history, conclusions } = { ...useRun.getState(), ...pending };
  if ("update" in news) pending = { ...pending, history: remembered(history, news.update) };
  else if ("conclusion" in news)
    pending = {
      ...pending,
      conclusions: [...conclusions, news.conclusion].sort((a, b) => a.index - b.index),
    };
  else pending = { ...pending, ...news };
  if ("outline" in news) useRun.setState({ status: "running" });
}

function abandon(): void {
  link?.stop();
  link = undefined;
  pending = undefined;
}

export function newCoordinator(): WorkerLink<CoordinatorApi> {
  return new WorkerLink(
    new Worker(new URL("./coordinator.worker.ts", import.meta.url), { type: "module" }),
  );
}

async function carryOut(order: Order): Promise<void> {
  abandon();
  const own = newCoordinator();
  link = own;
  showRun({ ...NO_RUN, status: "starting", number: ++runs, isWelch: order.kind === "aside" });
  showMode("run");
  showPanel("experiment");
  const tell = proxy((news: News) => link === own && hear(news));
  const outcome = await own
    .call<Outcome>((coordinator) => coordinator.run(documentJson(), order, tell))
    .catch((error): Outcome => ({ problems: [{ severity: "error", message: messageOf(error) }] }));
  if (link !== own) return;
  publish();
  abandon();
  useRun.setState({ status: "results" in outcome ? "ended" : "failed", ...outcome });
}

export function startRun(): Promise<void> {
  return carryOut({ kind: "fresh", given: {} });
}

/** Goes on from the net's checkpoint, on the workers that are set now. */
export function continueRun(given: RunSettings = {}): Promise<void> {
  const { workers, protocol } = currentDraft().all("experiment")[0] ?? {};
  return carryOut({ kind: "resume", given: { workers, protocol, ...given } });
}

/** Makes the finished run that is shown about twice as long. */
export function extendRun(): Promise<void> {
  const { results, conclusions } = useRun.getState();
  const [until, replications] = (["until", "replications"] as const).map(
    (key) => 2 * Math.max(...conclusions.map(({ findings }) => findings[key] ?? 0)),
  );
  return continueRun(
    replications > 0 ? { replications, until: results?.experiment.until ?? until / 2 } : { until },
  );
}

/** A transient study of the start of the run, in which to choose the warm-up by eye. */
export function startWelch(until: number | undefined): Promise<void> {
  const { seed, workers } = currentDraft().all("experiment")[0] ?? {};
  return carryOut({
    kind: "aside",
    given: { method: "transient", until, replications: WELCH_REPLICATIONS, seed, workers },
  });
}

function order(what: "pause" | "resume" | "stop"): void {
  // The run may end before the order arrives, which is as good as obeying it.
  link?.call((coordinator) => coordinator[what]()).catch(() => undefined);
}

export function pauseRun(): void {
  order("pause");
  useRun.setState({ status: "paused", standstill: undefined });
}

export function resumeRun(): void {
  order("resume");
  useRun.setState({ status: "running" });
}

export function stopRun(): void {
  if (useRun.getState().status !== "starting") {
    order("stop");
    return;
  }
  abandon();
  useRun.setState(NO_RUN);
}

onDocumentEvent((event) => {
  if (event.kind === "opened") {
    abandon();
    useRun.setState(NO_RUN);
    useKept.setState({ runs: [], compared: undefined });
  } else if (runs > 0 && changesBehaviour(event.change, event.inverse)) {
    useRun.setState({ stale: true });
    useKept.setState((kept) => ({ runs: kept.runs.map((run) => ({ ...run, stale: true })) }));
  }
});
