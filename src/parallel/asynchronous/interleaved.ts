import { earlier } from "../../kernel/timestamp.ts";
import { type WorkerSetup, workersOf } from "../protocol.ts";
import { Channel, channelBytes } from "./channel.ts";
import type { AsyncWorker, AsyncWorkerFactory, SyncReport } from "./worker.ts";

/**
 * The asynchronous workers of a run in one thread, a turn at a time, so that they can be watched or
 * held up at will.
 */
export class InterleavedWorkers {
  readonly channels: readonly Channel[];
  readonly asyncWorkers: readonly AsyncWorker[];

  constructor(run: Omit<WorkerSetup, "worker">, makeWorker: AsyncWorkerFactory, capacity: number) {
    const workers = workersOf(run.plan);
    const memory = new ArrayBuffer(channelBytes(workers, capacity));
    this.channels = Array.from(
      { length: workers },
      (_, worker) => new Channel(memory, worker, workers, capacity),
    );
    this.asyncWorkers = this.channels.map((channel, worker) =>
      makeWorker({ ...run, worker }, channel),
    );
    for (const asyncWorker of this.asyncWorkers) asyncWorker.beginSlice?.();
  }

  synchronise(wasStuck: boolean): SyncReport {
    const { channels, asyncWorkers } = this;
    let reports: SyncReport[];
    do {
      for (const channel of channels) channel.flush();
      reports = asyncWorkers.map((asyncWorker) => asyncWorker.report());
    } while (channels.some(({ backlog }) => backlog > 0));
    const agreed: SyncReport = {
      nextTime: Math.min(...reports.map(({ nextTime }) => nextTime)),
      timestamp: reports.map(({ timestamp }) => timestamp).reduce(earlier),
    };
    for (const asyncWorker of asyncWorkers) asyncWorker.resume(agreed, wasStuck);
    return agreed;
  }

  /**
   * After a synchronisation: rolls back what is not committed, as at the end of a slice of a real
   * run.
   */
  commit(): void {
    for (const asyncWorker of this.asyncWorkers) {
      asyncWorker.endSlice?.();
      asyncWorker.beginSlice?.();
    }
  }
}
