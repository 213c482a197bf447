import { make } from "../memory";
import { Slot } from "../slots";
import { state } from "../state";
import { Durations } from "./durations";
import { TokenLine } from "./token-line";

/**
 * Times how long tokens stay in a place or depository. The oldest of a colour leaves first, unless a
 * race's server or a random departure order picks another.
 */
@unmanaged
export class Residence {
  times: Durations;
  line: TokenLine;
  slot: Slot;
  /** How many tokens are older than those that are about to leave. */
  ahead: i32;

  @inline change(count: i32): void {
    const line = this.line;
    if (count > 0) line.push(state.time, count);
    else if (count < 0) {
      let left = -count;
      do {
        const run = line.runAt(this.ahead);
        const residence = state.time - run.time;
        const taken = line.take(run, left);
        this.times.record(residence, taken);
        left -= taken;
      } while (left > 0);
      this.ahead = 0;
    }
  }
}

export function newResidence(times: Durations, line: TokenLine, slot: Slot): Residence {
  const residence = make<Residence>();
  residence.times = times;
  residence.line = line;
  residence.slot = slot;
  return residence;
}
