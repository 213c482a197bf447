// Starts and cancels the analyses, and holds their results.

import { proxy, type Remote } from "comlink";
import { create } from "zustand";
import type { Progress } from "../../../analysis/progress.ts";
import type { Behaviour } from "../../../analysis/space/behaviour.ts";
import type { Structure } from "../../../analysis/structure/structure.ts";
import type { checkEach } from "../../../exact/properties.ts";
import type { Question, Solved } from "../../../exact/solve.ts";
import { conclusionsOf, type PointSolver, solveSweep } from "../../../exact/sweep.ts";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import { changesBehaviour } from "../../../model/behaviour.ts";
import type { Change } from "../../../model/draft.ts";
import { ModelError, messageOf, type Problem } from "../../../model/problem.ts";
import type { Model } from "../../../model/types.ts";
import { elementsOf, type Sweep } from "../../../model/types.ts";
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

/** What an analysis is given beside its own worker. */
interface Means<T> {
  readonly model: Model;
  readonly report: Progress;
  /** It ends with the analysis. */
  startWorker(): WorkerClient<AnalyserApi>;
  /** Shows a part of the answer before the whole is there. */
  show(value: T): void;
}

type Request<T> = (analyser: Remote<AnalyserApi>, means: Means<T>) => Promise<unknown>;

function newAnalyser(): WorkerClient<AnalyserApi> {
  return new WorkerClient(
    new Worker(new URL("./analyser.worker.ts", import.meta.url), { type: "module" }),
  );
}

/** One analysis of the document. It has a worker of its own, so that cancelling is ending the worker. */
export class Job<T> {
  readonly use = create<JobState<T>>(() => ({ status: "idle" }));
  client: WorkerClient<AnalyserApi> | undefined;
  private helpers: WorkerClient<AnalyserApi>[] = [];
  private readonly request: Request<T>;
  private readonly keepsWorker: boolean;

  constructor(request: Request<T>, keepsWorker = false) {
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
    const own = newAnalyser();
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
    const means: Means<T> = {
      model: currentDraft().toModel(),
      report,
      startWorker: () => this.helpers[this.helpers.push(newAnalyser()) - 1],
      show: (part) => this.client === own && this.use.setState({ value: part }),
    };
    const outcome = await own
      .call((analyser) => this.request(analyser, means) as Promise<Outcome<T>>)
      .catch(
        (error): Outcome<T> => ({
          problems:
            error instanceof ModelError
              ? error.problems
              : [{ severity: "error", message: messageOf(error) }],
        }),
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
    for (const helper of this.helpers.splice(0)) helper.stop();
    this.use.setState({ status }, true);
  }
}

interface AnalysisOptions {
  readonly view: "solution" | "reachability" | "properties";
  readonly priorities: boolean;
  /** The time of a transient solution. */
  readonly at: number | undefined;
  /** Whose probability and mean time are asked for. */
  readonly condition: string;
}

export const useAnalysisOptions = create<AnalysisOptions>(() => ({
  view: "reachability",
  priorities: false,
  at: undefined,
  condition: "",
}));

export const structureJob = new Job<Structure>(
  (analyser, { model, report }) => analyser.structure(model, report),
  true,
);
export const behaviourJob = new Job<Behaviour>((analyser, { model, report }) =>
  analyser.behaviour(model, report, { priorities: useAnalysisOptions.getState().priorities }),
);
export const propertiesJob = new Job<ReturnType<typeof checkEach>>((analyser, { model, report }) =>
  analyser.check(model, report, { priorities: useAnalysisOptions.getState().priorities }),
);

/** The steps of a transient solution's chart, and the markings beyond which they would take too long. */
const COURSE = { steps: 40, mostMarkingsForSteps: 20_000 };

export interface Answer {
  readonly question: Question;
  readonly sweeps: readonly Sweep[] | undefined;
  readonly conclusions: readonly Conclusion[];
  /** Undefined while a sweep is under way. */
  readonly solved?: Solved;
}

export const solutionJob = new Job<Answer>(
  async (analyser, { model, report, startWorker, show }) => {
    const { at, condition } = useAnalysisOptions.getState();
    const sweeps = elementsOf(model, "experiment").at(0)?.sweeps;
    const question = { at, condition: condition || undefined };
    if (!sweeps?.length) {
      const outcome = (await analyser.solve(model, report, {
        ...question,
        ...COURSE,
      })) as Outcome<Solved>;
      return "value" in outcome
        ? { value: { question, solved: outcome.value, conclusions: conclusionsOf(outcome.value) } }
        : outcome;
    }
    let conclusions: Conclusion[] = [];
    const solved = await solveSweep({
      model,
      sweeps,
      question,
      workers: navigator.hardwareConcurrency,
      startSolver() {
        const client = startWorker();
        return {
          solve: (...args) =>
            client.call<Awaited<ReturnType<PointSolver["solve"]>>>((api) =>
              api.solvePoint(...args),
            ),
          stop: () => client.stop(),
        };
      },
      onPoint(conclusion) {
        conclusions = [...conclusions, conclusion].sort((a, b) => a.index - b.index);
        show({ question, sweeps, conclusions });
      },
    });
    return { value: { question, sweeps, solved, conclusions } };
  },
);

onDocumentEvent((event) => {
  if (event.kind === "opened") return useAnalysisOptions.setState({ condition: "" });
  const touched = [...(event.change.put ?? []), ...(event.inverse.put ?? [])];
  if (touched.some(({ type }) => type === "property")) propertiesJob.use.setState({ stale: true });
  const sweepsIn = ({ put = [] }: Change): string =>
    JSON.stringify(put.flatMap((each) => (each.type === "experiment" && each.sweeps) || []));
  if (sweepsIn(event.change) !== sweepsIn(event.inverse)) solutionJob.use.setState({ stale: true });
});
