import type { Tables } from "../compile/tables.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { LAST_ROUND } from "../kernel/moment.ts";
import type { Mapping, Seed } from "../kernel/share.ts";
import { Agreed, Barrier, barrierMemory } from "./barrier.ts";
import { Mailboxes, mailboxBytes, mailboxCapacity } from "./mailboxes.ts";
import { type Driver, faultReport, STEPS_PER_STRETCH, type Standing } from "./protocol.ts";
import { Station } from "./station.ts";

/** What the workers of one run share. */
export interface WindowSetup {
  readonly mapping: Mapping;
  readonly barrier: SharedArrayBuffer;
  readonly mailboxes: SharedArrayBuffer;
  readonly capacity: number;
}

export function windowSetup(mapping: Mapping): WindowSetup {
  const workers = mapping.lookahead.length;
  const capacity = mailboxCapacity(workers);
  const mailboxes = new SharedArrayBuffer(mailboxBytes(workers, capacity));
  return { mapping, barrier: barrierMemory(workers), mailboxes, capacity };
}

/** A window is cut short after this many steps, so that a pause never has long to wait. */
const STEPS_PER_WINDOW = 4 * STEPS_PER_STRETCH;

/** The window protocol on real threads: post, meet at the barrier, collect, work. */
export class WindowDriver implements Driver {
  readonly kernel: Kernel;
  private readonly station: Station;
  private readonly barrier: Barrier;
  private readonly spent = { working: 0, waiting: 0, messaging: 0 };
  private readonly edge = { time: 0.5, round: 0 };
  private windows = 0;

  constructor(tables: Tables, seed: Seed, setup: WindowSetup, worker: number) {
    const workers = setup.mapping.lookahead.length;
    const mailboxes = new Mailboxes(setup.mailboxes, workers, setup.capacity);
    this.station = new Station(tables, seed, setup.mapping, worker, mailboxes);
    this.barrier = new Barrier(setup.barrier, worker, workers);
    this.kernel = this.station.kernel;
  }

  advance(until: number, milliseconds: number): Standing {
    const { station, barrier, spent, edge, kernel } = this;
    const { values } = barrier;
    let fault: Standing["fault"];
    let worked = performance.now();
    const deadline = worked + milliseconds;
    for (let first = true; ; first = false) {
      const half = barrier.epoch & 1;
      station.post(half);
      values[Agreed.boundTime] = station.bound.time;
      values[Agreed.boundRound] = station.bound.round;
      // Messages that are still waiting for room in a mailbox call for another window.
      values[Agreed.nextTime] = station.hasBacklog()
        ? Math.min(until, station.nextTime)
        : station.nextTime;
      values[Agreed.negatedClock] = -kernel.time;
      values[Agreed.carryOn] = +(!fault && (first || worked < deadline));
      const posted = performance.now();
      barrier.meet();
      const met = performance.now();
      station.collect(half);
      const collected = performance.now();
      spent.messaging += posted - worked + collected - met;
      spent.waiting += met - posted;

      const nextTime = values[Agreed.nextTime];
      const interrupted = values[Agreed.carryOn] === 0;
      if (interrupted || nextTime > until || nextTime === Infinity) {
        const clock = Math.abs(values[Agreed.negatedClock]);
        return { nextTime, clock, interrupted, spent, windows: this.windows, fault };
      }
      edge.time = Math.min(until, values[Agreed.boundTime]);
      edge.round = until < values[Agreed.boundTime] ? LAST_ROUND : values[Agreed.boundRound] | 0;
      this.windows++;
      try {
        station.work(edge, STEPS_PER_WINDOW);
      } catch (error) {
        fault = faultReport(error, kernel);
      }
      worked = performance.now();
      spent.working += worked - collected;
    }
  }
}
