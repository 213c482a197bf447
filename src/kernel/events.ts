import { mix } from "../compile/hash.ts";
import { NONE } from "../model/flat/types.ts";
import { Fault, MAX_EVENTS } from "./fault.ts";
import { grown } from "./grow.ts";

export enum EventKind {
  /** A parcel arrives. */
  delivery,
  /** The one clock of an exponential race runs out. Its source is a mode. */
  rate,
  /** One of the clocks of any other race runs out. Its source is a mode. */
  clock,
  /** A job's service or time slice ends. Its source is a job class. */
  job,
  /** The first job of a processor-sharing queue is done. Its source is a queue. */
  share,
}

/** The fields of an event record. An event is known by the offset of its record. */
export enum Event {
  kind,
  source,
  /** Breaks ties; different for all events of one source. */
  ticket,
  /** When within its moment it happens: `TIMED`, or `phaseOfRound` for a delivery. */
  phase,
  /** Where it is in the heap, or NONE. */
  position,
  /** Of a delivery: how many times its parcel comes. Of a job: its first delivery, if it has any. */
  load,
  /** Links for whoever keeps it in a list. */
  next,
  previous,
  size,
}

/** Clocks and services end after the deliveries of round 0 and before those of later rounds. */
export const TIMED = 1;

export function phaseOfRound(round: number): number {
  return 2 * round;
}

/** Each event has two real numbers for its owner's use, at these offsets from `realsOf`. */
export enum EventReal {
  /** Work or time that is left while it is not scheduled. */
  remaining,
  /** Its place in a waiting line. */
  key,
}

export function realsOf(event: number): number {
  return event >> 2;
}

const FIRST_CAPACITY = 64;

/**
 * A pool of event records, and a binary heap of those that are scheduled. Their order (time,
 * phase, hashed ticket, kind, source) is total and does not depend on what else is in the heap, so
 * a region sees its events in the same order on whichever worker it runs.
 */
export class EventList {
  records = new Int32Array(FIRST_CAPACITY * Event.size);
  reals = new Float64Array(FIRST_CAPACITY * 2);
  /** The heap, from position 1. */
  times = new Float64Array(FIRST_CAPACITY + 2);
  heap = new Int32Array(FIRST_CAPACITY + 2);
  length = 0;
  /** The root has been taken and not yet replaced. Most events schedule another that fills it. */
  private rootTaken = false;
  private used = 0;
  private firstFree = NONE;

  create(kind: EventKind, source: number, ticket: number): number {
    let event = this.firstFree;
    if (event === NONE) event = this.extend();
    else this.firstFree = this.records[event + Event.next];
    const { records } = this;
    records[event + Event.kind] = kind;
    records[event + Event.source] = source;
    records[event + Event.ticket] = ticket;
    records[event + Event.phase] = TIMED;
    records[event + Event.position] = NONE;
    return event;
  }

  /** It must not be scheduled. */
  release(event: number): void {
    this.records[event + Event.next] = this.firstFree;
    this.firstFree = event;
  }

  /** Infinity if nothing is scheduled. */
  earliestTime(): number {
    if (this.rootTaken) this.refillRoot();
    return this.length === 0 ? Infinity : this.times[1];
  }

  /** Call `earliestTime` first. */
  earliestPhase(): number {
    return this.records[this.heap[1] + Event.phase];
  }

  /** Call `earliestTime` first. */
  take(): number {
    const event = this.heap[1];
    this.records[event + Event.position] = NONE;
    this.rootTaken = true;
    return event;
  }

  timeOf(event: number): number {
    return this.times[this.records[event + Event.position]];
  }

  /** It must not be scheduled. */
  schedule(event: number, time: number): void {
    if (this.rootTaken) {
      this.rootTaken = false;
      this.sink(1, event, time);
    } else this.rise(++this.length, event, time);
  }

  /** It may be scheduled or not. */
  reschedule(event: number, time: number): void {
    if (this.records[event + Event.position] === NONE) this.schedule(event, time);
    else {
      if (this.rootTaken) this.refillRoot();
      this.settle(this.records[event + Event.position], event, time);
    }
  }

  /** It may be scheduled or not. */
  cancel(event: number): void {
    const { records } = this;
    if (records[event + Event.position] === NONE) return;
    if (this.rootTaken) this.refillRoot();
    const position = records[event + Event.position];
    const last = this.length--;
    records[event + Event.position] = NONE;
    if (position !== last) this.settle(position, this.heap[last], this.times[last]);
  }

  /** Which of two events of the same moment comes first. */
  precedes(a: number, b: number): boolean {
    const { records } = this;
    const order =
      records[a + Event.phase] - records[b + Event.phase] ||
      mix(records[a + Event.ticket]) - mix(records[b + Event.ticket]) ||
      records[a + Event.kind] - records[b + Event.kind] ||
      records[a + Event.source] - records[b + Event.source];
    return order < 0;
  }

  private refillRoot(): void {
    this.rootTaken = false;
    const last = this.length--;
    if (last > 1) this.sink(1, this.heap[last], this.times[last]);
  }

  private settle(position: number, event: number, time: number): void {
    const parent = position >> 1;
    const above = this.times[parent];
    const rises =
      parent > 0 && (time < above || (time === above && this.precedes(event, this.heap[parent])));
    if (rises) this.rise(position, event, time);
    else this.sink(position, event, time);
  }

  private rise(from: number, event: number, time: number): void {
    const { times, heap, records } = this;
    let position = from;
    while (position > 1) {
      const parent = position >> 1;
      const above = times[parent];
      const other = heap[parent];
      if (time > above || (time === above && !this.precedes(event, other))) break;
      times[position] = above;
      heap[position] = other;
      records[other + Event.position] = position;
      position = parent;
    }
    times[position] = time;
    heap[position] = event;
    records[event + Event.position] = position;
  }

  private sink(from: number, event: number, time: number): void {
    const { times, heap, records, length } = this;
    let position = from;
    for (let child = 2 * position; child <= length; child = 2 * position) {
      if (child < length) {
        const left = times[child];
        const right = times[child + 1];
        // Adding the comparison avoids a branch that would be mispredicted half the time.
        if (left !== right) child += +(right < left);
        else if (this.precedes(heap[child + 1], heap[child])) child++;
      }
      const below = times[child];
      const other = heap[child];
      if (time < below || (time === below && this.precedes(event, other))) break;
      times[position] = below;
      heap[position] = other;
      records[other + Event.position] = position;
      position = child;
    }
    times[position] = time;
    heap[position] = event;
    records[event + Event.position] = position;
  }

  private extend(): number {
    if (this.used * Event.size === this.records.length) {
      const capacity = 2 * this.used;
      if (capacity > MAX_EVENTS) {
        const limit = MAX_EVENTS.toLocaleString("en");
        const text = `has more than ${limit} tokens waiting or under way, the memory limit. They arrive faster than they leave.`;
        throw new Fault([], text);
      }
      this.records = grown(this.records, capacity * Event.size);
      this.reals = grown(this.reals, capacity * 2);
      this.times = grown(this.times, capacity + 2);
      this.heap = grown(this.heap, capacity + 2);
    }
    return this.used++ * Event.size;
  }
}
