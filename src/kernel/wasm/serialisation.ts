// Writes the state of one element as numbers that name no address, and reads it back into a kernel
// that may run another partition of the net. Each `load` reads exactly what its `save` wrote. A
// kernel is saved between two times, when nothing is pending but events.

import { ModeKind } from "../../compile/codes";
import { EventKind, Service } from "../codes";
import { switchToBlock } from "./blocks";
import { Block, Event, ROOT } from "./events";
import { locateBatch, locateJobClass, locateSlot, read, write } from "./host";
import { Law } from "./laws";
import { nth } from "./memory";
import { Mode, RaceMode } from "./mode";
import { OrderedPlace } from "./ordered-places";
import { PriorityQueue } from "./priority-queue";
import { JobClass, Queue } from "./queues/queue";
import { Source, Stream } from "./random";
import { Region } from "./region";
import { addTo, Slot } from "./slots";
import { state } from "./state";

export function saveStream(stream: Stream): void {
  write(<u32>stream.position);
  write(<u32>(stream.position >> 32));
  write(stream.lastSequence);
}

export function loadStream(stream: Stream): void {
  stream.position = <u64>read();
  stream.position |= (<u64>read()) << 32;
  stream.lastSequence = <i32>read();
}

export function saveTurn(law: Law): void {
  write(law.turns);
}

export function loadTurn(law: Law): void {
  law.turns = read();
}

export function saveSlot(slot: Slot): void {
  write(slot.tokens);
  write(slot.since);
  write(slot.area);
  write(<f64>slot.departures);
}

/** Adding the difference tells the modes that watch it. */
export function loadSlot(slot: Slot): void {
  addTo(slot, <i32>read() - slot.tokens);
  slot.since = read();
  slot.area = read();
  slot.departures = <i64>read();
}

/** Call it before loading, on a kernel that has not run. */
export function startAt(time: f64): void {
  for (let at = 0; at < state.blockCount; at++) {
    switchToBlock(nth<Block>(state.blocks, at));
    state.time = time;
  }
}

function saveEvent(block: Block, event: Event): void {
  write(event.sequence);
  write(event.position === 0 ? -1 : block.timeOf(event));
  write(event.remaining);
}

function loadEvent(block: Block, event: Event): Event {
  event.sequence = <i32>read();
  const time = read();
  event.remaining = read();
  event.arrival = state.time;
  if (time >= 0) block.schedule(event, time);
  return event;
}

function saveJob(block: Block, job: Event): void {
  write(job.source.index);
  saveEvent(block, job);
  write(job.key);
  write(job.arrival);
  let delivery = job.deferredOutputs;
  while (delivery) {
    write(delivery.source.index);
    write(delivery.count);
    delivery = delivery.next;
  }
  write(-1);
}

function loadJob(block: Block): Event {
  const jobClass = changetype<Source>(locateJobClass(<i32>read()));
  const job = loadEvent(block, Event.create(EventKind.job, jobClass, 0));
  job.key = read();
  job.arrival = read();
  job.deferredOutputs = null;
  let last: Event | null = null;
  for (let batch = read(); batch >= 0; batch = read()) {
    const delivery = Event.create(
      EventKind.delivery,
      changetype<Source>(locateBatch(<i32>batch)),
      0,
    );
    delivery.count = <i32>read();
    delivery.next = null;
    if (last) last.next = delivery;
    else job.deferredOutputs = delivery;
    last = delivery;
  }
  return job;
}

/** Oldest first, so that joining them in turn gives the same chain. */
function saveChain(block: Block, first: Event | null): void {
  let count = 0;
  let last: Event | null = null;
  let event = first;
  while (event) {
    count++;
    last = event;
    event = event.next;
  }
  write(count);
  while (last) {
    if (last.kind === EventKind.job) saveJob(block, last);
    else saveEvent(block, last);
    last = last.previous;
  }
}

function loadClocks(mode: RaceMode, count: i32): Event | null {
  let first: Event | null = null;
  for (let left = count; left > 0; left--) {
    first = loadEvent(mode.region.block, Event.create(EventKind.clock, mode, 0)).joinChain(first);
  }
  return first;
}

export function saveMode(mode: Mode): void {
  const race = changetype<RaceMode>(mode);
  saveStream(mode);
  if (mode.kind === ModeKind.exponential) {
    write(race.totalRate);
    saveEvent(mode.region.block, changetype<Event>(race.running));
  } else if (mode.kind > ModeKind.exponential) {
    saveChain(mode.region.block, race.running);
    saveChain(mode.region.block, race.stopped);
  }
}

export function loadMode(mode: Mode): void {
  const race = changetype<RaceMode>(mode);
  loadStream(mode);
  if (mode.kind === ModeKind.exponential) {
    race.totalRate = read();
    loadEvent(mode.region.block, changetype<Event>(race.running));
  } else if (mode.kind > ModeKind.exponential) {
    race.runningCount = <i32>read();
    race.running = loadClocks(race, race.runningCount);
    race.stopped = loadClocks(race, <i32>read());
  }
}

function saveKeys(queue: PriorityQueue): void {
  const keys = queue.keys;
  saveStream(queue);
  if (keys) saveStream(keys);
  write(queue.origin);
}

function loadKeys(queue: PriorityQueue): void {
  const keys = queue.keys;
  loadStream(queue);
  if (keys) loadStream(keys);
  queue.origin = read();
}

// A priority queue is written in the order of its heap, which joining its entries in turn leaves as
// it was.

export function saveOrderedPlace(place: OrderedPlace): void {
  saveKeys(place);
  write(<i32>place.showsOne);
  write(place.length);
  for (let at = 1; at <= place.length; at++) {
    write(place.entry(at).key);
    write(changetype<Slot>(place.entry(at).value).index);
  }
}

export function loadOrderedPlace(place: OrderedPlace): void {
  loadKeys(place);
  place.showsOne = read() !== 0;
  place.length = 0;
  for (let left = <i32>read(); left > 0; left--) {
    const key = read();
    place.join(key, locateSlot(<i32>read()));
  }
}

export function saveQueue(queue: Queue, region: Region): void {
  const block = region.block;
  saveKeys(queue);
  write(queue.since);
  write(queue.population);
  if (queue.service === Service.shared) saveEvent(block, queue.timer);
  saveChain(block, queue.serving);
  write(queue.length);
  for (let at = 1; at <= queue.length; at++) {
    write(queue.entry(at).key);
    saveJob(block, changetype<Event>(queue.entry(at).value));
  }
}

export function loadQueue(queue: Queue, region: Region): void {
  const block = region.block;
  loadKeys(queue);
  queue.since = read();
  queue.population = <i32>read();
  if (queue.service === Service.shared) loadEvent(block, queue.timer);
  queue.servingCount = <i32>read();
  for (let left = queue.servingCount; left > 0; left--)
    queue.serving = loadJob(block).joinChain(queue.serving);
  for (let left = <i32>read(); left > 0; left--) {
    const key = read();
    queue.join(key, changetype<usize>(loadJob(block)));
  }
}

// Deliveries, and the jobs of infinite servers, are held by nothing but the event list.

export function eventCount(block: Block): i32 {
  block.earliestTime();
  return <i32>(block.last / ROOT);
}

/**
 * Returns the index of its output batch, or -1 if the event at this place in the list is no
 * delivery.
 */
export function saveDelivery(block: Block, position: i32): i32 {
  const event = block.entry(ROOT * (position + 1)).event;
  if (event.kind !== EventKind.delivery) return -1;
  write(block.timeOf(event));
  write(event.sequence);
  write(event.count);
  return event.source.index;
}

/** Returns the index of its queue, or -1 if the event is no job of an infinite server. */
export function saveInfiniteServerJob(block: Block, position: i32): i32 {
  const event = block.entry(ROOT * (position + 1)).event;
  if (event.kind !== EventKind.job) return -1;
  const queue = changetype<JobClass>(event.source).queue;
  if (queue.service !== Service.infinite) return -1;
  saveJob(block, event);
  return queue.index;
}

export function loadInfiniteServerJob(region: Region): void {
  loadJob(region.block);
}

export function blockCount(): i32 {
  return state.blockCount;
}
