import { SWEEP_DEPTH } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { LAST_ROUND } from "../../kernel/moment.ts";
import { Agreed, Barrier } from "../barrier.ts";
import {
  type Commons,
  type Driver,
  faultReport,
  noOverhead,
  type Post,
  STEPS_PER_STRETCH,
  type Standing,
  workersOf,
} from "../protocol.ts";
import { Mailboxes, mailboxCapacity } from "./mailboxes.ts";
import { Station } from "./station.ts";

/** A window is cut short after this many steps, so that a pause never has long to wait. */
const STEPS_PER_WINDOW = 4 * STEPS_PER_STRETCH;

/**
 * The window protocol on real threads: send, synchronise at the barrier, receive, work. Time
 * stepping is the same with no window wider than the next step that has an event.
 */
export class WindowDriver implements Driver {
  readonly kernel: Kernel;
  private readonly station: Station;
  private readonly barrier: Barrier;
  private readonly spent = { working: 0, waiting: 0, messaging: 0 };
  private readonly edge = { time: 0.5, round: 0 };
  private readonly overhead = noOverhead();
  private readonly halfStep: number;

  constructor(post: Post, commons: Commons) {
    const workers = workersOf(post.plan);
    this.station = new Station(
      post,
      new Mailboxes(commons.messages, workers, mailboxCapacity(workers)),
    );
    this.barrier = new Barrier(commons.barrier, post.worker, workers);
    this.halfStep = (post.plan.step ?? Infinity) / 2;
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
        return { nextTime, clock, interrupted, spent, overhead: this.overhead, fault };
      }
      const last = Math.min(until, nextTime + this.halfStep);
      edge.time = Math.min(last, values[Agreed.boundTime]);
      edge.round = last < values[Agreed.boundTime] ? LAST_ROUND : values[Agreed.boundRound] | 0;
      if (station.worker === 0) this.overhead.windows++;
      try {
        // All sweep in the same window, so that none waits for another's long turn.
        if (barrier.epoch % SWEEP_DEPTH === 0) station.runAhead(edge, until);
        station.work(edge, STEPS_PER_WINDOW);
      } catch (error) {
        fault = faultReport(error, kernel);
      }
      worked = performance.now();
      spent.working += worked - collected;
    }
  }
}
