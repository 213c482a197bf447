// A slot is one counter of the marking, with its statistics and the modes that depend on it.

import { Limit } from "../codes";
import { slotChanged } from "./collectors/listeners";
import { Subscription } from "./collectors/subscription";
import { exceed } from "./host";
import { Mode } from "./mode";
import { state } from "./state";

/** One entry of a slot's dependency list. */
@unmanaged
export class Watch {
  /** The mode is told when the count passes between `threshold - 1` and `threshold`. */
  threshold: i32;
  /** What a rise through the threshold adds to its unmet conditions; 0 to be told of any change. */
  onRise: i32;
  mode: Mode;
}

/** A count with its statistics since the start of the run. Its watches follow it in memory. */
@unmanaged
export class Slot {
  tokens: i32;
  watchesEnd: usize;
  /** When the count last changed, and its integral up to then. */
  since: f64;
  area: f64;
  departures: i64;
  index: i32;
  listeners: Subscription | null;

  @inline watches(): usize {
    return changetype<usize>(this) + offsetof<Slot>();
  }

  @inline add(count: i32): void {
    const before = this.tokens;
    const after = before + count;
    if (after < 0) exceed(Limit.tokensInSlot, this.index);
    this.tokens = after;
    const time = state.time;
    this.area += <f64>before * (time - this.since);
    this.since = time;
    this.departures -= count & (count >> 31);

    const end = this.watchesEnd;
    let at = this.watches();
    if (at < end) {
      do {
        const watch = changetype<Watch>(at);
        const mode = watch.mode;
        const onRise = watch.onRise;
        at += offsetof<Watch>();
        if (onRise !== 0) {
          const threshold = watch.threshold;
          const rise = <i32>(before < threshold) - <i32>(after < threshold);
          if (rise === 0) continue;
          const was = mode.unmet;
          const unmet = was + rise * onRise;
          mode.unmet = unmet;
          if (was + unmet !== 1) continue;
        }
        mode.notify();
      } while (at < end);
    }
    const listeners = this.listeners;
    if (listeners) slotChanged(listeners, count);
  }
}

/** For where `add` is too rare to be worth inlining. */
export function addTo(slot: Slot, count: i32): void {
  slot.add(count);
}
