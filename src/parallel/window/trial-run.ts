// Predicts the window protocol's speed-up from a short run in one thread.

import { type WorkerSetup, workersOf } from "../protocol.ts";
import { Lockstep } from "./lockstep.ts";

const MAILBOX_CAPACITY = 4096;
const MOST_WINDOWS = 4000;
const STEPS_PER_WINDOW = 65_536;

/** What a short run of the window protocol costs, in steps of the kernel. */
export interface Trial {
  readonly windows: number;
  readonly steps: number;
  /** The sum over the windows of the busiest worker's steps. */
  readonly critical: number;
  readonly messages: number;
  /** The model time that it came to. */
  readonly time: number;
}

/** Runs a plan's windows in this thread, until they have taken so many steps. */
export function tryWindows(
  run: Omit<WorkerSetup, "worker">,
  steps: number,
  until = Infinity,
): Trial {
  const lockstep = new Lockstep(run, Math.ceil(MAILBOX_CAPACITY / workersOf(run.plan)));
  const trial = { windows: 0, steps: 0, critical: 0 };
  while (
    trial.steps < steps &&
    trial.windows < MOST_WINDOWS &&
    lockstep.step(until, STEPS_PER_WINDOW)
  ) {
    const taken = lockstep.windowWorkers.map((windowWorker) => windowWorker.steps);
    trial.windows++;
    trial.steps += taken.reduce((sum, each) => sum + each);
    trial.critical += Math.max(...taken);
  }
  const messages = lockstep.windowWorkers.reduce((sum, { sent }) => sum + sent, 0);
  return {
    ...trial,
    messages,
    time: Math.max(...lockstep.windowWorkers.map(({ kernel }) => kernel.time)),
  };
}

/** In steps of the kernel, as the benchmark measures them: each stage of a barrier, and a message. */
export const COSTS = { stage: 24, message: 1 };

export function predictedSpeedUp(
  { windows, steps, critical, messages }: Trial,
  workers: number,
  costs = COSTS,
): number {
  const overhead =
    windows * costs.stage * Math.ceil(Math.log2(workers)) + (costs.message * messages) / workers;
  return steps / (critical + overhead) || 1;
}
