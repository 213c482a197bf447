import type { Kernel } from "../../kernel/kernel.ts";
import { Barrier, Reduced } from "../barrier.ts";
import {
  type Driver,
  type ExternalState,
  noTimeSpent,
  type SharedBuffers,
  type WorkerSetup,
  type WorkerStatus,
  workersOf,
} from "../protocol.ts";
import { Channel } from "./channel.ts";
import type { AsyncWorker, AsyncWorkerFactory, SyncReport } from "./worker.ts";

/**
 * Words of the channel's signals: the synchronisation that has been requested, and how many workers
 * are idle.
 */
const REQUESTED = 0;
const IDLE = 1;
/** Turns without progress before a worker counts as idle, and before it sleeps. */
const IDLE_TURNS = { idle: 48, sleep: 400 };

/**
 * Runs an `AsyncWorker` on a real thread. All synchronise when all are idle, one wants it, or time
 * is up.
 */
export class AsyncDriver implements Driver {
  readonly kernel: Kernel;
  private readonly asyncWorker: AsyncWorker;
  private readonly channel: Channel;
  private readonly barrier: Barrier;
  private readonly signals: Int32Array;
  private readonly spent = noTimeSpent();
  private syncCount = 0;
  private busy = 0;

  constructor(setup: WorkerSetup, buffers: SharedBuffers, makeWorker: AsyncWorkerFactory) {
    const workers = workersOf(setup.plan);
    this.channel = new Channel(buffers.messages, setup.worker, workers);
    this.barrier = new Barrier(buffers.barrier, setup.worker, workers);
    this.signals = this.channel.signals;
    this.asyncWorker = makeWorker(setup, this.channel);
    this.kernel = this.asyncWorker.kernel;
  }

  attachState(externalState: ExternalState): void {
    this.asyncWorker.attachState?.(externalState);
  }

  advance(until: number, milliseconds: number): WorkerStatus {
    const { asyncWorker, barrier, spent } = this;
    const { values } = barrier;
    const start = performance.now();
    const before = this.busy;
    asyncWorker.beginSlice?.();
    let { agreed, keepRunning } = this.synchronise(true, false);
    while (keepRunning && agreed.nextTime <= until && agreed.nextTime < Infinity) {
      const wasStuck = this.runUntilSync(until, start + milliseconds);
      ({ agreed, keepRunning } = this.synchronise(
        performance.now() < start + milliseconds,
        wasStuck,
      ));
    }
    asyncWorker.endSlice?.();
    values[Reduced.negatedClock] = -this.kernel.time;
    barrier.synchronise();
    spent.waiting += performance.now() - start - (this.busy - before);
    spent.working = asyncWorker.working;
    spent.messaging = Math.max(0, this.busy - asyncWorker.working);
    spent.receiving = Math.min(spent.messaging, this.channel.receiving);
    const clock = Math.abs(values[Reduced.negatedClock]);
    return {
      nextTime: agreed.nextTime,
      clock,
      interrupted: !keepRunning,
      spent,
      overhead: asyncWorker.overhead,
      fault: asyncWorker.fault,
    };
  }

  private synchronise(
    hasTime: boolean,
    isIdle: boolean,
  ): { agreed: SyncReport; keepRunning: boolean } {
    const { asyncWorker, barrier, channel } = this;
    const { values } = barrier;
    let isBlocked = isIdle;
    do {
      channel.flush();
      barrier.synchronise();
      const { nextTime, timestamp, wasBehind } = asyncWorker.report();
      isBlocked &&= !wasBehind;
      values[Reduced.boundTime] = timestamp.time;
      values[Reduced.boundRound] = timestamp.round;
      values[Reduced.nextTime] = nextTime;
      values[Reduced.keepRunning] = Number(hasTime && !asyncWorker.fault);
      values[Reduced.quiet] = channel.backlog > 0 ? 0 : isBlocked ? 2 : 1;
      barrier.synchronise();
    } while (values[Reduced.quiet] === 0);
    const timestamp = { time: values[Reduced.boundTime], round: values[Reduced.boundRound] | 0 };
    const agreed: SyncReport = { nextTime: values[Reduced.nextTime], timestamp };
    asyncWorker.resume(agreed, values[Reduced.quiet] === 2);
    this.syncCount = (this.syncCount + 1) | 0;
    return { agreed, keepRunning: values[Reduced.keepRunning] === 1 };
  }

  /** Takes turns until a synchronisation is requested, and returns whether it was idle then. */
  private runUntilSync(until: number, deadline: number): boolean {
    const { asyncWorker, channel, signals, syncCount } = this;
    const isRequested = (): boolean => Atomics.load(signals, REQUESTED) === syncCount;
    const requestSync = (): void => {
      Atomics.store(signals, REQUESTED, syncCount);
      for (let worker = 0; worker < channel.workers; worker++) channel.wake(worker);
    };
    let idleTurns = 0;
    let isIdle = false;
    let before = performance.now();
    const turn = (): boolean => {
      const progressed = asyncWorker.turn(until);
      const now = performance.now();
      if (progressed) this.busy += now - before;
      before = now;
      idleTurns = progressed ? 0 : idleTurns + 1;
      const wasIdle = isIdle;
      isIdle = idleTurns >= IDLE_TURNS.idle && !asyncWorker.awaitsMessage?.(until);
      if (wasIdle && !isIdle) Atomics.sub(signals, IDLE, 1);
      const allIdle = isIdle && !wasIdle && Atomics.add(signals, IDLE, 1) + 1 === channel.workers;
      if (allIdle || asyncWorker.wantsSync || now > deadline) requestSync();
      return progressed || isRequested();
    };
    do {
      if (idleTurns < IDLE_TURNS.sleep) turn();
      else {
        channel.sleep(turn);
        before = performance.now();
      }
    } while (!isRequested());
    if (isIdle) Atomics.sub(signals, IDLE, 1);
    return isIdle;
  }
}
