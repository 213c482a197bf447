// What the token game needs beyond a batch run: to stop at an event, look inside, and force a firing.

import { Action, ModeKind, SMALL_REGION, UpdatePolicy } from "../../compile/codes";
import { Readiness } from "../codes";
import { isUnsettled, switchToBlock } from "./blocks";
import { Arrival } from "./delivery";
import { Block, Event, ROOT } from "./events";
import { Firing, Move } from "./firing";
import { write } from "./host";
import { nth } from "./memory";
import { ConflictMode, Mode, RaceMode } from "./mode";
import { Queue } from "./queues/queue";
import { Races } from "./races";
import { Slot } from "./slots";
import { isEnd, state } from "./state";
import { runBlock } from "./step";

/**
 * Does what a run would do next anyway, short of an event: it updates the enabling and applies the
 * pending arrivals.
 */
export function settle(): void {
  switchToBlock(state.block);
  state.budget = 0;
  runBlock(state.time, state.round + 1);
  while (state.arrivalCount > 0 && !isUnsettled()) {
    state.budget = 1;
    runBlock(state.time, state.round + 2);
  }
}

/** Adds to their slots, or takes off again, the tokens that are crossing between regions in no time. Nobody is told. */
export function countArrivals(sign: i32): void {
  for (let position = 0; position < state.arrivalCount; position++) {
    const arrival = nth<Arrival>(state.arrivals, position);
    for (let at = arrival.moveList.moves; at < arrival.moveList.movesEnd; at += offsetof<Move>()) {
      const move = changetype<Move>(at);
      if (move.action === Action.add)
        changetype<Slot>(move.target).tokens += sign * move.count * arrival.count;
    }
  }
}

/** Counts those tokens as having arrived. */
export function tokensWithArrivals(slot: Slot): i32 {
  countArrivals(1);
  const tokens = slot.tokens;
  countArrivals(-1);
  return tokens;
}

/** The kernel must be settled. */
export function readinessOf(mode: Mode): Readiness {
  if (mode.kind > ModeKind.threePhase) {
    const race = changetype<RaceMode>(mode);
    if (!isEnd(state.readyRegions))
      return Races.busyServers(race) > 0 ? Readiness.outranked : Readiness.disabled;
    const runs = mode.kind === ModeKind.exponential ? race.totalRate > 0 : race.runningCount > 0;
    return runs ? Readiness.ready : Readiness.disabled;
  }
  const conflictMode = changetype<ConflictMode>(mode);
  if (mode.updatePolicy === UpdatePolicy.entryBit ? mode.unmet > 0 : conflictMode.weight === 0)
    return Readiness.disabled;
  const region = mode.region;
  const best =
    region.entryCount > SMALL_REGION
      ? region.bestPriority()
      : region.entry(ctz(region.enabled)).priority;
  return conflictMode.entry.priority < best ? Readiness.outranked : Readiness.ready;
}

/**
 * Fires a ready mode at a time with no events before it left. A race uses up the clock that would
 * have run out first, so its other clocks and all else stand as after any firing.
 */
export function force(mode: Mode, time: f64): void {
  if (time > state.time) state.round = 0;
  state.time = time;
  if (mode.kind > ModeKind.threePhase) {
    const block = state.block;
    let first = changetype<Event>(changetype<RaceMode>(mode).running);
    let clock = first.next;
    if (mode.kind === ModeKind.exponential) clock = null;
    while (clock) {
      if (block.timeOf(clock) < block.timeOf(first)) first = clock;
      clock = clock.next;
    }
    block.cancel(first);
    Races.expire(first);
  }
  Firing.fire(mode);
}

function writeEvent(event: Event, time: f64): void {
  write(event.kind);
  write(event.source.index);
  write(event.arrival);
  write(time);
}

/** Writes the kind, source, start and time of each event, in no order. */
export function listEvents(block: Block): void {
  block.earliestTime();
  for (let at = ROOT; at <= block.last; at += ROOT)
    writeEvent(block.entry(at).event, block.entry(at).time);
}

/** Writes its waiting jobs like events, with their keys for times. The first few are the next. */
export function listWaitingJobs(queue: Queue, most: i32): void {
  for (let at = 1; at <= min(most, queue.length); at++)
    writeEvent(changetype<Event>(queue.entry(at).value), queue.entry(at).key);
}

export function waitingCount(queue: Queue): i32 {
  return queue.length;
}
