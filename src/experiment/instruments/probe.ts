import { mix } from "../../compile/hash.ts";
import { Happening } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Instrument } from "./instrument.ts";
import type { ProbePlan, RouteStop } from "./plan.ts";
import {
  type Dump,
  type Fifo,
  handOver,
  noTimes,
  pushTokens,
  recordTimes,
  shiftTokens,
  type Times,
  writeTimes,
} from "./times.ts";

const UNSTAMPED = -1;

interface State {
  /** By stop. */
  readonly present: Fifo[];
  readonly times: Times[];
  /** The stamps of parcels under way and of jobs in queues, by index and ticket. */
  readonly sent: Map<number, number>;
  readonly queued: Map<number, number>;
}

function keyOf(index: number, ticket: number): number {
  return index * 2 ** 32 + (ticket >>> 0);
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
export class Probe implements Instrument<State> {
  state: State;
  readonly slots: readonly number[];
  private readonly stopAt = new Map<number, number>();
  /** The stamp of the firing, parcel or job in hand, and of the tokens that are entering a queue. */
  private carried = UNSTAMPED;
  private entering = UNSTAMPED;
  private parcelInHand: number | undefined;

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
    this.state = { present, times: plan.stops.map(noTimes), sent: new Map(), queued: new Map() };
  }

  trace(happening: Happening, index: number, ticket: number): void {
    const { sent, queued } = this.state;
    const key = keyOf(index, ticket);
    if (happening === Happening.send) {
      if (this.carried !== UNSTAMPED && this.plan.parcels.has(index)) sent.set(key, this.carried);
    } else if (happening === Happening.enqueue) {
      const stamp = this.plan.jobClasses.get(index) === "place" ? this.entering : this.carried;
      if (stamp !== UNSTAMPED && this.plan.jobClasses.has(index)) queued.set(key, stamp);
    } else {
      const stamps =
        happening === Happening.deliver
          ? sent
          : happening === Happening.complete
            ? queued
            : undefined;
      this.carried = stamps?.get(key) ?? UNSTAMPED;
      if (stamps === queued) queued.delete(key);
      // A parcel also arrives in blocks that the route does not pass through.
      this.parcelInHand = stamps === sent ? key : undefined;
    }
  }

  change(slot: number, count: number): void {
    const index = this.stopAt.get(slot) ?? 0;
    const stop = this.plan.stops[index];
    const present = this.state.present[index];
    if (count > 0) {
      if (this.parcelInHand !== undefined) this.state.sent.delete(this.parcelInHand);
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
      if (times) writeTimes(this.state.times[stop], times, totals);
    });
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    this.plan.stops.forEach(({ times }, stop) => {
      if (times) handOver(this.state.times[stop], times, tallies, restart);
    });
  }

  /** Tokens enter or leave a place. Returns the stamp that they go on with. */
  private pass(index: number, on: RouteStop["stampOn"], stamp: number, count: number): number {
    const { readOn, stampOn, times } = this.plan.stops[index];
    const now = this.kernel.core.now();
    if (readOn === on && times && stamp !== UNSTAMPED) {
      recordTimes(this.state.times[index], times, now - stamp, count, this.dump);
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
