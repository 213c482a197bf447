import { EventKind } from "../codes";
import { enlarged, make } from "./memory";
import { Mode } from "./mode";
import { Order } from "./orders";
import { Source, Stream } from "./random";
import { state } from "./state";

/** Clocks and services end after the deliveries of round 0 and before those of later rounds. */
export const TIMED = 1;

/** That of a round's deliveries. One more is that of the services that end in the round. */
export function phaseOfRound(round: i32): i32 {
  return 2 * round;
}

@unmanaged
export class Event {
  kind: EventKind;
  /** By kind: a leg of a parcel, a mode, a job class or a queue. */
  source: Source;
  /** Different for all events of one source. */
  ticket: i32;
  /** When within its time it happens: even for a delivery, else odd. */
  phase: i32;
  /** Its offset in the heap, or 0 if it is not scheduled. */
  position: usize;
  /** Of a delivery: how many times its parcel comes. */
  count: i32;
  /** Links for whoever keeps it in a chain. */
  next: Event | null;
  previous: Event | null;
  /** Work or time that is left while it is not scheduled. */
  remaining: f64;
  /** When a job came, a clock was drawn or a parcel was sent. */
  arrival: f64;
  /** Of a job: its place in a waiting line, and the deliveries that it releases when it is done. */
  key: f64;
  load: Event | null;

  @inline static create(kind: EventKind, source: Source, ticket: i32): Event {
    let event = state.freeEvents;
    if (event) state.freeEvents = event.next;
    else event = make<Event>();
    event.kind = kind;
    event.source = source;
    event.ticket = ticket;
    event.phase = TIMED;
    return event;
  }

  /** It must not be scheduled. */
  @inline release(): void {
    this.next = state.freeEvents;
    state.freeEvents = this;
  }

  /** Which of two events of the same time comes first. */
  precedes(other: Event): bool {
    if (this.phase !== other.phase) return this.phase < other.phase;
    if (this.ticket !== other.ticket)
      return Stream.scatter(this.ticket) < Stream.scatter(other.ticket);
    if (this.kind !== other.kind) return this.kind < other.kind;
    return this.source.index < other.source.index;
  }

  /** Puts it at the head of a doubly linked chain, and returns the new head. */
  @inline joinChain(first: Event | null): Event {
    this.next = first;
    this.previous = null;
    if (first) first.previous = this;
    return this;
  }

  /** Returns the new head. */
  @inline leaveChain(first: Event | null): Event | null {
    const next = this.next;
    const previous = this.previous;
    if (next) next.previous = previous;
    if (previous) previous.next = next;
    return previous ? first : next;
  }
}

@unmanaged
class Entry {
  time: f64;
  event: Event;
}

/** The bytes of an entry, and so the offset of the root: the children of `p` are `2p` and `2p + ROOT`. */
export const ROOT: usize = 16;

/**
 * Regions that share a clock and an event list. The list is a binary heap in the order (time, phase,
 * hashed ticket, kind, source). That order is total and does not depend on what else is in the
 * heap, so a region sees its events in the same order wherever it runs.
 */
@unmanaged
export class Block {
  heap: usize;
  /** The offset of the last entry, and the bytes that there is room for. */
  last: usize;
  room: usize;
  /** The root has been taken and not yet replaced. Most events schedule another that fills it. */
  rootTaken: bool;
  /** The modes that have yet to take their first look at the marking. */
  unstarted: Mode | null;
  /** The ordered places that have yet to show their first token. */
  unshown: Order | null;
  /** Its clock, while another block is in hand. */
  round: i32;
  time: f64;

  @inline entry(position: usize): Entry {
    return changetype<Entry>(this.heap + position);
  }

  /** Infinity if nothing is scheduled. */
  @inline earliestTime(): f64 {
    if (this.rootTaken) this.refillRoot();
    return this.last === 0 ? Infinity : this.entry(ROOT).time;
  }

  /**
   * Whether any event has the present time. Under a root that has been taken it looks at the root's
   * children, so that the gap stays open for the next event to be scheduled.
   */
  @inline hasAnyAt(time: f64): bool {
    return this.rootTaken
      ? this.isAt(ROOT * 2, time) || this.isAt(ROOT * 3, time)
      : this.isAt(ROOT, time);
  }

  /** Whether the earliest event has the present time and this phase. */
  @inline hasDue(time: f64, phase: i32): bool {
    return this.hasAnyAt(time) && this.earliestTime() === time && this.earliest().phase === phase;
  }

  /** Whether a clock or service has yet to end in the present round. */
  @inline hasTimedDue(): bool {
    return (
      this.hasAnyAt(state.time) &&
      this.earliestTime() === state.time &&
      this.earliest().phase <= phaseOfRound(state.round) + TIMED
    );
  }

  @inline private isAt(position: usize, time: f64): bool {
    return position <= this.last && this.entry(position).time === time;
  }

  /** Call `earliestTime` first. */
  @inline earliest(): Event {
    return this.entry(ROOT).event;
  }

  /** Call `earliestTime` first. */
  @inline take(): Event {
    const event = this.earliest();
    event.position = 0;
    this.rootTaken = true;
    return event;
  }

  @inline timeOf(event: Event): f64 {
    return this.entry(event.position).time;
  }

  /** It must not be scheduled. */
  @inline schedule(event: Event, time: f64): void {
    if (this.rootTaken) {
      this.rootTaken = false;
      this.sink(ROOT, event, time);
    } else this.append(event, time);
  }

  /** It may be scheduled or not. */
  @inline reschedule(event: Event, time: f64): void {
    if (event.position === 0) this.schedule(event, time);
    else this.settle(event.position, event, time);
  }

  /** It may be scheduled or not. */
  cancel(event: Event): void {
    const position = event.position;
    if (position === 0) return;
    const last = this.last;
    this.last = last - ROOT;
    event.position = 0;
    if (position !== last) this.settle(position, this.entry(last).event, this.entry(last).time);
  }

  private append(event: Event, time: f64): void {
    this.last += ROOT;
    if (this.last >= this.room) {
      const room = max<usize>(ROOT * 8, 2 * this.room);
      this.heap = enlarged(this.heap, this.room, room);
      this.room = room;
    }
    this.rise(this.last, event, time);
  }

  @inline private refillRoot(): void {
    const last = this.last;
    this.rootTaken = false;
    this.last = last - ROOT;
    if (last > ROOT) this.sink(ROOT, this.entry(last).event, this.entry(last).time);
  }

  private settle(position: usize, event: Event, time: f64): void {
    if (this.rise(position, event, time) === position) this.sink(position, event, time);
  }

  /** Returns where it ends up. Nothing rises into a root that has been taken. */
  @inline private rise(from: usize, event: Event, time: f64): usize {
    const heap = this.heap;
    const highest = this.rootTaken ? ROOT * 3 : ROOT;
    let position = from;
    while (position > highest) {
      const parent = (position >> 1) & ~(ROOT - 1);
      const above = changetype<Entry>(heap + parent);
      if (time >= above.time && (time > above.time || !event.precedes(above.event))) break;
      Block.put(heap, position, above.event, above.time);
      position = parent;
    }
    Block.put(heap, position, event, time);
    return position;
  }

  private sink(from: usize, event: Event, time: f64): void {
    const heap = this.heap;
    const last = this.last;
    let position = from;
    for (let child = position << 1; child <= last; child = position << 1) {
      if (child < last) {
        const left = changetype<Entry>(heap + child);
        const right = changetype<Entry>(heap + child + ROOT);
        // Adding the comparison avoids a branch that would be mispredicted half the time.
        if (left.time !== right.time) child += ROOT * <usize>(right.time < left.time);
        else if (right.event.precedes(left.event)) child += ROOT;
      }
      const below = changetype<Entry>(heap + child);
      if (time <= below.time && (time < below.time || event.precedes(below.event))) break;
      Block.put(heap, position, below.event, below.time);
      position = child;
    }
    Block.put(heap, position, event, time);
  }

  @inline private static put(heap: usize, position: usize, event: Event, time: f64): void {
    const entry = changetype<Entry>(heap + position);
    entry.time = time;
    entry.event = event;
    event.position = position;
  }
}
