// The main loop of the simulation.

import { ModeKind } from "../../compile/codes";
import { EventKind } from "../codes";
import { Delivery } from "./delivery";
import { TIMED } from "./events";
import { Firing } from "./firing";
import { ConflictMode, Mode, RaceMode } from "./mode";
import { showNextTokens } from "./ordered-places";
import { Queues } from "./queues/index";
import { Races } from "./races";
import { Region } from "./region";
import { isEnd, state } from "./state";

/**
 * Runs the current block up to an edge, or until the budget is spent.
 *
 * Within a round a region first takes all its arrivals, then fires what it can at once, then takes
 * its due clocks and services one at a time, firing what it can after each. No region sees what
 * another does in the same round, so the order among regions, and who runs which, makes no
 * difference. All that is pending lies in the state, so the loop can be left after any step.
 *
 * This loop and what it inlines are shaped for V8, which is worth a tenth of their speed. Every
 * pass through the head of a loop checks the stack, so loops test at their end. `&&` and `||` make
 * a value by branches and then branch on it, so conditions are nested, or joined by `&` and `|`.
 */
export function runBlock(edgeTime: f64, edgeRound: i32): void {
  const block = state.block;
  const lastTime = min(edgeTime, f64.MAX_VALUE);
  for (; ; state.budget--) {
    if (!isEnd(state.changedPlaces)) showNextTokens();
    if (!isEnd(state.earlyModes)) updateEarlyModes();
    let region = state.readyRegions;
    if (!isEnd(region)) {
      do {
        if (region.enabled !== 0) break;
        const rest = region.nextListed;
        region.nextListed = changetype<Region>(0);
        region = rest;
      } while (!isEnd(region));
      state.readyRegions = region;
    }

    let mode: Mode;
    if (!isEnd(region)) {
      if (state.budget <= 0) return;
      mode = region.choose();
    } else {
      if (!isEnd(state.lateModes)) {
        do {
          const race = changetype<RaceMode>(state.lateModes);
          state.lateModes = race.unlist();
          Races.updateRate(race);
        } while (!isEnd(state.lateModes));
      }
      Queues.dispatch();
      if (state.budget <= 0) return;

      if (state.arrivalCount > 0) {
        const isTied = block.hasAnyAt(state.time);
        if (!isTied || !block.hasTimedDue()) {
          if (state.round + 1 >= edgeRound) if (state.time === edgeTime) return;
          state.round++;
          if (<i32>(state.orderedArrivals > 1) | <i32>isTied) Delivery.gatherArrivals();
          Firing.takeArrivals();
          continue;
        }
      }
      const due = block.earliestTime();
      if (due > lastTime) return;
      const phase = block.earliest().phase;
      if (<i32>(due > state.time) | <i32>(phase !== TIMED)) {
        if (due >= edgeTime) if (phase >> 1 >= edgeRound) return;
        state.time = due;
        state.round = phase >> 1;
      }
      if ((phase & TIMED) === 0) {
        Delivery.gatherArrivals();
        Firing.takeArrivals();
        continue;
      }
      const event = block.take();
      if (event.kind > EventKind.clock) {
        const job = Queues.expire(event);
        if (job) Firing.complete(job);
        continue;
      }
      mode = Races.expire(event);
    }
    Firing.fire(mode);
  }
}

function updateEarlyModes(): void {
  while (!isEnd(state.earlyModes)) {
    const mode = state.earlyModes;
    state.earlyModes = mode.unlist();
    if (mode.kind > ModeKind.threePhase) Races.updateClocks(changetype<RaceMode>(mode));
    else mode.region.update(changetype<ConflictMode>(mode));
  }
}
