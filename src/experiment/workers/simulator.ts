import { transfer } from "comlink";
import { type Assignment, RecurrenceWorker } from "../../parallel/recurrence/worker.ts";
import {
  type AdvanceRequest,
  type AdvanceResult,
  type Counts,
  type FullReading,
  LoadedRun,
  type LoadRequest,
} from "./loaded-run.ts";
import { type TransientOutcome, transientRuns } from "./transient-run.ts";

/** The API of a simulation worker. It can hold several runs that take turns, each at its own position. */
export class Simulator {
  private recurrenceWorker: RecurrenceWorker | undefined;
  private readonly runs: LoadedRun[] = [];

  /** Returns the milliseconds that it took. */
  load(position: number, request: LoadRequest, worker: number): number {
    const start = performance.now();
    this.runs[position] = new LoadedRun(request, worker);
    return performance.now() - start;
  }

  advance(position: number, request: AdvanceRequest): AdvanceResult {
    const result = this.runs[position].advance(request);
    const arrays = [
      ...result.readings.map(({ totals }) => totals),
      ...Object.values(result.counts ?? {}),
    ];
    return transfer(
      result,
      arrays.map(({ buffer }) => buffer),
    );
  }

  replicate(...args: Parameters<typeof transientRuns>): {
    outcomes: TransientOutcome[];
    milliseconds: number;
  } {
    const start = performance.now();
    return { outcomes: transientRuns(...args), milliseconds: performance.now() - start };
  }

  read(position: number, time: number): FullReading {
    return this.runs[position].read(time);
  }

  counts(position: number): Counts {
    return this.runs[position].counts();
  }

  save(position: number): ReturnType<LoadedRun["save"]> {
    return this.runs[position].save();
  }

  loadRecurrences(assignment: Assignment, worker: number): void {
    this.recurrenceWorker = new RecurrenceWorker(assignment, worker);
  }

  /** As `RecurrenceWorker.advance`, with the series totals once that is past `until`. */
  evolve(milliseconds: number, until: number): { earliest: number; sums?: Float64Array } {
    if (!this.recurrenceWorker) throw new Error("No recurrences are loaded");
    const earliest = this.recurrenceWorker.advance(milliseconds);
    return {
      earliest,
      sums: earliest > until ? this.recurrenceWorker.seriesTotals.sums : undefined,
    };
  }
}
