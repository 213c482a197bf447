// Passes what happens in the net on to the collectors that have asked for it.

import { Listener, TraceKind } from "../../codes";
import { EventCounter } from "../event-counter";
import { observe } from "../host";
import { RaceMode } from "../mode";
import { JobClass, Queue } from "../queues/queue";
import { Slot } from "../slots";
import { state } from "../state";
import { Durations } from "./durations";
import { Integral } from "./integral";
import { Population } from "./population";
import { Probe } from "./probe";
import { Residence } from "./residence";
import { Subscription, subscribed } from "./subscription";

export function slotChanged(first: Subscription, count: i32): void {
  let entry = first;
  do {
    const kind = entry.kind;
    const listener = entry.listener;
    if (kind === Listener.population) {
      const population = changetype<Population>(listener);
      population.catchUp();
      population.tokens += count;
    } else if (kind === Listener.residence) changetype<Residence>(listener).change(count);
    else if (kind === Listener.integral) changetype<Integral>(listener).change();
    else tellRarely(entry, count);
    entry = changetype<Subscription>(entry.next);
  } while (entry);
}

function tellRarely(entry: Subscription, count: i32): void {
  if (entry.kind === Listener.firings) {
    if (count < 0) changetype<Integral>(entry.listener).countFiring();
  } else if (count <= 0) return;
  else if (entry.kind === Listener.probe)
    changetype<Probe>(entry.listener).arrive(entry.detail, count);
  else {
    const residence = changetype<Residence>(entry.listener);
    residence.line.pick(<f64>residence.slot.departures);
  }
}

/** A race with several servers is about to fire, for the server at this position among the busy ones. */
export function serverDone(first: Subscription | null, server: i32): void {
  for (let entry = first; entry; entry = changetype<Subscription>(entry).next) {
    if (entry.kind === Listener.probe) changetype<Probe>(entry.listener).server = server;
    else changetype<Residence>(entry.listener).ahead = server * <i32>entry.detail;
  }
}

export function serversChanged(first: Subscription | null): void {
  for (let entry = first; entry; entry = changetype<Subscription>(entry).next)
    changetype<Population>(entry.listener).serversChanged();
}

export function trace(kind: TraceKind, index: i32, detail: i32): void {
  for (let entry = state.tracers; entry; entry = changetype<Subscription>(entry).next) {
    if (entry.kind === Listener.probe) changetype<Probe>(entry.listener).trace(kind, index, detail);
    else if (entry.kind === Listener.game)
      changetype<EventCounter>(entry.listener).trace(kind, index);
    else if (kind === TraceKind.fire) {
      const integral = changetype<Integral>(entry.listener);
      if (<u32>(index - integral.firstMode) < <u32>integral.modeCount) integral.countFiring();
    }
  }
  if (state.tellsHost) observe(kind, index, detail);
}

export function listenToSlot(slot: Slot, kind: Listener, listener: usize, detail: usize): void {
  slot.listeners = subscribed(slot.listeners, kind, listener, detail);
}

/** For a residence collector, `detail` is how many of its tokens the race takes. */
export function listenToRace(mode: RaceMode, kind: Listener, listener: usize, detail: usize): void {
  mode.listeners = subscribed(mode.listeners, kind, listener, detail);
}

export function listenToQueue(queue: Queue, population: usize): void {
  queue.listeners = subscribed(queue.listeners, Listener.population, population, 0);
}

export function listenToTrace(kind: Listener, listener: usize): void {
  state.tracers = subscribed(state.tracers, kind, listener, 0);
  state.tracing = true;
}

export function timeJobs(jobClass: JobClass, times: Durations): void {
  jobClass.times = times;
}
