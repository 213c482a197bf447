import type { SavedRun } from "../experiment/workers/loaded-run.ts";
import { TraceKind } from "../kernel/codes.ts";
import { explainingFaults } from "../kernel/explain-fault.ts";
import { Kernel } from "../kernel/kernel.ts";
import { loadKernel } from "../kernel/serialisation.ts";
import { LAST_ROUND } from "../kernel/timestamp.ts";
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
  /** How many events have happened. */
  event = 0;
  /** By node: 1 to stop after any event there. */
  watched: Uint8Array | undefined;
  /** The watched nodes of the last event. */
  touched: { subject: EventSubject; action: EventAction }[] = [];
  onEntry: ((entry: TraceEntry) => void) | undefined;
  private last = Infinity;
  private isForcing = false;
  private deliveredAt = -1;

  constructor(
    private readonly decoder: EventDecoder,
    seed: number,
    saved?: SavedRun,
  ) {
    this.kernel = new Kernel(decoder.compiled.tables, { seed, replication: 0 });
    if (saved) loadKernel(this.kernel, saved.time, saved.kernels);
    this.kernel.core.setTracing(true);
    this.kernel.observer = (traceKind, index) => this.observe(traceKind, index);
    this.settled(() => {});
  }

  /** Runs a bounded number of steps: to event `last`, through time `until`, or to a watched event. */
  advance(last: number, until: number): void {
    this.last = last;
    this.settled(() => this.kernel.advance(until, LAST_ROUND, STEPS_PER_CALL));
  }

  force(mode: number, time: number): void {
    this.isForcing = true;
    try {
      this.settled(() => this.kernel.core.force(this.kernel.at.modes[mode], time));
    } finally {
      this.isForcing = false;
    }
  }

  /** The count of a slot, including tokens that are due to arrive at the present time. */
  tokensOf(slot: number): number {
    return this.kernel.core.tokensWithArrivals(this.kernel.at.slots[slot]);
  }

  snapshot(): Snapshot {
    return { event: this.event, memory: this.kernel.snapshot() };
  }

  restore({ event, memory }: Snapshot): void {
    this.kernel.restore(memory);
    this.event = event;
    this.deliveredAt = -1;
  }

  private settled(work: () => void): void {
    this.touched = [];
    explainingFaults(this.decoder.compiled, this.kernel, () => {
      work();
      this.kernel.core.settle();
    });
  }

  private observe(traceKind: TraceKind, index: number): void {
    const { decoder } = this;
    if (traceKind === TraceKind.fire) {
      this.event++;
      this.record(decoder.modes[index], decoder.isThreePhase(index) ? "starts" : "fires");
    } else if (traceKind === TraceKind.complete) {
      const subject = decoder.jobClasses[index];
      this.event++;
      this.record(subject, subject.mode ? "ends" : "is served");
    } else if (traceKind === TraceKind.deliver && decoder.endOf[index] !== NONE) {
      const { core } = this.kernel;
      // A firing that took no time ends as part of whatever event came last.
      if (core.round() === 0 && core.now() !== this.deliveredAt) {
        this.deliveredAt = core.now();
        this.event++;
      }
      this.record(decoder.modes[decoder.endOf[index]], "ends");
    }
  }

  private record(subject: EventSubject, action: EventAction): void {
    const { event, kernel } = this;
    const forced = this.isForcing && action !== "ends";
    this.onEntry?.({ event, time: kernel.core.now(), subject, action, forced });
    const isWatched = this.watched?.[subject.node] === 1;
    if (isWatched) this.touched.push({ subject, action });
    if (isWatched || event >= this.last) kernel.core.interrupt();
  }
}
