import { Happening, Limit } from "../codes";
import { exceed, observe } from "./host";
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
  observed: i32;

  @inline watches(): usize {
    return changetype<usize>(this) + offsetof<Slot>();
  }

  @inline add(count: i32): void {
    const before = this.tokens;
    const after = before + count;
    if (after < 0) exceed(Limit.tokensInSlot, this.index);
    this.tokens = after;
    this.area += <f64>before * (state.time - this.since);
    this.since = state.time;
    this.departures -= count & (count >> 31);

    const end = this.watchesEnd;
    for (let at = this.watches(); at < end; at += offsetof<Watch>()) {
      const watch = changetype<Watch>(at);
      const mode = watch.mode;
      if (watch.onRise !== 0) {
        const rise = <i32>(before < watch.threshold) - <i32>(after < watch.threshold);
        if (rise === 0) continue;
        const was = mode.unmet;
        mode.unmet = was + rise * watch.onRise;
        if (was + mode.unmet !== 1) continue;
      }
      mode.notify();
    }
    if (this.observed) observe(Happening.change, this.index, count);
  }
}

/** For where `add` is too rare to be worth inlining. */
export function addTo(slot: Slot, count: i32): void {
  slot.add(count);
}
