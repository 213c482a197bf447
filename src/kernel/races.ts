import { Mode, ModeKind } from "../compile/tables.ts";
import { NONE } from "../model/flat/types.ts";
import { Chains } from "./chains.ts";
import type { Core } from "./core.ts";
import { Event, EventKind, EventReal, realsOf } from "./events.ts";
import { MAX_LINE, overfull } from "./fault.ts";

/** Keeps the clocks of race transitions in step with their enabling degrees. All by mode index. */
export class Races {
  /** Of an exponential mode: the total rate at which its clock was drawn, and that clock. */
  readonly rate: Float64Array;
  readonly rateEvent: Int32Array;
  /** Of the other modes: one clock per busy server, and those that age memory has stopped. */
  readonly running: Chains;
  readonly stopped: Chains;
  private readonly core: Core;
  private readonly modes: Int32Array;
  private readonly needs: Int32Array;
  private readonly tokens: Int32Array;

  constructor(core: Core) {
    const count = core.tables.modeWeight.length;
    this.core = core;
    this.modes = core.marking.modes;
    this.needs = core.tables.needs;
    this.tokens = core.marking.tokens;
    this.rate = new Float64Array(count);
    this.rateEvent = new Int32Array(count).fill(NONE);
    this.running = new Chains(core.events, count);
    this.stopped = new Chains(core.events, count);
  }

  /** The enabling degree, up to the number of servers. Without input arcs it is 1. */
  busyServers(mode: number): number {
    const { modes, needs, tokens } = this;
    if (modes[mode + Mode.unmet] !== 0) return 0;
    const start = modes[mode + Mode.needs];
    const end = modes[mode + Mode.needsEnd];
    let degree = modes[mode + Mode.servers];
    for (let need = start; need < end; need += 2) {
      const present = tokens[needs[need]];
      const count = needs[need + 1];
      degree = Math.min(degree, count === 1 ? present : (present / count) | 0);
    }
    const dynamics = modes[mode + Mode.dynamics];
    if (dynamics === NONE || degree === 0) return start === end ? 1 : degree;
    const live = this.core.dynamics[dynamics];
    if (live.condition() === 0) return 0;
    const limit = live.degree();
    return start === end && limit === Infinity ? 1 : Math.min(degree, limit);
  }

  /** An exponential clock has no memory, so it is simply drawn anew when its rate changes. */
  updateRate(index: number): void {
    const { events, random, clock, delays } = this.core;
    const mode = index * Mode.size;
    const servers = this.busyServers(mode);
    const rate = servers === 0 ? 0 : servers * delays[this.modes[mode + Mode.law]].rate();
    if (rate === this.rate[index]) return;
    this.rate[index] = rate;
    let event = this.rateEvent[index];
    if (event === NONE) {
      event = events.create(EventKind.rate, mode, random.ticket(index));
      this.rateEvent[index] = event;
    }
    if (rate === 0) events.cancel(event);
    else events.reschedule(event, clock.time + random.of(index).exponential() / rate);
  }

  /** When the degree falls, the clock that started last is the one to stop. */
  updateClocks(index: number): void {
    const { events, random, clock, delays } = this.core;
    const { running, stopped } = this;
    const mode = index * Mode.size;
    const wanted = this.busyServers(mode);
    if (wanted > MAX_LINE) {
      throw overfull({ kind: "mode", index }, "clocks running", "Limit its servers.");
    }
    while (running.length[index] > wanted) {
      const event = running.first[index];
      events.reals[realsOf(event) + EventReal.remaining] = events.timeOf(event) - clock.time;
      events.cancel(event);
      running.remove(index, event);
      if (this.modes[mode + Mode.kind] === ModeKind.ageMemory) stopped.add(index, event);
      else events.release(event);
    }
    while (running.length[index] < wanted) {
      let event = stopped.first[index];
      let delay: number;
      if (event === NONE) {
        event = events.create(EventKind.clock, mode, random.ticket(index));
        delay = delays[this.modes[mode + Mode.law]].draw(random.of(index));
      } else {
        stopped.remove(index, event);
        delay = events.reals[realsOf(event) + EventReal.remaining];
      }
      running.add(index, event);
      events.schedule(event, clock.time + delay);
    }
  }

  /** A clock has run out and has left the event list. Returns the mode that is to fire. */
  expire(event: number): number {
    const { events, marking, random } = this.core;
    const mode = events.records[event + Event.source];
    const index = this.modes[mode + Mode.index];
    if (event === this.rateEvent[index]) {
      this.rate[index] = 0;
      events.records[event + Event.ticket] = random.ticket(index);
    } else {
      this.running.remove(index, event);
      events.release(event);
    }
    marking.notify(mode);
    return mode;
  }
}
