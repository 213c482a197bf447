// A large net is cut into blocks that each fit a processor's cache. They take turns in windows of
// their own, exactly as workers do, so the cut has no effect on the results.

import { SWEEP_DEPTH } from "../codes";
import { Delivery } from "./delivery";
import { Block } from "./events";
import { nth } from "./memory";
import { preloadDeliveries, preloadRecords } from "./preload";
import { isEnd, state } from "./state";
import { runBlock } from "./step";

let nextTime: f64 = 0;
let nextRound = 0;

/** Whether the current block is in the middle of a round. */
export function isUnsettled(): bool {
  const listsEmpty =
    isEnd(state.readyRegions) &&
    isEnd(state.earlyModes) &&
    isEnd(state.lateModes) &&
    isEnd(state.changedQueues) &&
    isEnd(state.changedPlaces);
  return !listsEmpty || state.block.hasTimedDue();
}

function considerTimestamp(time: f64, round: i32): void {
  if (time > nextTime || (time === nextTime && round >= nextRound)) return;
  nextTime = time;
  nextRound = round;
}

/** The time of the next thing that the kernel would do; Infinity if there is none. */
export function findNext(): f64 {
  nextTime = Infinity;
  nextRound = 0;
  if (isUnsettled()) considerTimestamp(state.time, state.round);
  if (state.arrivalCount > 0) considerTimestamp(state.time, state.round + 1);
  for (let at = 0; at < state.blockCount; at++) {
    const block = nth<Block>(state.blocks, at);
    if (block.unstarted || block.unshown) considerTimestamp(0, 0);
    const due = block.earliestTime();
    if (due < Infinity) considerTimestamp(due, block.earliest().phase >> 1);
  }
  return nextTime;
}

/** The round that goes with the time of the last `findNext`. */
export function foundRound(): i32 {
  return nextRound;
}

/** The current block must be between rounds. */
export function switchToBlock(block: Block): void {
  const old = state.block;
  if (block !== old) {
    Delivery.scheduleArrivals(state.round + 1);
    old.time = state.time;
    old.round = state.round;
    state.block = block;
    state.time = block.time;
    state.round = block.round;
  }
  for (let mode = block.unstarted; mode; mode = block.unstarted) {
    const rest = mode.unlist();
    block.unstarted = isEnd(rest) ? null : rest;
    mode.notify();
  }
  for (let place = block.unshown; place; place = block.unshown) {
    block.unshown = place.nextUnshown;
    place.list();
  }
}

/** Does all that comes before the edge, but at most `budget` steps, and returns what is left of it. */
export function advance(edgeTime: f64, edgeRound: i32, budget: i32): i32 {
  state.budget = budget;
  state.withheld = 0;
  if (isUnsettled()) runBlock(state.time, state.round + 1);
  while (state.budget > 0) {
    const next = findNext();
    if (next > edgeTime || next === Infinity || (next === edgeTime && nextRound >= edgeRound))
      break;
    let time = next + state.blockLookahead;
    let round = time > next ? 0 : nextRound + 1;
    if (time > edgeTime || (time === edgeTime && round > edgeRound)) {
      time = edgeTime;
      round = edgeRound;
    }
    for (let at = 0; at < state.blockCount && state.budget > 0; at++) {
      switchToBlock(nth<Block>(state.blocks, at));
      runBlock(time, round);
    }
  }
  return state.budget + state.withheld;
}

/** One of the windows of a sweep. */
@unmanaged
class Pass {
  edge: f64;
  /** How far the band of the same number may go before another worker can affect it. */
  safe: f64;
  nextBlock: i32;
}

const PASSES = memory.data(SWEEP_DEPTH * offsetof<Pass>(), 8);

/**
 * Does up to `SWEEP_DEPTH` windows in one pass over the blocks, each window a band behind the one
 * before, so that a band is run several times while it is in the cache. Other workers send nothing
 * for before `edgeTime`, and nothing is done from `horizon` on. Returns what is left of the budget.
 */
export function sweep(edgeTime: f64, horizon: f64, budget: i32): i32 {
  state.budget = budget;
  state.withheld = 0;
  if (isUnsettled()) return budget;
  let edge = findNext();
  if (min(min(edgeTime, horizon), edge + state.blockLookahead) <= edge) return budget;
  let safe = edgeTime;
  for (let at = 0; at < SWEEP_DEPTH; at++) {
    const pass = nth<Pass>(PASSES, at);
    edge = min(horizon, edge + state.blockLookahead);
    pass.edge = edge;
    pass.safe = safe;
    pass.nextBlock = 0;
    safe += state.blockLookahead;
  }
  const last = nth<Pass>(PASSES, SWEEP_DEPTH - 1);
  for (let front = 0; last.nextBlock < state.blockCount && state.budget > 0; front++) {
    for (let at = 0; at < SWEEP_DEPTH; at++) {
      const pass = nth<Pass>(PASSES, at);
      for (; pass.nextBlock < state.blockCount && state.budget > 0; pass.nextBlock++) {
        const block = nth<Block>(state.blocks, pass.nextBlock);
        if (block.band > front - at) break;
        const time = min(pass.edge, nth<Pass>(PASSES, min(block.band, SWEEP_DEPTH - 1)).safe);
        if (at === 0) preloadRecords(block);
        switchToBlock(block);
        // An earlier sweep may have taken it further.
        if (state.time >= time) continue;
        preloadDeliveries(block, time);
        runBlock(time, 0);
      }
    }
  }
  return state.budget + state.withheld;
}

/** The latest time that any block has come to. */
export function clock(): f64 {
  let time = state.time;
  for (let at = 0; at < state.blockCount; at++) time = max(time, nth<Block>(state.blocks, at).time);
  return time;
}
