import type { Kernel } from "../kernel/kernel.ts";
import { LAST_ROUND } from "../kernel/moment.ts";
import {
  type Driver,
  faultReport,
  noOverhead,
  STEPS_PER_STRETCH,
  type Standing,
} from "./protocol.ts";

/** One kernel runs the whole net. */
export class SerialDriver implements Driver {
  readonly kernel: Kernel;
  private readonly spent = { working: 0, waiting: 0, messaging: 0 };

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  advance(until: number, milliseconds: number): Standing {
    const { kernel, spent } = this;
    const start = performance.now();
    let fault: Standing["fault"];
    try {
      while (
        kernel.sweep(until, until) > 0 ||
        kernel.advance(until, LAST_ROUND, STEPS_PER_STRETCH) === STEPS_PER_STRETCH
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
