import { Happening } from "../../kernel/codes.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { LAST_ROUND } from "../../kernel/moment.ts";
import { loadKernel } from "../../kernel/transfer.ts";
import { NONE } from "../../model/flat/types.ts";
import { STEPS_PER_STRETCH } from "../../parallel/protocol.ts";
import { withBlame } from "../blame.ts";
import type { SavedRun } from "../simulator.ts";
import type { Actor, Deed, Legend } from "./legend.ts";

/** One line of the trace. Three-phase firings that end together share an event. */
export interface Entry {
  readonly event: number;
  readonly time: number;
  readonly actor: Actor;
  readonly deed: Deed;
  readonly forced: boolean;
}

export interface Snapshot {
  readonly event: number;
  readonly memory: Uint8Array;
}

/** A kernel that counts its events and can stop after any of them. */
export class Player {
  readonly kernel: Kernel;
  /** How many events have happened. */
  event = 0;
  /** By node: 1 to stop after any event there. */
  watched: Uint8Array | undefined;
  /** The watched nodes of the last event. */
  touched: { actor: Actor; deed: Deed }[] = [];
  onEntry: ((entry: Entry) => void) | undefined;
  private last = Infinity;
  private isForcing = false;
  private deliveredAt = -1;

  constructor(
    private readonly legend: Legend,
    seed: number,
    saved?: SavedRun,
  ) {
    this.kernel = new Kernel(legend.compiled.tables, { seed, replication: 0 });
    if (saved) loadKernel(this.kernel, saved.time, saved.kernels);
    this.kernel.core.setTracing(true);
    this.kernel.observer = (happening, index) => this.observe(happening, index);
    this.settled(() => {});
  }

  /** Runs a bounded number of steps: to event `last`, through time `until`, or to a watched event. */
  advance(last: number, until: number): void {
    this.last = last;
    this.settled(() => this.kernel.advance(until, LAST_ROUND, STEPS_PER_STRETCH));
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
    return this.kernel.core.tokensWithLetters(this.kernel.at.slots[slot]);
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
    withBlame(this.legend.compiled, this.kernel, () => {
      work();
      this.kernel.core.settle();
    });
  }

  private observe(happening: Happening, index: number): void {
    const { legend } = this;
    if (happening === Happening.fire) {
      this.event++;
      this.note(legend.modes[index], legend.isThreePhase(index) ? "starts" : "fires");
    } else if (happening === Happening.complete) {
      const actor = legend.jobClasses[index];
      this.event++;
      this.note(actor, actor.mode ? "ends" : "is served");
    } else if (happening === Happening.deliver && legend.endOf[index] !== NONE) {
      const { core } = this.kernel;
      // A firing that took no time ends as part of whatever event came last.
      if (core.round() === 0 && core.now() !== this.deliveredAt) {
        this.deliveredAt = core.now();
        this.event++;
      }
      this.note(legend.modes[legend.endOf[index]], "ends");
    }
  }

  private note(actor: Actor, deed: Deed): void {
    const { event, kernel } = this;
    const forced = this.isForcing && deed !== "ends";
    this.onEntry?.({ event, time: kernel.core.now(), actor, deed, forced });
    const isWatched = this.watched?.[actor.node] === 1;
    if (isWatched) this.touched.push({ actor, deed });
    if (isWatched || event >= this.last) kernel.core.interrupt();
  }
}
