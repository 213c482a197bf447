// Bounds on what a kernel will send, from its event lists and its future random numbers.

import { ModeKind } from "../../compile/codes";
import { EventKind } from "../codes";
import { isUnsettled } from "./blocks";
import { Arrival } from "./delivery";
import { Block, CHILDREN_BYTES, firstChild, ROOT } from "./events";
import { allocate, nth } from "./memory";
import { Mode, RaceMode } from "./mode";
import { JobClass } from "./queues/queue";
import { state } from "./state";

/**
 * How soon after an event a message can arrive: on a path that no future list covers, and on any
 * path.
 */
@unmanaged
class BorderDistance {
  uncovered: f64;
  shortest: f64;
}

/** The records lie by output batch, then by mode, job class and queue. */
@unmanaged
class BoundSearch {
  records: usize;
  modes: i32;
  jobClasses: i32;
  queues: i32;
  surplus: f64;
  time: f64;
  round: i32;

  @inline consider(index: i32, time: f64, round: i32): void {
    const distance = nth<BorderDistance>(this.records, index);
    // Delays are summed here in another order than they will pass, which may round differently.
    const later = (time + min(distance.uncovered, distance.shortest + this.surplus)) * (1 - 1e-13);
    const arrival = max(time, later);
    const next = later > time ? 0 : round + 1;
    if (arrival > this.time || (arrival === this.time && next >= this.round)) return;
    this.time = arrival;
    this.round = next;
  }

  /** No event below one that is too late can lower the bound. */
  visit(block: Block, position: usize): void {
    if (position > block.last || block.entry(position).time > this.time) return;
    const event = block.entry(position).event;
    let first = event.kind === EventKind.delivery ? 0 : this.modes;
    if (event.kind >= EventKind.job)
      first = event.kind === EventKind.job ? this.jobClasses : this.queues;
    const time = block.entry(position).time;
    const round = event.phase >> 1;
    this.consider(first + event.source.index, time, round);
    for (let at: usize = 0; at < CHILDREN_BYTES; at += ROOT)
      this.visit(block, firstChild(position) + at);
  }
}

const search = changetype<BoundSearch>(memory.data(offsetof<BoundSearch>(), 8));

/** Returns where the records go. */
export function prepareBoundSearch(modes: i32, jobClasses: i32, queues: i32, count: i32): usize {
  search.records = allocate(count * offsetof<BorderDistance>());
  search.modes = modes;
  search.jobClasses = jobClasses;
  search.queues = queues;
  return search.records;
}

/**
 * The earliest time at which a message can arrive for what the kernel has pending, or -1 in the
 * middle of a round. `surplus` is what every future list adds to its least delay.
 */
export function findBound(surplus: f64): f64 {
  if (isUnsettled()) return -1;
  search.surplus = surplus;
  search.time = Infinity;
  search.round = 0;
  for (let at = 0; at < state.arrivalCount; at++)
    search.consider(nth<Arrival>(state.arrivals, at).moveList.index, state.time, state.round + 1);
  for (let at = 0; at < state.blockCount; at++) {
    const block = nth<Block>(state.blocks, at);
    if (block.unstarted || block.unshown) return -1;
    block.earliestTime();
    search.visit(block, ROOT);
  }
  return search.time;
}

export function boundRound(): i32 {
  return search.round;
}

/** The next delay of a timed mode whose law does not read the marking. */
export function drawDelay(mode: Mode): f64 {
  if (mode.kind !== ModeKind.exponential) return mode.law.draw(mode);
  return mode.exponential() / changetype<RaceMode>(mode).rate;
}

export function drawDemand(jobClass: JobClass): f64 {
  return jobClass.law.draw(jobClass.queue);
}

/** The least of its next delays. Its stream is left as it was. */
export function peekDelays(mode: Mode, count: i32): f64 {
  const position = mode.position;
  let least = Infinity;
  for (let left = count; left > 0; left--) least = min(least, drawDelay(mode));
  mode.position = position;
  return least;
}

export function peekDemands(jobClass: JobClass, count: i32): f64 {
  const position = jobClass.queue.position;
  let least = Infinity;
  for (let left = count; left > 0; left--) least = min(least, drawDemand(jobClass));
  jobClass.queue.position = position;
  return least;
}
