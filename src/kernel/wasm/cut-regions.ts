// A region that is cut between workers never fires by itself. Its parts agree on each firing.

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
