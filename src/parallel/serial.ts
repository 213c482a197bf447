import { LAST_ROUND } from "../kernel/codes.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Address } from "../kernel/wasm-interface.ts";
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
    const { kernel } = this;
    return this.repeat(
      () =>
        kernel.sweep(until, until) > 0 ||
        kernel.advance(until, LAST_ROUND, STEPS_PER_CALL) === STEPS_PER_CALL,
      milliseconds,
    );
  }

  /** Goes on until a time leaves the core in this marking, but not beyond `until` or a deadline. */
  advanceTo(marking: Address, until: number, deadline: number): WorkerStatus {
    const { kernel } = this;
    const { core } = kernel;
    let isMidway = false;
    return this.repeat(() => {
      const steps = isMidway
        ? kernel.advance(kernel.time, LAST_ROUND, STEPS_PER_CALL)
        : kernel.took(STEPS_PER_CALL - core.advanceTo(marking, until, STEPS_PER_CALL));
      const wasMidway = isMidway;
      isMidway = steps === STEPS_PER_CALL;
      return isMidway || (wasMidway && !core.holds(marking));
    }, deadline - performance.now());
  }

  /** `work` says whether there is more to do. */
  private repeat(work: () => boolean, milliseconds: number): WorkerStatus {
    const { kernel, spent } = this;
    const start = performance.now();
    let fault: WorkerStatus["fault"];
    try {
      while (work()) if (performance.now() - start > milliseconds) break;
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
