import { Fault } from "../../kernel/fault.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Timestamp } from "../../kernel/timestamp.ts";
import type { Message } from "../../parallel/asynchronous/channel.ts";
import { InterleavedWorkers } from "../../parallel/asynchronous/interleaved.ts";
import type { WorkerSetup } from "../../parallel/protocol.ts";
import { ASYNC_WORKERS } from "../../parallel/registry.ts";
import { TimeWarpWorker } from "../../parallel/time-warp/worker.ts";
import { Lockstep } from "../../parallel/window/lockstep.ts";

const CAPACITY = 1024;
const STEPS_PER_WINDOW = 100_000;
/** Short turns, so that there is something to see; and the turns between two GVT computations. */
const STEPS_PER_TURN = 6;
const TURNS_PER_GVT = 4;

/** Told of a protocol's messages and rollbacks. */
export interface ProtocolObserver {
  note(from: number, to: number, note: Message): void;
  rollback(processor: number, isReplaying: boolean, from: Timestamp, to: Timestamp): void;
}

/** After a step, every event before `edge` is committed. */
export interface StepResult {
  readonly edge: Timestamp;
  /** All workers were blocked, and synchronised to find the next event. */
  readonly wasStuck?: boolean;
}

/** When a processor expects the next message from another, and by how much such forecasts have erred. */
export interface ExpectedMessage {
  readonly from: number;
  readonly to: number;
  readonly time: number;
  readonly deviation: number;
}

/** Any protocol in one thread, with its kernels tracing: a window at a time, or a turn of each worker. */
export interface ProtocolDriver {
  readonly kernels: readonly Kernel[];
  /** Undefined in a deadlock of the net. */
  step(): StepResult | undefined;
  forecasts?(virtualTime: number): ExpectedMessage[];
}

export function driverFor(
  run: Omit<WorkerSetup, "worker">,
  observer: ProtocolObserver,
): ProtocolDriver {
  const { protocol } = run.plan;
  if (protocol === "null-message" || protocol === "time-warp" || protocol === "adaptive")
    return inTurns(new InterleavedWorkers(run, ASYNC_WORKERS[protocol], CAPACITY), observer);
  const lockstep = new Lockstep(run, CAPACITY);
  for (const { kernel } of lockstep.windowWorkers) kernel.core.setTracing(true);
  return {
    kernels: lockstep.windowWorkers.map(({ kernel }) => kernel),
    step() {
      const edge = lockstep.step(Infinity, STEPS_PER_WINDOW);
      lockstep.exchange();
      return edge && { edge };
    },
  };
}

function inTurns(interleaved: InterleavedWorkers, observer: ProtocolObserver): ProtocolDriver {
  const { asyncWorkers, channels } = interleaved;
  asyncWorkers.forEach((asyncWorker, worker) => {
    asyncWorker.kernel.core.setTracing(true);
    // Its first saved state must trace too.
    asyncWorker.beginSlice?.();
    channels[worker].onMessage = (to, note) => observer.note(worker, to, note);
    if (asyncWorker instanceof TimeWarpWorker)
      asyncWorker.onRollback = (...args) => observer.rollback(worker, ...args);
  });
  const isOptimistic = asyncWorkers[0] instanceof TimeWarpWorker;
  let committed = interleaved.synchronise(false).nextTime;
  let turns = 0;
  return {
    kernels: asyncWorkers.map(({ kernel }) => kernel),
    forecasts: (virtualTime) =>
      asyncWorkers.flatMap((asyncWorker, to) => {
        const throttle = asyncWorker instanceof TimeWarpWorker ? asyncWorker.throttle : undefined;
        return throttle?.expected(virtualTime).map((each) => ({ ...each, to })) ?? [];
      }),
    step() {
      const wasStuck = !asyncWorkers
        .map((asyncWorker) => asyncWorker.turn(Infinity, STEPS_PER_TURN))
        .includes(true);
      const isDue =
        asyncWorkers.some(({ wantsSync }) => wantsSync) ||
        (isOptimistic && ++turns % TURNS_PER_GVT === 0);
      if (wasStuck || isDue) committed = interleaved.synchronise(wasStuck).nextTime;
      else if (!isOptimistic)
        committed = Math.max(committed, Math.min(...asyncWorkers.map(({ kernel }) => kernel.time)));
      const fault = asyncWorkers.find((asyncWorker) => asyncWorker.fault)?.fault;
      if (fault) throw new Fault(fault.subjects, fault.text);
      return committed === Infinity ? undefined : { edge: { time: committed, round: 0 }, wasStuck };
    },
  };
}
