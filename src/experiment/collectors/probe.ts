import { mix } from "../../compile/hash.ts";
import { TraceKind } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import {
  type Dump,
  type Durations,
  type Fifo,
  noDurations,
  pushTokens,
  recordDurations,
  shiftTokens,
  takeTally,
  writeDurations,
} from "./durations.ts";
import type { ProbePlan, RouteStop } from "./plan.ts";

const UNSTAMPED = -1;

interface State {
  /** By stop. */
  readonly present: Fifo[];
  readonly times: Durations[];
  /** The stamps of output batches under way and of jobs in queues, by index and sequence number. */
  readonly sent: Map<number, number>;
  readonly queued: Map<number, number>;
}

function keyOf(index: number, sequence: number): number {
  return index * 2 ** 32 + (sequence >>> 0);
}

const words = new Int32Array(4);
const reals = new Float64Array(words.buffer);

/** A lot for a stamp, so that a pick among several is fair and yet ignores the order they come in. */
function lot(stamp: number, time: number): number {
  reals[0] = stamp;
  reals[1] = time;
  return words.reduce((hash, word) => mix(hash + word), 0);
}

/**
 * A timestamp rides on the tokens along a route. A firing copies it from its inputs to its outputs,
 * and picks one at random if the inputs disagree.
 */
export class ProbeCollector implements Collector<State> {
  state: State;
  readonly slots: readonly number[];
  private readonly stopAt = new Map<number, number>();
  /** The stamp of the firing, output batch or job in hand, and of the tokens that are entering a queue. */
  private carried = UNSTAMPED;
  private entering = UNSTAMPED;
  private currentBatch: number | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: ProbePlan,
    private readonly dump: Dump,
  ) {
    const present = plan.stops.map(({ entry, exit }, stop): Fifo => {
      const fifo = { entries: [], first: 0 };
      pushTokens(fifo, UNSTAMPED, kernel.tables.initial[exit]);
      this.stopAt.set(entry, stop).set(exit, stop);
      return fifo;
    });
    this.slots = [...this.stopAt.keys()];
    this.state = {
      present,
      times: plan.stops.map(noDurations),
      sent: new Map(),
      queued: new Map(),
    };
  }

  trace(traceKind: TraceKind, index: number, sequence: number): void {
    const { sent, queued } = this.state;
    const key = keyOf(index, sequence);
    if (traceKind === TraceKind.send) {
      if (this.carried !== UNSTAMPED && this.plan.outputBatches.has(index))
        sent.set(key, this.carried);
    } else if (traceKind === TraceKind.enqueue) {
      const stamp = this.plan.jobClasses.get(index) === "place" ? this.entering : this.carried;
      if (stamp !== UNSTAMPED && this.plan.jobClasses.has(index)) queued.set(key, stamp);
    } else {
      const stamps =
        traceKind === TraceKind.deliver
          ? sent
          : traceKind === TraceKind.complete
            ? queued
            : undefined;
      this.carried = stamps?.get(key) ?? UNSTAMPED;
      if (stamps === queued) queued.delete(key);
      // An output batch also arrives in blocks that the route does not pass through.
      this.currentBatch = stamps === sent ? key : undefined;
    }
  }

  change(slot: number, count: number): void {
    const index = this.stopAt.get(slot) ?? 0;
    const stop = this.plan.stops[index];
    const present = this.state.present[index];
    if (count > 0) {
      if (this.currentBatch !== undefined) this.state.sent.delete(this.currentBatch);
      const stamp =
        slot === stop.entry ? this.pass(index, "entry", this.carried, count) : this.carried;
      if (slot === stop.exit) pushTokens(present, stamp, count);
      else this.entering = stamp;
      return;
    }
    for (let left = slot === stop.exit ? -count : 0; left > 0; ) {
      const oldest = present.entries[present.first];
      const taken = shiftTokens(present, left);
      this.pickUp(this.pass(index, "exit", oldest, taken));
      left -= taken;
    }
  }

  addTotals(totals: Float64Array): void {
    this.plan.stops.forEach(({ times }, stop) => {
      if (times) writeDurations(this.state.times[stop], times, totals);
    });
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    this.plan.stops.forEach(({ times }, stop) => {
      if (times) takeTally(this.state.times[stop], times, tallies, restart);
    });
  }

  /** Tokens enter or leave a place. Returns the stamp that they go on with. */
  private pass(index: number, on: RouteStop["stampOn"], stamp: number, count: number): number {
    const { readOn, stampOn, times } = this.plan.stops[index];
    const now = this.kernel.core.now();
    if (readOn === on && times && stamp !== UNSTAMPED) {
      recordDurations(this.state.times[index], times, now - stamp, count, this.dump);
    }
    return stampOn === on ? now : readOn === on ? UNSTAMPED : stamp;
  }

  private pickUp(stamp: number): void {
    if (stamp === UNSTAMPED || stamp === this.carried) return;
    const now = this.kernel.core.now();
    if (this.carried === UNSTAMPED || lot(stamp, now) < lot(this.carried, now))
      this.carried = stamp;
  }
}
