import { TraceKind } from "../codes";
import { allocate, make } from "./memory";
import { state } from "./state";

/** What an event of a mode, job class or output batch means to the breakpoints: nothing, a look at the conditions, or a hit. */
export const UNWATCHED = 0;
export const WATCHED = 1;

/** Counts the token game's events, and ends the call of the kernel after one that may be a place to stop. */
@unmanaged
export class EventCounter {
  event: f64;
  /** The event to stop after. */
  last: f64;
  /** Three-phase firings that end at this time have been counted, as one event. */
  deliveredAt: f64;
  /** By output batch, a byte that is 1 if it ends a firing. */
  endings: usize;
  /**
   * 0 while breakpoints are off. Else words by mode, then by job class and by output batch: `UNWATCHED`,
   * `WATCHED`, or the number of a breakpoint plus 2.
   */
  watches: usize;
  jobClasses: i32;
  batches: i32;
  /** The largest word of the events since it was cleared, or the first that names a breakpoint. */
  touched: i32;

  trace(kind: TraceKind, index: i32): void {
    let position = index;
    if (kind === TraceKind.fire) this.event++;
    else if (kind === TraceKind.complete) {
      this.event++;
      position += this.jobClasses;
    } else if (kind === TraceKind.deliver && load<u8>(this.endings + index) !== 0) {
      // A firing that took no time ends as part of whatever event came last.
      if (state.round === 0 && state.time !== this.deliveredAt) {
        this.deliveredAt = state.time;
        this.event++;
      }
      position += this.batches;
    } else return;
    const watch = this.watches === 0 ? UNWATCHED : load<i32>(this.watches + 4 * position);
    if (this.touched <= WATCHED) this.touched = max(this.touched, watch);
    if (watch === UNWATCHED && this.event < this.last) return;
    // The current step is the last of this call.
    state.withheld += state.budget - 1;
    state.budget = 1;
  }
}

export function newEventCounter(modes: i32, jobClasses: i32, batches: i32): EventCounter {
  const counter = make<EventCounter>();
  counter.last = Infinity;
  counter.deliveredAt = -1;
  counter.endings = allocate(batches);
  counter.jobClasses = modes;
  counter.batches = modes + jobClasses;
  return counter;
}

export function markEnding(counter: EventCounter, batch: i32): void {
  store<u8>(counter.endings + batch, 1);
}

export function eventOf(counter: EventCounter): f64 {
  return counter.event;
}
