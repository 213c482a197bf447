import type { SavedRun } from "../experiment/workers/loaded-run.ts";
import { Listener, TraceKind } from "../kernel/codes.ts";
import { explainingFaults } from "../kernel/explain-fault.ts";
import { Kernel } from "../kernel/kernel.ts";
import { loadKernel } from "../kernel/serialisation.ts";
import type { Address } from "../kernel/wasm-interface.ts";
import { NONE } from "../model/flat/types.ts";
import { STEPS_PER_CALL } from "../parallel/protocol.ts";
import type { EventAction, EventDecoder, EventSubject } from "./event-decoder.ts";

/** One line of the trace. Three-phase firings that end together share an event. */
export interface TraceEntry {
  readonly event: number;
  readonly time: number;
  readonly subject: EventSubject;
  readonly action: EventAction;
  readonly forced: boolean;
}

export interface Snapshot {
  readonly event: number;
  readonly memory: Uint8Array;
}

/** A kernel that counts its events and can stop after any of them. */
export class EventStepper {
  readonly kernel: Kernel;
  /** Counts the snapshots that it has gone back to. Records that were built after one was taken are then gone. */
  restorations = 0;
  private readonly counter: Address;
  private entries: ((entry: TraceEntry) => void) | undefined;
  private isForcing = false;

  constructor(
    private readonly decoder: EventDecoder,
    seed: number,
    saved?: SavedRun,
  ) {
    this.kernel = new Kernel(decoder.compiled.tables, { seed, replication: 0 });
    const { core } = this.kernel;
    if (saved) loadKernel(this.kernel, saved.time, saved.kernels);
    this.counter = core.newEventCounter(
      decoder.modes.length,
      decoder.jobClasses.length,
      decoder.endOf.length,
    );
    for (const [batch, mode] of decoder.endOf.entries())
      if (mode !== NONE) core.markEnding(this.counter, batch);
    core.listenToTrace(Listener.game, this.counter);
    this.kernel.observer = (traceKind, index) => this.observe(traceKind, index);
    this.explained(() => core.settle());
  }

  /** How many events have happened. */
  get event(): number {
    return this.kernel.core.eventOf(this.counter);
  }

  /** Told of each entry of the trace. Without one, no event leaves the kernel. */
  get onEntry(): ((entry: TraceEntry) => void) | undefined {
    return this.entries;
  }

  set onEntry(onEntry: ((entry: TraceEntry) => void) | undefined) {
    this.entries = onEntry;
    this.kernel.core.setTracing(onEntry !== undefined);
  }

  /**
   * Runs a bounded number of steps: to event `last`, through time `until`, or to one of the breakpoints. Returns
   * the number of the one that it has hit, or NONE.
   */
  advance(last: number, until: number, breakpoints: Address = 0): number {
    const { kernel, counter } = this;
    const { core } = kernel;
    core.aim(counter, breakpoints, last);
    this.explained(() =>
      kernel.took(STEPS_PER_CALL - core.play(counter, breakpoints, until, STEPS_PER_CALL)),
    );
    return breakpoints ? core.hitOf(counter, breakpoints) : NONE;
  }

  /** Returns as `advance` does. */
  force(mode: number, time: number, breakpoints: Address = 0): number {
    const { core, at } = this.kernel;
    core.aim(this.counter, breakpoints, Infinity);
    this.isForcing = true;
    try {
      this.explained(() => {
        core.force(at.modes[mode], time);
        core.settle();
      });
    } finally {
      this.isForcing = false;
    }
    return breakpoints ? core.hitOf(this.counter, breakpoints) : NONE;
  }

  /** The count of a slot, including tokens that are due to arrive at the present time. */
  tokensOf(slot: number): number {
    return this.kernel.core.tokensWithArrivals(this.kernel.at.slots[slot]);
  }

  snapshot(): Snapshot {
    return { event: this.event, memory: this.kernel.snapshot() };
  }

  restore({ memory }: Snapshot): void {
    this.kernel.restore(memory);
    this.kernel.core.setTracing(this.entries !== undefined);
    this.restorations++;
  }

  private explained(work: () => void): void {
    explainingFaults(this.decoder.compiled, this.kernel, work);
  }

  private observe(traceKind: TraceKind, index: number): void {
    const { decoder } = this;
    if (traceKind === TraceKind.fire)
      this.record(decoder.modes[index], decoder.isThreePhase(index) ? "starts" : "fires");
    else if (traceKind === TraceKind.complete) {
      const subject = decoder.jobClasses[index];
      this.record(subject, subject.mode ? "ends" : "is served");
    } else if (traceKind === TraceKind.deliver && decoder.endOf[index] !== NONE)
      this.record(decoder.modes[decoder.endOf[index]], "ends");
  }

  private record(subject: EventSubject, action: EventAction): void {
    const forced = this.isForcing && action !== "ends";
    this.entries?.({ event: this.event, time: this.kernel.core.now(), subject, action, forced });
  }
}
