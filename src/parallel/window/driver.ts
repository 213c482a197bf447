import { LAST_ROUND, SWEEP_DEPTH } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Barrier, Reduced } from "../barrier.ts";
import {
  type Driver,
  faultReport,
  noOverhead,
  noTimeSpent,
  type SharedBuffers,
  STEPS_PER_CALL,
  type WorkerSetup,
  type WorkerStatus,
  workersOf,
} from "../protocol.ts";
import { Mailboxes, mailboxCapacity } from "./mailboxes.ts";
import { WindowWorker } from "./worker.ts";

/** A window is cut short after this many steps, so that a pause never has long to wait. */
const STEPS_PER_WINDOW = 4 * STEPS_PER_CALL;

/**
 * The window protocol on real threads: send, synchronise at the barrier, receive, work. Time
 * stepping is the same with no window wider than the next step that has an event.
 */
export class WindowDriver implements Driver {
  readonly kernel: Kernel;
  private readonly windowWorker: WindowWorker;
  private readonly barrier: Barrier;
  private readonly spent = noTimeSpent();
  private readonly edge = { time: 0.5, round: 0 };
  private readonly overhead = noOverhead();
  private readonly halfStep: number;

  constructor(setup: WorkerSetup, buffers: SharedBuffers) {
    const workers = workersOf(setup.plan);
    this.windowWorker = new WindowWorker(
      setup,
      new Mailboxes(buffers.messages, workers, mailboxCapacity(workers)),
    );
    this.barrier = new Barrier(buffers.barrier, setup.worker, workers);
    this.halfStep = (setup.plan.step ?? Infinity) / 2;
    this.kernel = this.windowWorker.kernel;
  }

  advance(until: number, milliseconds: number): WorkerStatus {
    const { windowWorker, barrier, spent, edge, kernel } = this;
    const { values } = barrier;
    let fault: WorkerStatus["fault"];
    let worked = performance.now();
    const deadline = worked + milliseconds;
    for (let first = true; ; first = false) {
      const half = barrier.epoch & 1;
      windowWorker.findBound();
      const bounded = performance.now();
      windowWorker.flush(half);
      values[Reduced.boundTime] = windowWorker.bound.time;
      values[Reduced.boundRound] = windowWorker.bound.round;
      // Messages that are still waiting for room in a mailbox call for another window.
      values[Reduced.nextTime] = windowWorker.hasBacklog()
        ? Math.min(until, windowWorker.nextTime)
        : windowWorker.nextTime;
      values[Reduced.negatedClock] = -kernel.time;
      values[Reduced.keepRunning] = +(!fault && (first || worked < deadline));
      const flushed = performance.now();
      barrier.synchronise();
      const met = performance.now();
      windowWorker.collect(half);
      const collected = performance.now();
      spent.messaging += flushed - bounded + collected - met;
      spent.receiving += collected - met;
      spent.waiting += bounded - worked + met - flushed;

      const nextTime = values[Reduced.nextTime];
      const interrupted = values[Reduced.keepRunning] === 0;
      if (interrupted || nextTime > until || nextTime === Infinity) {
        const clock = Math.abs(values[Reduced.negatedClock]);
        return { nextTime, clock, interrupted, spent, overhead: this.overhead, fault };
      }
      const last = Math.min(until, nextTime + this.halfStep);
      edge.time = Math.min(last, values[Reduced.boundTime]);
      edge.round = last < values[Reduced.boundTime] ? LAST_ROUND : values[Reduced.boundRound] | 0;
      if (windowWorker.worker === 0) this.overhead.windows++;
      try {
        // All sweep in the same window, so that none waits for another's long turn.
        if (barrier.epoch % SWEEP_DEPTH === 0) windowWorker.runAhead(edge, until);
        windowWorker.work(edge, STEPS_PER_WINDOW);
      } catch (error) {
        fault = faultReport(error, kernel);
      }
      worked = performance.now();
      spent.working += worked - collected;
    }
  }
}
