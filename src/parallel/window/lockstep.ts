import { LAST_ROUND } from "../../kernel/codes.ts";
import type { Timestamp } from "../../kernel/timestamp.ts";
import { type WorkerSetup, workersOf } from "../protocol.ts";
import { Mailboxes, mailboxBytes } from "./mailboxes.ts";
import { WindowWorker } from "./worker.ts";

/** The window protocol in one thread, a window at a time, so that it can be watched. */
export class Lockstep {
  readonly windowWorkers: readonly WindowWorker[];

  private readonly halfStep: number;

  constructor(run: Omit<WorkerSetup, "worker">, capacity: number) {
    const workers = workersOf(run.plan);
    this.halfStep = (run.plan.step ?? Infinity) / 2;
    const memory = new ArrayBuffer(mailboxBytes(workers, capacity));
    const mailboxes = new Mailboxes(memory, workers, capacity);
    this.windowWorkers = Array.from(
      { length: workers },
      (_, worker) => new WindowWorker({ ...run, worker }, mailboxes),
    );
  }

  /** Hands over the messages that have been sent. */
  exchange(): void {
    for (const windowWorker of this.windowWorkers) {
      windowWorker.findBound();
      windowWorker.flush(0);
    }
    for (const windowWorker of this.windowWorkers) windowWorker.collect(0);
  }

  /** Runs the next window and returns its edge, or undefined if nothing is left through `until`. */
  step(until: number, budget: number): Timestamp | undefined {
    const { windowWorkers } = this;
    this.exchange();
    const next = Math.min(...windowWorkers.map(({ nextTime }) => nextTime));
    if (next > until || next === Infinity) return undefined;
    const edge = windowWorkers.reduce(
      (least: Timestamp, { bound }) =>
        (bound.time - least.time || bound.round - least.round) < 0 ? { ...bound } : least,
      { time: Math.min(until, next + this.halfStep), round: LAST_ROUND },
    );
    for (const windowWorker of windowWorkers) windowWorker.work(edge, budget);
    return edge;
  }
}
