// Starts and cancels the three analyses, and holds their results.

import { proxy, type Remote } from "comlink";
import { create } from "zustand";
import type { Progress } from "../../../analysis/progress.ts";
import type { Behaviour } from "../../../analysis/space/behaviour.ts";
import type { Structure } from "../../../analysis/structure/structure.ts";
import type { Solved } from "../../../exact/solve.ts";
import { changesBehaviour } from "../../../model/behaviour.ts";
import { messageOf, type Problem } from "../../../model/problem.ts";
import type { Model } from "../../../model/types.ts";
import { currentDraft, onDocumentEvent } from "../../shared/state/document.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { AnalyserApi, Outcome } from "./analyser.worker.ts";

export interface JobState<T> {
  readonly status: "idle" | "working" | "done" | "failed" | "cancelled" | "too large";
  readonly progress?: { readonly text: string; readonly fraction?: number };
  readonly value?: T;
  readonly problems?: readonly Problem[];
  /** The net has changed since it started. */
  readonly stale?: boolean;
}

type Request = (analyser: Remote<AnalyserApi>, model: Model, report: Progress) => Promise<unknown>;

/** One analysis of the document. It has a worker of its own, so that cancelling is ending the worker. */
export class Job<T> {
  readonly use = create<JobState<T>>(() => ({ status: "idle" }));
  client: WorkerClient<AnalyserApi> | undefined;
  private readonly request: Request;
  private readonly keepsWorker: boolean;

  constructor(request: Request, keepsWorker = false) {
    this.request = request;
    this.keepsWorker = keepsWorker;
    onDocumentEvent((event) => {
      if (event.kind === "opened") this.reset("idle");
      else if (changesBehaviour(event.change, event.inverse)) this.use.setState({ stale: true });
    });
  }

  /** One that nobody asked for leaves the last answer showing, and gives up after so many milliseconds. */
  async start(unaskedLimit?: number): Promise<void> {
    const { value } = this.use.getState();
    this.reset("working");
    if (unaskedLimit) this.use.setState({ value });
    const own = new WorkerClient<AnalyserApi>(
      new Worker(new URL("./analyser.worker.ts", import.meta.url), { type: "module" }),
    );
    this.client = own;
    if (unaskedLimit)
      setTimeout(
        () =>
          this.client === own &&
          this.use.getState().status === "working" &&
          this.reset("too large"),
        unaskedLimit,
      );
    const report = proxy<Progress>((text, fraction) => {
      if (this.client === own) this.use.setState({ progress: { text, fraction } });
    });
    const outcome = await own
      .call(
        (analyser) =>
          this.request(analyser, currentDraft().toModel(), report) as Promise<Outcome<T>>,
      )
      .catch(
        (error): Outcome<T> => ({ problems: [{ severity: "error", message: messageOf(error) }] }),
      );
    if (this.client !== own) return;
    if (!this.keepsWorker) own.stop();
    this.use.setState({
      status: "value" in outcome ? "done" : "failed",
      value: undefined,
      ...outcome,
    });
  }

  cancel(): void {
    this.reset("cancelled");
  }

  private reset(status: JobState<T>["status"]): void {
    this.client?.stop();
    this.client = undefined;
    this.use.setState({ status }, true);
  }
}

interface AnalysisOptions {
  readonly view: "solution" | "reachability";
  readonly priorities: boolean;
  /** The time of a transient solution. */
  readonly at: number | undefined;
}

export const useAnalysisOptions = create<AnalysisOptions>(() => ({
  view: "reachability",
  priorities: false,
  at: undefined,
}));

export const structureJob = new Job<Structure>(
  (analyser, ...rest) => analyser.structure(...rest),
  true,
);

export const behaviourJob = new Job<Behaviour>((analyser, ...rest) =>
  analyser.behaviour(...rest, { priorities: useAnalysisOptions.getState().priorities }),
);

export const solutionJob = new Job<Solved>((analyser, ...rest) =>
  analyser.solve(...rest, { at: useAnalysisOptions.getState().at }),
);
