import { Mode, type Tables, Upkeep, Watch } from "../compile/tables.ts";
import { MAX_TOKENS } from "../model/flat/types.ts";
import type { Choice } from "./choice.ts";
import type { Clock } from "./clock.ts";
import { Fault } from "./fault.ts";
import { Worklist } from "./worklist.ts";

/** What is summed per slot from the start of the run. */
enum Tally {
  /** When its count last changed. */
  since,
  /** The integral of its count up to then. */
  area,
  departures,
  size,
}

/** The fields per slot of `Marking.totals`. */
export enum Total {
  area,
  departures,
  size,
}

/** The counts in the slots. Each change updates the statistics and tells the modes that depend on it. */
export class Marking {
  readonly tokens: Int32Array;
  readonly tallies: Float64Array;
  /** This kernel's own copy of the modes' records, in which it keeps `Mode.unmet`. */
  readonly modes: Int32Array;
  /** Indices of the modes to look at again, by their `Upkeep`. */
  readonly early: Worklist;
  readonly late: Worklist;
  private readonly firstWatch: Int32Array;
  private readonly watches: Int32Array;
  private readonly clock: Clock;
  private readonly choice: Choice;

  constructor(tables: Tables, initial: Int32Array, clock: Clock, choice: Choice) {
    this.tokens = initial;
    this.tallies = new Float64Array(initial.length * Tally.size);
    this.modes = tables.modes.slice();
    this.early = new Worklist(tables.modeWeight.length);
    this.late = new Worklist(tables.modeWeight.length);
    this.firstWatch = tables.firstWatch;
    this.watches = tables.watches;
    this.clock = clock;
    this.choice = choice;
  }

  add(slot: number, count: number): void {
    const { tokens, tallies, watches, modes } = this;
    const before = tokens[slot];
    const after = before + count;
    if (after > MAX_TOKENS) throw overflow(slot);
    tokens[slot] = after;

    const tally = slot * Tally.size;
    const { time } = this.clock;
    tallies[tally + Tally.area] += before * (time - tallies[tally + Tally.since]);
    tallies[tally + Tally.since] = time;
    if (count < 0) tallies[tally + Tally.departures] -= count;

    const end = this.firstWatch[slot + 1];
    for (let watch = this.firstWatch[slot]; watch < end; watch += Watch.size) {
      const mode = watches[watch + Watch.mode];
      const onRise = watches[watch + Watch.onRise];
      if (onRise !== 0) {
        const threshold = watches[watch + Watch.threshold];
        if (before < threshold === after < threshold) continue;
        const was = modes[mode + Mode.unmet];
        const unmet = count > 0 ? was + onRise : was - onRise;
        modes[mode + Mode.unmet] = unmet;
        if (was + unmet !== 1) continue;
      }
      this.notify(mode);
    }
  }

  /** Counts a firing that takes no time. */
  countDeparture(slot: number): void {
    this.tallies[slot * Tally.size + Tally.departures]++;
  }

  departures(slot: number): number {
    return this.tallies[slot * Tally.size + Tally.departures];
  }

  /** A mode's thresholds have come to be met or ceased to be, or something else that it reads has changed. */
  notify(mode: number): void {
    const { modes } = this;
    const upkeep = modes[mode + Mode.upkeep];
    if (upkeep === Upkeep.seatBit) {
      this.choice.toggle(modes[mode + Mode.region], modes[mode + Mode.seat]);
    } else (upkeep === Upkeep.late ? this.late : this.early).add(modes[mode + Mode.index]);
  }

  /** The sums up to a time with no events before it left. Reading them changes nothing. */
  totals(time: number): Float64Array {
    const { tokens, tallies } = this;
    const totals = new Float64Array(tokens.length * Total.size);
    for (let slot = 0; slot < tokens.length; slot++) {
      const tally = slot * Tally.size;
      const open = tokens[slot] * (time - tallies[tally + Tally.since]);
      totals[slot * Total.size + Total.area] = tallies[tally + Tally.area] + open;
      totals[slot * Total.size + Total.departures] = tallies[tally + Tally.departures];
    }
    return totals;
  }
}

function overflow(slot: number): Fault {
  const limit = MAX_TOKENS.toLocaleString("en");
  const text = `overflows: it cannot count more than ${limit} tokens. Give it a capacity, or take tokens out.`;
  return new Fault({ kind: "slot", index: slot }, text);
}
