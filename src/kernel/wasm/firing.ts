import { Action, ModeKind } from "../../compile/codes";
import { EventKind, Happening } from "../codes";
import { Event } from "./events";
import { evaluate, observe } from "./host";
import { Dynamics, Mode, SeatedMode } from "./mode";
import { OrderedColour } from "./orders";
import { Leg, Letter, Post } from "./post";
import { Queues } from "./queues/index";
import { JobClass } from "./queues/queue";
import { Slot } from "./slots";
import { state } from "./state";

@unmanaged
export class Move {
  action: Action;
  /** By action: a slot, a job class, or a colour of an ordered place. */
  target: usize;
  count: i32;
}

/** The firing rules: what a firing, an arrival and a completed service do to the net. */
export class Firing {
  /** Fires an enabled mode, or starts it if it is three-phase. */
  @inline static fire(mode: Mode): void {
    if (state.tracing) observe(Happening.fire, mode.index, 0);
    let jobClass: JobClass | null = null;
    let arrival = state.time;
    // The delay and the multiplicities are those of the marking before the firing.
    if (mode.kind !== ModeKind.threePhase) mode.counter.departures++;
    else {
      jobClass = changetype<SeatedMode>(mode).jobClass;
      if (!jobClass) arrival += mode.law.draw(mode);
    }
    const dynamics = mode.dynamics;
    if (dynamics) Firing.countArcs(dynamics);
    Firing.apply(mode.moves, mode.movesEnd, 1);
    const load = dynamics ? Firing.fireArcs(mode, dynamics, jobClass !== null, arrival) : null;
    const parcel = mode.parcel;
    if (jobClass) Queues.enqueue(jobClass, load);
    else if (parcel) Post.send(parcel, mode, 1, arrival);
  }

  /** Delivers the letters, of which there must be some. */
  @inline static takeArrivals(): void {
    let at = state.letters;
    const end = at + state.letterCount * offsetof<Letter>();
    do {
      const letter = changetype<Letter>(at);
      at += offsetof<Letter>();
      if (state.tracing) observe(Happening.deliver, letter.leg.index, letter.ticket);
      Firing.apply(letter.leg.moves, letter.leg.movesEnd, letter.count);
    } while (at < end);
    state.letterCount = 0;
    state.orderedLetters = 0;
  }

  /** A token moves to its depository, or a queued firing sends its tokens. Releases the job. */
  @inline static complete(job: Event): void {
    const jobClass = changetype<JobClass>(job.source);
    const mode = jobClass.mode;
    if (state.tracing || jobClass.observed) {
      state.arrival = job.arrival;
      observe(Happening.complete, jobClass.index, job.ticket);
    }
    job.release();
    if (mode) Firing.endQueuedFiring(mode, job.load);
    else Firing.apply(jobClass.moves, jobClass.movesEnd, 1);
  }

  private static endQueuedFiring(mode: Mode, load: Event | null): void {
    Firing.sendLater(mode, changetype<Leg>(mode.parcel), 1, state.time);
    for (let delivery = load; delivery; ) {
      const next = delivery.next;
      Firing.sendLater(mode, changetype<Leg>(delivery.source), delivery.count, state.time);
      delivery.release();
      delivery = next;
    }
  }

  private static countArcs(dynamics: Dynamics): void {
    for (let at = 0; at < dynamics.arcCount; at++) {
      dynamics.arc(at).count = <i32>evaluate(dynamics.arc(at).formula);
    }
  }

  /** Returns the chain of deliveries that must wait for a queued firing. */
  private static fireArcs(
    mode: Mode,
    dynamics: Dynamics,
    isQueued: bool,
    arrival: f64,
  ): Event | null {
    let load: Event | null = null;
    for (let at = 0; at < dynamics.arcCount; at++) {
      const arc = dynamics.arc(at);
      const now = arc.now;
      const later = arc.later;
      if (arc.count === 0) continue;
      if (now) Firing.apply(now.moves, now.movesEnd, arc.count);
      if (!later) continue;
      if (isQueued) {
        const delivery = Event.create(EventKind.delivery, later, 0);
        delivery.count = arc.count;
        delivery.next = load;
        load = delivery;
      } else Firing.sendLater(mode, later, arc.count, arrival);
    }
    return load;
  }

  /** `Post.send`, where it is too rare to be worth inlining. */
  private static sendLater(mode: Mode, parcel: Leg, count: i32, time: f64): void {
    Post.send(parcel, mode, count, time);
  }

  @inline static apply(start: usize, end: usize, times: i32): void {
    if (start === end) return;
    let at = start;
    do {
      const move = changetype<Move>(at);
      at += offsetof<Move>();
      const count = move.count * times;
      if (move.action === Action.add) changetype<Slot>(move.target).add(count);
      else if (move.action === Action.enqueue) {
        let left = count;
        if (left === 0) continue;
        do Queues.enqueue(changetype<JobClass>(move.target), null);
        while (--left > 0);
      } else {
        const colour = changetype<OrderedColour>(move.target);
        if (move.action === Action.joinOrder) colour.order.enter(colour.visible, count);
        else colour.order.leave(colour.visible);
      }
    } while (at < end);
  }
}
