import type { FaultReport } from "../kernel/fault.ts";
import { Fault } from "../kernel/fault.ts";
import type { Kernel } from "../kernel/kernel.ts";

/** The kernel comes up for air after this many steps: about a millisecond's worth. */
export const STEPS_PER_STRETCH = 16_384;

/** Milliseconds since the start of the run. */
export interface TimeSpent {
  working: number;
  waiting: number;
  messaging: number;
}

/** Where a worker stands when it hands back control. */
export interface Standing {
  /** No worker has anything left to do before this time. Infinity in a deadlock. */
  readonly nextTime: number;
  /** The latest time at which any worker has done something. */
  readonly clock: number;
  /** Time ran out, or some worker has a fault. The same on all workers. */
  readonly interrupted: boolean;
  readonly spent: TimeSpent;
  readonly windows: number;
  readonly fault: (FaultReport & { readonly time: number }) | undefined;
}

/** One worker's side of a way to run the kernel. */
export interface Driver {
  readonly kernel: Kernel;
  /** Simulates through `until`, or for about so many milliseconds. All workers return together. */
  advance(until: number, milliseconds: number): Standing;
}

/** Anything but a fault of the model is thrown on. */
export function faultReport(error: unknown, kernel: Kernel): Standing["fault"] {
  if (!(error instanceof Fault)) throw error;
  return { subjects: error.subjects, text: error.text, time: kernel.time };
}
