import { Mode, ModeKind, Region, type Tables, Upkeep } from "../compile/tables.ts";
import { NONE } from "../model/flat/types.ts";
import type { Moment } from "./clock.ts";
import { Core } from "./core.ts";
import { Event, EventKind, TIMED } from "./events.ts";
import { Firing } from "./firing.ts";
import { Orders } from "./orders.ts";
import { Letter, Post } from "./post.ts";
import { Queues } from "./queues/index.ts";
import { Races } from "./races.ts";
import type { Seed } from "./random.ts";
import { routesOf, type Share } from "./share.ts";
import { StallWatch } from "./stall.ts";

/**
 * Runs the regions of one worker, or the whole net. Within a round a region first takes all its
 * arrivals, then fires what it can at once, then takes its due clocks and services one at a time,
 * firing what it can after each. No region sees what another does in the same round, so the order
 * among regions, and who runs which, makes no difference.
 */
export class Kernel {
  readonly core: Core;
  readonly races: Races;
  readonly queues: Queues;
  readonly orders: Orders;
  readonly post: Post;
  readonly firing: Firing;
  private readonly stall: StallWatch;

  constructor(tables: Tables, seed: Seed, share?: Share) {
    const owns = (region: number): boolean =>
      !share || share.workerOfRegion[region] === share.worker;
    const routes = routesOf(tables, share);
    const core = new Core(tables, seed, owns);
    this.core = core;
    this.races = new Races(core);
    this.queues = new Queues(core);
    this.orders = new Orders(core);
    this.post = new Post(core, routes, share?.send);
    this.firing = new Firing(core, routes, this.queues, this.orders, this.post);
    this.stall = new StallWatch(core);
    const { modes } = tables;
    for (let mode = 0; mode < modes.length; mode += Mode.size) {
      const isDisabledSeat =
        modes[mode + Mode.upkeep] === Upkeep.seatBit && modes[mode + Mode.unmet] > 0;
      if (owns(modes[mode + Mode.region]) && !isDisabledSeat) core.marking.notify(mode);
    }
  }

  /** The moment of the next thing that it would do. Its time is Infinity if there is none. */
  next(): Moment {
    const { clock, events, choice, marking } = this.core;
    const unsettled = marking.early.length + marking.late.length + this.orders.changed.length;
    const { time, round } = clock;
    if (unsettled > 0 || choice.nextRegion() !== NONE) return { time, round };
    const due = events.earliestTime();
    if (due === time && events.earliestPhase() === TIMED) return { time, round };
    if (this.post.lettersEnd > 0) return { time, round: round + 1 };
    return { time: due, round: due === Infinity ? 0 : events.earliestPhase() >> 1 };
  }

  /**
   * Does all that comes before the edge, but at most `budget` steps, and returns how many it took.
   * A step is a firing, the start of one, the end of a service or time slice, or a round of
   * arrivals. Where a run is cut into calls has no effect on it.
   */
  advance(edgeTime: number, edgeRound: number, budget: number): number {
    const { races, queues, orders, post, firing } = this;
    const { clock, events, choice, marking } = this.core;
    const { early, late } = marking;
    let steps = 0;
    for (; ; steps++) {
      if (orders.changed.length > 0) orders.showNext();
      while (early.length > 0) this.update(early.pop());
      const region = choice.nextRegion();
      if (region !== NONE) {
        if (steps === budget) break;
        firing.fire(choice.choose(region));
        continue;
      }
      while (late.length > 0) races.updateRate(late.pop());
      if (queues.changed.length > 0) queues.dispatch();
      if (steps === budget) break;

      const due = events.earliestTime();
      if (due === clock.time && events.earliestPhase() === TIMED) this.expire(events.take());
      else if (post.lettersEnd > 0) {
        if (clock.time === edgeTime && clock.round + 1 >= edgeRound) break;
        clock.round++;
        if (post.orderedLetters > 1 || due === clock.time) post.gather();
        this.takeArrivals();
      } else {
        if (due > edgeTime || due === Infinity) break;
        const phase = events.earliestPhase();
        if (due === edgeTime && phase >> 1 >= edgeRound) break;
        clock.time = due;
        clock.round = phase >> 1;
        if (phase === TIMED) this.expire(events.take());
        else {
          post.gather();
          this.takeArrivals();
        }
      }
    }
    this.stall.check(steps);
    return steps;
  }

  private takeArrivals(): void {
    const { post, firing } = this;
    const { letters, lettersEnd } = post;
    for (let at = 0; at < lettersEnd; at += Letter.size) {
      firing.deliver(letters[at + Letter.parcel], letters[at + Letter.count]);
    }
    post.clearLetters();
  }

  private expire(event: number): void {
    if (this.core.events.records[event + Event.kind] <= EventKind.clock) {
      this.firing.fire(this.races.expire(event));
    } else {
      const job = this.queues.expire(event);
      if (job !== NONE) this.firing.complete(job);
    }
  }

  /** Looks again at a mode with `Upkeep.early`. */
  private update(index: number): void {
    const { choice, marking, tables, dynamics } = this.core;
    const { modes } = marking;
    const mode = index * Mode.size;
    if (modes[mode + Mode.kind] > ModeKind.threePhase) {
      this.races.updateClocks(index);
      return;
    }
    const region = modes[mode + Mode.region];
    const seat = modes[mode + Mode.seat];
    const at = modes[mode + Mode.dynamics];
    let weight = 0;
    let seatWeight = tables.seatWeight[tables.regions[region * Region.size + Region.seats] + seat];
    if (modes[mode + Mode.unmet] === 0) {
      if (at === NONE) weight = tables.modeWeight[index];
      else if (dynamics[at].condition() !== 0) {
        weight = dynamics[at].modeWeight();
        seatWeight = dynamics[at].transitionWeight();
      }
    }
    choice.setMode(region, seat, mode, weight, seatWeight);
  }
}
