import { Action, JobClass, Mode, ModeKind, Move, Parcel } from "../compile/tables.ts";
import { NONE } from "../model/flat/types.ts";
import type { Core } from "./core.ts";
import type { LiveDynamics } from "./dynamics.ts";
import { Event, EventKind } from "./events.ts";
import type { Marking } from "./marking.ts";
import type { Orders } from "./orders.ts";
import type { Post } from "./post.ts";
import type { Queues } from "./queues/index.ts";
import type { Routes } from "./share.ts";

/** The firing rules: what a firing, a delivery and a completed service do to the net. */
export class Firing {
  private readonly core: Core;
  private readonly marking: Marking;
  private readonly modes: Int32Array;
  private readonly moves: Int32Array;
  private readonly parcels: Int32Array;
  private readonly queues: Queues;
  private readonly orders: Orders;
  private readonly post: Post;

  constructor(core: Core, routes: Routes, queues: Queues, orders: Orders, post: Post) {
    this.core = core;
    this.marking = core.marking;
    this.modes = core.marking.modes;
    this.moves = routes.moves;
    this.parcels = routes.parcels;
    this.queues = queues;
    this.orders = orders;
    this.post = post;
  }

  /** Fires an enabled mode, or starts it if it is three-phase. */
  fire(mode: number): void {
    const { modes, core } = this;
    const jobClass = modes[mode + Mode.jobClass];
    let arrival = core.clock.time;
    // The delay and the multiplicities are those of the marking before the firing.
    if (modes[mode + Mode.kind] !== ModeKind.threePhase) {
      this.marking.countDeparture(modes[mode + Mode.counter]);
    } else if (jobClass === NONE) {
      const delay = core.delays[modes[mode + Mode.law]];
      arrival += delay.draw(core.random.of(modes[mode + Mode.index]));
    }
    const dynamics = modes[mode + Mode.dynamics];
    const load =
      dynamics === NONE ? NONE : this.fireDynamicArcs(core.dynamics[dynamics], jobClass, arrival);
    this.apply(modes[mode + Mode.moves], modes[mode + Mode.movesEnd], 1);
    const parcel = modes[mode + Mode.parcel];
    if (jobClass !== NONE) this.queues.enqueue(jobClass, load);
    else if (parcel !== NONE) this.post.send(parcel, 1, arrival);
  }

  deliver(parcel: number, count: number): void {
    this.apply(this.parcels[parcel + Parcel.moves], this.parcels[parcel + Parcel.movesEnd], count);
  }

  /** A token moves to its depository, or a queued firing sends its tokens. Releases the job. */
  complete(job: number): void {
    const { events, tables, clock } = this.core;
    const { jobClasses } = tables;
    const jobClass = events.records[job + Event.source];
    const parcel = jobClasses[jobClass + JobClass.parcel];
    let load = events.records[job + Event.load];
    events.release(job);
    if (parcel === NONE) {
      this.apply(
        jobClasses[jobClass + JobClass.moves],
        jobClasses[jobClass + JobClass.movesEnd],
        1,
      );
      return;
    }
    this.post.send(parcel, 1, clock.time);
    while (load !== NONE) {
      const { records } = events;
      const next = records[load + Event.next];
      this.post.send(records[load + Event.source], records[load + Event.load], clock.time);
      events.release(load);
      load = next;
    }
  }

  /** Returns the chain of deliveries that must wait for a queued firing, or NONE. */
  private fireDynamicArcs(
    { arcs, counts }: LiveDynamics,
    jobClass: number,
    arrival: number,
  ): number {
    const { events } = this.core;
    let load = NONE;
    for (let at = 0; at < arcs.length; at++) counts[at] = arcs[at].count();
    for (let at = 0; at < arcs.length; at++) {
      const { now, later } = arcs[at];
      if (counts[at] === 0) continue;
      if (now !== NONE) this.deliver(now, counts[at]);
      if (later === NONE) continue;
      if (jobClass === NONE) this.post.send(later, counts[at], arrival);
      else {
        const delivery = events.create(EventKind.delivery, later, 0);
        events.records[delivery + Event.load] = counts[at];
        events.records[delivery + Event.next] = load;
        load = delivery;
      }
    }
    return load;
  }

  private apply(start: number, end: number, times: number): void {
    const { moves, marking } = this;
    for (let move = start; move < end; move += Move.size) {
      const action = moves[move + Move.action];
      const target = moves[move + Move.target];
      const count = moves[move + Move.count] * times;
      if (action === Action.add) marking.add(target, count);
      else if (action === Action.enqueue) {
        for (let job = 0; job < count; job++) this.queues.enqueue(target, NONE);
      } else if (action === Action.joinOrder) this.orders.join(target, count);
      else this.orders.leave(target);
    }
  }
}
