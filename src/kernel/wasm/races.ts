import { ModeKind } from "../../compile/codes";
import { EventKind, Limit, MAX_QUEUE_LENGTH } from "../codes";
import { serverDone } from "./collectors/listeners";
import { chooseBelow } from "./collectors/token-line";
import { Event } from "./events";
import { exceed } from "./host";
import { Dynamics, Need, RaceMode } from "./mode";
import { state } from "./state";

/** Keeps the clocks of race transitions in step with their enabling degrees. */
export class Races {
  /** The enabling degree, up to the number of servers. Without input arcs it is 1. */
  @inline static busyServers(mode: RaceMode): i32 {
    let degree = mode.unmet === 0 ? mode.servers : 0;
    let at = mode.needs;
    const end = mode.needsEnd;
    const most = at === end ? 1 : degree;
    if (at !== end) {
      do {
        const need = changetype<Need>(at);
        const tokens = need.slot.tokens;
        degree = min(degree, need.count === 1 ? tokens : tokens / need.count);
        at += offsetof<Need>();
      } while (at < end);
    }
    const dynamics = mode.dynamics;
    if (dynamics) if (degree > 0) return Races.dynamicDegree(mode, dynamics, degree);
    return min(degree, most);
  }

  /** An exponential clock has no memory, so it is simply drawn anew when its rate changes. */
  @inline static updateRate(mode: RaceMode): void {
    const servers = Races.busyServers(mode);
    const formula = mode.rateFormula;
    if (formula) if (servers > 0) mode.rate = formula.evaluate();
    const total = <f64>servers * mode.rate;
    if (reinterpret<i64>(total) === reinterpret<i64>(mode.totalRate)) return;
    mode.totalRate = total;
    const clock = changetype<Event>(mode.running);
    clock.arrival = state.time;
    if (total <= 0) state.block.cancel(clock);
    else state.block.reschedule(clock, state.time + mode.exponential() / total);
  }

  /** When the degree falls, the clock that started last is the one to stop. */
  static updateClocks(mode: RaceMode): void {
    const block = state.block;
    const wanted = Races.busyServers(mode);
    if (wanted > MAX_QUEUE_LENGTH) exceed(Limit.clocksOfMode, mode.index);
    for (; mode.runningCount > wanted; mode.runningCount--) {
      const clock = changetype<Event>(mode.running);
      clock.remaining = block.timeOf(clock) - state.time;
      block.cancel(clock);
      mode.running = clock.leaveChain(clock);
      if (mode.kind === ModeKind.ageMemory) mode.stopped = clock.joinChain(mode.stopped);
      else clock.release();
    }
    for (; mode.runningCount < wanted; mode.runningCount++) {
      let clock = mode.stopped;
      if (clock) mode.stopped = clock.leaveChain(clock);
      else {
        clock = Event.create(EventKind.clock, mode, mode.nextSequence());
        clock.remaining = mode.law.draw(mode);
        clock.arrival = state.time;
      }
      mode.running = clock.joinChain(mode.running);
      block.schedule(clock, state.time + clock.remaining);
    }
  }

  /** A clock has run out and has left the event list. Returns the mode that is to fire. */
  @inline static expire(clock: Event): RaceMode {
    const mode = changetype<RaceMode>(clock.source);
    if (mode.listeners) Races.report(mode, clock);
    if (clock.kind === EventKind.rate) {
      mode.totalRate = 0;
      clock.sequence = mode.nextSequence();
    } else {
      mode.running = clock.leaveChain(mode.running);
      mode.runningCount--;
      clock.release();
    }
    mode.notify();
    return mode;
  }

  /** Busy servers work on the oldest tokens, in order. Under an exponential law each is as likely to be done as another. */
  private static report(mode: RaceMode, clock: Event): void {
    let server = 0;
    if (clock.kind === EventKind.rate)
      server = chooseBelow(Races.busyServers(mode), <f64>mode.counter.departures);
    else for (let older = clock.next; older; older = changetype<Event>(older).next) server++;
    serverDone(mode.listeners, server);
  }

  private static dynamicDegree(mode: RaceMode, dynamics: Dynamics, degree: i32): i32 {
    if (dynamics.condition.evaluate() === 0) return 0;
    const limit = dynamics.degree.evaluate();
    return mode.needs === mode.needsEnd && limit === Infinity ? 1 : <i32>min(<f64>degree, limit);
  }
}
