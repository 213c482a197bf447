// Runs on until the marking is a given one again.

import { LAST_ROUND } from "../codes";
import { advance, findNext } from "./blocks";
import { allocate, make, nth } from "./memory";
import { Slot } from "./slots";

@unmanaged
class Count {
  slot: Slot;
  tokens: i32;
}

@unmanaged
class Marking {
  counts: usize;
  length: i32;
  /** The count that differed last time, which is likely to differ again. */
  differing: i32;
}

export function newMarking(length: i32): Marking {
  const marking = make<Marking>();
  marking.counts = allocate(length * offsetof<Count>());
  marking.length = length;
  return marking;
}

export function setCount(marking: Marking, position: i32, slot: Slot, tokens: i32): void {
  nth<Count>(marking.counts, position).slot = slot;
  nth<Count>(marking.counts, position).tokens = tokens;
}

export function holds(marking: Marking): bool {
  for (let left = marking.length; left > 0; left--) {
    const count = nth<Count>(marking.counts, marking.differing);
    if (count.slot.tokens !== count.tokens) return false;
    marking.differing = marking.differing + 1 === marking.length ? 0 : marking.differing + 1;
  }
  return true;
}

/** Does one time after another until the marking holds after it, but none after `until`. Returns what is left of the budget. */
export function advanceTo(marking: Marking, until: f64, budget: i32): i32 {
  let left = budget;
  do {
    const time = findNext();
    if (time > until || time === Infinity) break;
    left = advance(time, LAST_ROUND, left);
  } while (left > 0 && !holds(marking));
  return left;
}
