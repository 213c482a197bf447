import { Mode, type Subject, type Tables } from "../compile/tables.ts";
import type { Addresses } from "./addresses.ts";
import { Fault } from "./fault.ts";
import type { Core } from "./wasm-interface.ts";

/** More steps than this at one time, beyond 100 per mode, are taken for a loop. */
const MAX_TIMELESS_STEPS = 10_000_000;
/** A round can cost a barrier, so it counts as this many steps. */
const STEPS_PER_ROUND = 50;
/** The transitions that fire in this many further steps are reported as the loop. */
const SAMPLE_STEPS = 100_000;

interface WatchedKernel {
  readonly core: Core;
  readonly tables: Tables;
  readonly at: Addresses;
}

/** Notices, between calls of the kernel, that time has stopped passing. */
export class TimelessLoopDetector {
  private time = -1;
  private steps = 0;
  private firedBefore: Float64Array | undefined;
  private sampleFrom = 0;

  constructor(private readonly kernel: WatchedKernel) {}

  reset(): void {
    this.steps = 0;
    this.firedBefore = undefined;
  }

  check(steps: number): void {
    const { core, tables } = this.kernel;
    if (core.now() !== this.time) {
      this.time = core.now();
      this.reset();
      return;
    }
    this.steps += steps;
    const spent = this.steps + STEPS_PER_ROUND * core.round();
    if (spent <= MAX_TIMELESS_STEPS + 100 * tables.modeWeight.length) return;
    const before = this.firedBefore;
    if (!before) {
      this.firedBefore = this.fired();
      this.sampleFrom = spent;
    } else if (spent - this.sampleFrom > SAMPLE_STEPS) {
      const now = this.fired();
      const subjects = [...now.keys()]
        .filter((index) => now[index] > before[index])
        .map((index): Subject => ({ kind: "transition", index }));
      const text = "fired without end in a loop in which time never passes. Give the loop a delay.";
      throw new Fault(subjects, text);
    }
  }

  /** By mode, the firings of its transition. */
  private fired(): Float64Array {
    const { core, at, tables } = this.kernel;
    return tables.modeWeight.map((_, index) =>
      at.modes[index] === 0
        ? 0
        : core.departuresOf(at.slots[tables.modes[index * Mode.size + Mode.counter]]),
    );
  }
}
