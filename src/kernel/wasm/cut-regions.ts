// A region that is cut between workers never fires by itself. Its parts agree on each firing.

import { switchToBlock } from "./blocks";
import { Firing } from "./firing";
import { Region } from "./region";
import { END, state } from "./state";

/** Keeps it off the worklist for good, by making it seem to be on it. */
export function holdRegion(region: Region): void {
  region.nextListed = changetype<Region>(END);
}

/**
 * Of a small region: the position of its enabled conflict entry of the highest priority; 32 if
 * there is none.
 */
export function bestConflictEntry(region: Region): i32 {
  return ctz(region.enabled);
}

/** All that comes before the timestamp must be done. */
export function setClock(time: f64, round: i32): void {
  state.time = time;
  state.round = round;
}

/** What a firing on another worker does to the slots that this one shares with it. */
export function applyMoves(start: usize, end: usize): void {
  Firing.apply(start, end, 1);
}

/** From now on a run that has used up its budget leaves the queues as they are, since a conflict may yet add to them. */
export function deferDispatch(): void {
  state.defersDispatch = true;
}

/** Whether its first step at a timestamp that it has not begun is to take arrivals. */
export function startsWithArrivals(time: f64, round: i32): bool {
  const block = state.block;
  // That starts its modes, if this is the start of the run.
  switchToBlock(block);
  if (state.arrivalCount > 0) return true;
  return block.earliestTime() === time && block.earliest().phase === round << 1;
}
