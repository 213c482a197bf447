import { LAST_ROUND } from "../kernel/codes.ts";
import type { Kernel } from "../kernel/kernel.ts";
import {
  type Driver,
  faultReport,
  noOverhead,
  noTimeSpent,
  STEPS_PER_CALL,
  type WorkerStatus,
} from "./protocol.ts";

/** One kernel runs the whole net. */
export class SerialDriver implements Driver {
  readonly kernel: Kernel;
  private readonly spent = noTimeSpent();

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  advance(until: number, milliseconds: number): WorkerStatus {
    const { kernel, spent } = this;
    const start = performance.now();
    let fault: WorkerStatus["fault"];
    try {
      while (
        kernel.sweep(until, until) > 0 ||
        kernel.advance(until, LAST_ROUND, STEPS_PER_CALL) === STEPS_PER_CALL
      ) {
        if (performance.now() - start > milliseconds) break;
      }
    } catch (error) {
      fault = faultReport(error, kernel);
    }
    const elapsed = performance.now() - start;
    spent.working += elapsed;
    return {
      interrupted: fault !== undefined || elapsed > milliseconds,
      nextTime: kernel.next().time,
      clock: kernel.time,
      spent,
      overhead: noOverhead(),
      fault,
    };
  }
}
