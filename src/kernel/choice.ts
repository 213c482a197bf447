import { Mode, Region, Seat, SMALL_REGION, type Tables } from "../compile/tables.ts";
import { NONE } from "../model/flat/types.ts";
import { ChoiceTrees } from "./choice-tree.ts";
import type { Streams } from "./random.ts";
import { Worklist } from "./worklist.ts";

/** Keeps each region's enabled immediate and three-phase transitions, and chooses among them. */
export class Choice {
  /** By region: a bit per enabled seat; in a large region, 1 if any seat is enabled. */
  readonly enabled: Int32Array;
  /** The regions that may have something to fire. */
  readonly ready: Worklist;
  readonly seatWeight: Float64Array;
  /** By mode: its weight while it is enabled, else 0. Not kept for those that `toggle`. */
  readonly modeWeight: Float64Array;
  /** By seat. */
  readonly enabledModes: Int32Array;
  readonly trees: ChoiceTrees;
  private readonly regions: Int32Array;
  private readonly seats: Int32Array;
  private readonly seatPriority: Float64Array;
  private readonly random: Streams;

  constructor(tables: Tables, random: Streams) {
    const regions = tables.regions.length / Region.size - 1;
    this.regions = tables.regions;
    this.seats = tables.seats;
    this.seatPriority = tables.seatPriority;
    this.random = random;
    this.enabled = new Int32Array(regions);
    this.ready = new Worklist(regions);
    this.seatWeight = tables.seatWeight.slice();
    this.modeWeight = new Float64Array(tables.modeWeight.length);
    this.enabledModes = new Int32Array(tables.seatWeight.length);
    const anyLarge = this.enabled.some((_, region) => this.seatCount(region) > SMALL_REGION);
    this.trees = new ChoiceTrees(anyLarge ? tables.seatWeight.length : 0);
  }

  /** The short way to enable or disable a transition with `Upkeep.seatBit`. */
  toggle(region: number, seat: number): void {
    const enabled = this.enabled[region] ^ (1 << seat);
    this.enabled[region] = enabled;
    if (enabled !== 0) this.ready.add(region);
  }

  /** A mode weight of 0 disables the mode, and the transition's weight is then not looked at. */
  setMode(region: number, seat: number, mode: number, weight: number, seatWeight: number): void {
    const first = this.regions[region * Region.size + Region.seats];
    const index = mode / Mode.size;
    const at = first + seat;
    this.enabledModes[at] += +(weight > 0) - +(this.modeWeight[index] > 0);
    this.modeWeight[index] = weight;
    if (weight > 0) this.seatWeight[at] = seatWeight;
    const isEnabled = this.enabledModes[at] > 0;
    const count = this.seatCount(region);
    if (count <= SMALL_REGION) {
      this.enabled[region] = (this.enabled[region] & ~(1 << seat)) | (+isEnabled << seat);
    } else {
      if (isEnabled) this.trees.set(first, count, seat, this.seatPriority[at], this.seatWeight[at]);
      else this.trees.set(first, count, seat, -Infinity, 0);
      this.enabled[region] = +!this.trees.isEmpty(first);
    }
    if (isEnabled) this.ready.add(region);
  }

  /** A region with something to fire, or NONE. */
  nextRegion(): number {
    const { ready } = this;
    while (ready.length > 0) {
      const region = ready.top();
      if (this.enabled[region] !== 0) return region;
      ready.pop();
    }
    return NONE;
  }

  /** Draws a transition of the highest priority by weight, then one of its enabled modes. */
  choose(region: number): number {
    const { regions, seats } = this;
    const first = regions[region * Region.size + Region.seats];
    const count = regions[(region + 1) * Region.size + Region.seats] - first;
    let seat: number;
    if (count > SMALL_REGION) seat = first + this.trees.pick(first, count, this.uniform(region));
    else {
      const enabled = this.enabled[region];
      seat = first + lowestBit(enabled);
      const rivals = enabled & seats[seat * Seat.size + Seat.peers];
      if ((rivals & (rivals - 1)) !== 0) seat = this.drawSeat(region, first, rivals);
    }
    const mode = seats[seat * Seat.size + Seat.modes];
    const end = seats[seat * Seat.size + Seat.modesEnd];
    return end - mode === Mode.size ? mode : this.drawMode(region, seat, mode, end);
  }

  private drawSeat(region: number, first: number, rivals: number): number {
    const { seatWeight } = this;
    let total = 0;
    for (let bits = rivals; bits !== 0; bits &= bits - 1)
      total += seatWeight[first + lowestBit(bits)];
    let left = total * this.uniform(region);
    for (let bits = rivals; ; ) {
      const seat = first + lowestBit(bits);
      bits &= bits - 1;
      left -= seatWeight[seat];
      if (left < 0 || bits === 0) return seat;
    }
  }

  private drawMode(region: number, seat: number, firstMode: number, end: number): number {
    const { modeWeight } = this;
    const from = firstMode / Mode.size;
    const to = end / Mode.size;
    let left = 0;
    if (this.enabledModes[seat] > 1) {
      for (let index = from; index < to; index++) left += modeWeight[index];
      left *= this.uniform(region);
    }
    let chosen = from;
    for (let index = from; index < to && left >= 0; index++) {
      if (modeWeight[index] > 0) chosen = index;
      left -= modeWeight[index];
    }
    return chosen * Mode.size;
  }

  private uniform(region: number): number {
    return this.random.of(this.regions[region * Region.size + Region.stream]).uniform();
  }

  private seatCount(region: number): number {
    const at = region * Region.size + Region.seats;
    return this.regions[at + Region.size] - this.regions[at];
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
