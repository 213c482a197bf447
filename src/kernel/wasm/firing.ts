import { Action, ModeKind } from "../../compile/codes";
import { EventKind, TraceKind } from "../codes";
import { trace } from "./collectors/listeners";
import { Arrival, Delivery } from "./delivery";
import { Event } from "./events";
import { ConflictMode, Dynamics, Mode, MoveList } from "./mode";
import { OrderedColour } from "./ordered-places";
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
    if (state.tracing) trace(TraceKind.fire, mode.index, 0);
    let jobClass: JobClass | null = null;
    let arrival = state.time;
    // The delay and the multiplicities are those of the marking before the firing.
    if (mode.kind !== ModeKind.threePhase) mode.counter.departures++;
    else {
      jobClass = changetype<ConflictMode>(mode).jobClass;
      if (!jobClass) arrival += mode.law.draw(mode);
    }
    const dynamics = mode.dynamics;
    if (dynamics) Firing.countArcs(dynamics);
    Firing.apply(mode.moves, mode.movesEnd, 1);
    const deferredOutputs = dynamics
      ? Firing.fireArcs(mode, dynamics, jobClass !== null, arrival)
      : null;
    const batch = mode.batch;
    if (jobClass) Queues.enqueue(jobClass, deferredOutputs);
    else if (batch) Delivery.send(batch, mode, 1, arrival);
  }

  /** Applies the pending arrivals, of which there must be some. */
  @inline static takeArrivals(): void {
    let at = state.arrivals;
    const end = at + state.arrivalCount * offsetof<Arrival>();
    do {
      const arrival = changetype<Arrival>(at);
      at += offsetof<Arrival>();
      if (state.tracing) trace(TraceKind.deliver, arrival.moveList.index, arrival.sequence);
      Firing.apply(arrival.moveList.moves, arrival.moveList.movesEnd, arrival.count);
    } while (at < end);
    state.arrivalCount = 0;
    state.orderedArrivals = 0;
  }

  /** A token moves to its depository, or a queued firing sends its tokens. Releases the job. */
  @inline static complete(job: Event): void {
    const jobClass = changetype<JobClass>(job.source);
    const mode = jobClass.mode;
    const times = jobClass.times;
    if (times) times.record(state.time - job.arrival, 1);
    if (state.tracing) trace(TraceKind.complete, jobClass.index, job.sequence);
    job.release();
    if (mode) Firing.endQueuedFiring(mode, job.deferredOutputs);
    else Firing.apply(jobClass.moves, jobClass.movesEnd, 1);
  }

  private static endQueuedFiring(mode: Mode, deferredOutputs: Event | null): void {
    Firing.sendLater(mode, changetype<MoveList>(mode.batch), 1, state.time);
    for (let delivery = deferredOutputs; delivery; ) {
      const next = delivery.next;
      Firing.sendLater(mode, changetype<MoveList>(delivery.source), delivery.count, state.time);
      delivery.release();
      delivery = next;
    }
  }

  private static countArcs(dynamics: Dynamics): void {
    for (let at = 0; at < dynamics.arcCount; at++) {
      dynamics.arc(at).count = <i32>dynamics.arc(at).formula.evaluate();
    }
  }

  /** Returns the chain of deliveries that must wait for a queued firing. */
  private static fireArcs(
    mode: Mode,
    dynamics: Dynamics,
    isQueued: bool,
    arrival: f64,
  ): Event | null {
    let deferredOutputs: Event | null = null;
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
        delivery.next = deferredOutputs;
        deferredOutputs = delivery;
      } else Firing.sendLater(mode, later, arc.count, arrival);
    }
    return deferredOutputs;
  }

  /** `Delivery.send`, where it is too rare to be worth inlining. */
  private static sendLater(mode: Mode, batch: MoveList, count: i32, time: f64): void {
    Delivery.send(batch, mode, count, time);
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
        if (move.action === Action.joinOrderedPlace) colour.place.enter(colour.visible, count);
        else colour.place.leave(colour.visible);
      }
    } while (at < end);
  }
}
