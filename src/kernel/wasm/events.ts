// Events, and the block: a group of regions with one clock and one event list.

import { EventKind } from "../codes";
import { enlarged, make } from "./memory";
import { Mode } from "./mode";
import { OrderedPlace } from "./ordered-places";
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
  /** By kind: a move list of an output batch, a mode, a job class or a queue. */
  source: Source;
  /** Different for all events of one source. */
  sequence: i32;
  /** When within its time it happens: even for a delivery, else odd. */
  phase: i32;
  /** Its offset in the heap, or 0 if it is not scheduled. */
  position: usize;
  /** Of a delivery: how many times its output batch comes. */
  count: i32;
  /** Links for the chain that holds it. */
  next: Event | null;
  previous: Event | null;
  /** Work or time that is left while it is not scheduled. */
  remaining: f64;
  /** When a job came, a clock was drawn or an output batch was sent. */
  arrival: f64;
  /** Of a job: its place in a waiting line, and the deliveries that it releases when it is done. */
  key: f64;
  deferredOutputs: Event | null;

  @inline static create(kind: EventKind, source: Source, sequence: i32): Event {
    let event = state.freeEvents;
    if (event) state.freeEvents = event.next;
    else event = make<Event>();
    event.kind = kind;
    event.source = source;
    event.sequence = sequence;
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
    if (this.sequence !== other.sequence)
      return Stream.mix(this.sequence) < Stream.mix(other.sequence);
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

/** A stretch of memory that holds records of one block. */
@unmanaged
export class Span {
  start: usize;
  end: usize;
  next: Span | null;
}

/** The bytes of an entry, and so the offset of the root. */
export const ROOT: usize = 16;
/** The bytes of an entry's children, which lie side by side. */
export const CHILDREN_BYTES: usize = 4 * ROOT;

export function firstChild(position: usize): usize {
  return 4 * position - 2 * ROOT;
}

/** With its offset added, the bits in an empty entry: unlike any other's, and above any time's. */
const VACANT: i64 = 0x7ff8000000000000;

/**
 * Regions that share a clock and an event list. The list is a four-way heap in the order (time,
 * phase, hashed sequence number, kind, source). That order is total and does not depend on what
 * else is in the heap, so a region sees its events in the same order wherever it runs.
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
  unshown: OrderedPlace | null;
  band: i32;
  spans: Span | null;
  /** Its clock, while another block is current. */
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
   * children, so that the gap stays open for the next event to be scheduled. Times are compared as bits.
   */
  @inline hasAnyAt(time: f64): bool {
    const heap = this.heap;
    const bits = reinterpret<i64>(time);
    if (!this.rootTaken)
      return <bool>(<i32>(this.last !== 0) & <i32>(load<i64>(heap, ROOT) === bits));
    return <bool>(
      (<i32>(load<i64>(heap, ROOT * 2) === bits) |
        <i32>(load<i64>(heap, ROOT * 3) === bits) |
        <i32>(load<i64>(heap, ROOT * 4) === bits) |
        <i32>(load<i64>(heap, ROOT * 5) === bits))
    );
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
    const time = this.removeLast();
    event.position = 0;
    if (position !== last) this.settle(position, this.entry(last).event, time);
  }

  private append(event: Event, time: f64): void {
    this.last += ROOT;
    if (this.last + CHILDREN_BYTES >= this.room) {
      const room = max<usize>(ROOT * 8, 2 * this.room);
      this.heap = enlarged(this.heap, this.room, room);
      for (let at = this.room; at < room; at += ROOT) this.vacate(at);
      this.room = room;
    }
    this.rise(this.last, event, time);
  }

  @inline private refillRoot(): void {
    const last = this.last;
    this.rootTaken = false;
    const time = this.removeLast();
    if (last > ROOT) this.sink(ROOT, this.entry(last).event, time);
  }

  /** Returns its time. */
  @inline private removeLast(): f64 {
    const time = this.entry(this.last).time;
    this.vacate(this.last);
    this.last -= ROOT;
    return time;
  }

  @inline private vacate(position: usize): void {
    store<i64>(this.heap + position, VACANT + <i64>position);
  }

  private settle(position: usize, event: Event, time: f64): void {
    if (this.rise(position, event, time) === position) this.sink(position, event, time);
  }

  /** Returns where it ends up. Nothing rises into a root that has been taken. */
  @inline private rise(from: usize, event: Event, time: f64): usize {
    const heap = this.heap;
    const highest = this.rootTaken ? ROOT + CHILDREN_BYTES : ROOT;
    let position = from;
    while (position > highest) {
      const parent = ((position + 2 * ROOT) >> 2) & ~(ROOT - 1);
      const above = changetype<Entry>(heap + parent);
      const due = above.time;
      if (time > due) break;
      if (time >= due) if (!event.precedes(above.event)) break;
      Block.put(heap, position, above.event, due);
      position = parent;
    }
    Block.put(heap, position, event, time);
    return position;
  }

  private sink(from: usize, event: Event, time: f64): void {
    const heap = this.heap;
    const last = this.last;
    const bits = reinterpret<i64>(time);
    let position = from;
    for (let first = firstChild(position); first <= last; first = firstChild(position)) {
      // Times order as their bits do, and whole numbers can be chosen among without branches, which
      // would be mispredicted most of the time.
      const a = load<i64>(heap + first);
      const b = load<i64>(heap + first, ROOT);
      const c = load<i64>(heap + first, 2 * ROOT);
      const d = load<i64>(heap + first, 3 * ROOT);
      const left = select(b, a, b < a);
      const right = select(d, c, d < c);
      let child = first + ROOT * select<usize>(2 + <usize>(d < c), <usize>(b < a), right < left);
      if (<i32>(a === b) | <i32>(c === d) | <i32>(left === right)) child = this.earliestFrom(first);
      const below = changetype<Entry>(heap + child);
      const least = select(right, left, right < left);
      if (bits <= least) {
        if (bits < least) break;
        if (event.precedes(below.event)) break;
      }
      Block.put(heap, position, below.event, reinterpret<f64>(least));
      position = child;
    }
    Block.put(heap, position, event, time);
  }

  /** The earliest of an entry's children, among which times are tied. */
  private earliestFrom(first: usize): usize {
    let best = first;
    for (let at = first + ROOT; at < first + CHILDREN_BYTES; at += ROOT) {
      const time = this.entry(at).time;
      const least = this.entry(best).time;
      if (time < least || (time === least && this.entry(at).event.precedes(this.entry(best).event)))
        best = at;
    }
    return best;
  }

  @inline private static put(heap: usize, position: usize, event: Event, time: f64): void {
    const entry = changetype<Entry>(heap + position);
    entry.time = time;
    entry.event = event;
    event.position = position;
  }
}
