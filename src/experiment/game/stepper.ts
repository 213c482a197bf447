import { Fault } from "../../kernel/fault.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Moment } from "../../kernel/moment.ts";
import type { Post } from "../../parallel/protocol.ts";
import type { Note } from "../../parallel/roaming/courier.ts";
import { Rotation } from "../../parallel/roaming/rotation.ts";
import { PARTIES } from "../../parallel/schemes.ts";
import { Optimist } from "../../parallel/time-warp/party.ts";
import { Lockstep } from "../../parallel/window/lockstep.ts";

const CAPACITY = 1024;
const STEPS_PER_WINDOW = 100_000;
/** Short turns, so that there is something to see; and the turns between two GVT computations. */
const STEPS_PER_TURN = 6;
const TURNS_PER_MEETING = 4;

/** Told of a protocol's messages and rollbacks. */
export interface Witness {
  note(from: number, to: number, note: Note): void;
  rollback(processor: number, isReplaying: boolean, from: Moment, to: Moment): void;
}

/** After a step, every event before `edge` is committed. */
export interface Stride {
  readonly edge: Moment;
  /** All workers were blocked, and synchronised to find the next event. */
  readonly wasStuck?: boolean;
}

/** Any protocol in one thread, with its kernels tracing: a window at a time, or a turn of each worker. */
export interface Stepper {
  readonly kernels: readonly Kernel[];
  /** Undefined in a deadlock of the net. */
  step(): Stride | undefined;
}

export function stepperFor(run: Omit<Post, "worker">, witness: Witness): Stepper {
  const { protocol } = run.plan;
  if (protocol === "null-message" || protocol === "time-warp" || protocol === "adaptive")
    return inTurns(new Rotation(run, PARTIES[protocol], CAPACITY), witness);
  const lockstep = new Lockstep(run, CAPACITY);
  for (const { kernel } of lockstep.stations) kernel.core.setTracing(true);
  return {
    kernels: lockstep.stations.map(({ kernel }) => kernel),
    step() {
      const edge = lockstep.step(Infinity, STEPS_PER_WINDOW);
      lockstep.exchange();
      return edge && { edge };
    },
  };
}

function inTurns(rotation: Rotation, witness: Witness): Stepper {
  const { parties, couriers } = rotation;
  parties.forEach((party, worker) => {
    party.kernel.core.setTracing(true);
    // Its first saved state must trace too.
    party.open?.();
    couriers[worker].onNote = (to, note) => witness.note(worker, to, note);
    if (party instanceof Optimist)
      party.onRollback = (...happening) => witness.rollback(worker, ...happening);
  });
  const isOptimistic = parties[0] instanceof Optimist;
  let certain = rotation.meet(false).nextTime;
  let turns = 0;
  return {
    kernels: parties.map(({ kernel }) => kernel),
    step() {
      const wasStuck = !parties.map((party) => party.turn(Infinity, STEPS_PER_TURN)).includes(true);
      const isDue =
        parties.some(({ wantsMeeting }) => wantsMeeting) ||
        (isOptimistic && ++turns % TURNS_PER_MEETING === 0);
      if (wasStuck || isDue) certain = rotation.meet(wasStuck).nextTime;
      else if (!isOptimistic)
        certain = Math.max(certain, Math.min(...parties.map(({ kernel }) => kernel.time)));
      const fault = parties.find((party) => party.fault)?.fault;
      if (fault) throw new Fault(fault.subjects, fault.text);
      return certain === Infinity ? undefined : { edge: { time: certain, round: 0 }, wasStuck };
    },
  };
}
