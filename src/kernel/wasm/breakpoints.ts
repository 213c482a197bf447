// Plays the token game on to a breakpoint.

import { LAST_ROUND } from "../codes";
import { advance } from "./blocks";
import { EventCounter, UNWATCHED, WATCHED } from "./event-counter";
import { Formula } from "./formula";
import { allocate, make } from "./memory";
import { countArrivals, settle } from "./token-game";

@unmanaged
class Condition {
  formula: Formula;
  breakpoint: i32;
  held: bool;
  next: Condition | null;
}

@unmanaged
class Breakpoints {
  /** As in `EventCounter`. */
  watches: usize;
  conditions: Condition | null;
  /** The number of the one that the last call of `play` hit, or -1. */
  hit: i32;
}

export function newBreakpoints(watches: i32): Breakpoints {
  const breakpoints = make<Breakpoints>();
  breakpoints.watches = allocate(4 * watches);
  return breakpoints;
}

/** `breakpoint` is -1 for an event that can only change a condition. */
export function watchEvents(breakpoints: Breakpoints, position: i32, breakpoint: i32): void {
  store<i32>(breakpoints.watches + 4 * position, breakpoint + 2);
}

/** The last that is added comes first. */
export function addCondition(breakpoints: Breakpoints, formula: Formula, breakpoint: i32): void {
  const condition = make<Condition>();
  condition.formula = formula;
  condition.breakpoint = breakpoint;
  condition.next = breakpoints.conditions;
  breakpoints.conditions = condition;
}

/** The first condition that has turned true since the last look, or -1. So a game can go on from where one holds. */
export function turnedTrue(breakpoints: Breakpoints): i32 {
  let found = -1;
  countArrivals(1);
  for (let each = breakpoints.conditions; each; each = changetype<Condition>(each).next) {
    const holds = each.formula.evaluate() !== 0;
    if (holds && !each.held && found < 0) found = each.breakpoint;
    each.held = holds;
  }
  countArrivals(-1);
  return found;
}

/** Makes the counter heed these breakpoints, or none, and stop after the event `last`. */
export function aim(counter: EventCounter, breakpoints: Breakpoints | null, last: f64): void {
  counter.watches = breakpoints ? breakpoints.watches : 0;
  counter.last = last;
  counter.touched = UNWATCHED;
  if (breakpoints) breakpoints.hit = -1;
}

/** The breakpoint that the last event has hit, or -1. The kernel must be settled. */
export function hitOf(counter: EventCounter, breakpoints: Breakpoints): i32 {
  const touched = counter.touched;
  counter.touched = UNWATCHED;
  if (touched === UNWATCHED) return breakpoints.hit;
  const condition = turnedTrue(breakpoints);
  breakpoints.hit = touched > WATCHED ? touched - 2 : condition;
  return breakpoints.hit;
}

/** Goes to the counter's last event, through `until` or to a breakpoint, and settles. Returns what is left of the budget. */
export function play(
  counter: EventCounter,
  breakpoints: Breakpoints | null,
  until: f64,
  budget: i32,
): i32 {
  let left = budget;
  while (true) {
    left = advance(until, LAST_ROUND, left);
    settle();
    if (!breakpoints || counter.touched === UNWATCHED) return left;
    if (hitOf(counter, breakpoints) >= 0 || left <= 0 || counter.event >= counter.last) return left;
  }
}
