// What the TypeScript around the kernel may read and do while it runs.

import { Service } from "../codes";
import { Delivery } from "./delivery";
import { MoveList, RaceMode } from "./mode";
import { JobClass, Queue } from "./queues/queue";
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

export function observeSlot(slot: Slot, observed: bool): void {
  slot.observed = observed;
}

export function setTracing(tracing: bool): void {
  state.tracing = tracing;
}

/** Tells the observer of its completions, even when it is not tracing. */
export function observeJobClass(jobClass: JobClass): void {
  jobClass.observed = true;
}

/** Tells the observer which of its servers is done, each time that it fires. */
export function observeRace(mode: RaceMode): void {
  mode.observed = true;
}

/** Tells the observer each time that it has handed out its servers. */
export function observeQueue(queue: Queue): void {
  queue.observed = true;
}

/** How many servers work on the jobs of a class, which this slot counts. Their number must be limited. */
export function serversOf(jobClass: JobClass, jobs: Slot): f64 {
  const queue = jobClass.queue;
  if (jobs.tokens === 0) return 0;
  if (queue.service === Service.shared)
    return <f64>jobs.tokens * min(1.0, queue.servers / <f64>queue.population);
  let servers = 0;
  let job = queue.serving;
  while (job) {
    if (job.source === jobClass) servers++;
    job = job.next;
  }
  return servers;
}

/** While the observer is told of a completion: how long the job has been in its queue. */
export function residenceTimeOfJob(): f64 {
  return state.time - state.observedTime;
}

/** While the observer is told of a send. */
export function arrivalOfBatch(): f64 {
  return state.observedTime;
}

/** Of a race that is not exponential: whether any of its clocks runs or has been stopped part way. */
export function hasClocks(mode: RaceMode): bool {
  return mode.running !== null || mode.stopped !== null;
}
