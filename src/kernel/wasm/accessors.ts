// What the TypeScript around the kernel may read and do while it runs.

import { Delivery } from "./delivery";
import { MoveList, RaceMode } from "./mode";
import { Stream } from "./random";
import { Slot } from "./slots";
import { state } from "./state";

export function tokensOf(slot: Slot): i32 {
  return slot.tokens;
}

/** The integral of its count up to a time with no events before it left. */
export function areaOf(slot: Slot, time: f64): f64 {
  return slot.area + <f64>slot.tokens * (time - slot.since);
}

export function departuresOf(slot: Slot): f64 {
  return <f64>slot.departures;
}

/** The time and round of the current block. */
export function now(): f64 {
  return state.time;
}

export function round(): i32 {
  return state.round;
}

export function uniform(stream: Stream): f64 {
  return stream.uniform();
}

export function exponential(stream: Stream): f64 {
  return stream.exponential();
}

export function normal(stream: Stream): f64 {
  return stream.normal();
}

/** Takes in an output batch from another worker. */
export function receive(batch: MoveList, time: f64, round: i32, sequence: i32, count: i32): void {
  for (let moveList: MoveList | null = batch; moveList; moveList = moveList.next) {
    const block = moveList.block;
    if (block) Delivery.schedule(block, moveList, time, round, sequence, count);
  }
}

/** Whether the observer is told of all that is traced. */
export function setTracing(tracing: bool): void {
  state.tellsHost = tracing;
  state.tracing = tracing || state.tracers !== null;
}

/** While the observer is told of a send. */
export function arrivalOfBatch(): f64 {
  return state.observedTime;
}

/** Of a race that is not exponential: whether any of its clocks runs or has been stopped part way. */
export function hasClocks(mode: RaceMode): bool {
  return mode.running !== null || mode.stopped !== null;
}
