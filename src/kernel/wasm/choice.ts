import { SMALL_REGION } from "../../compile/codes";
import { Block } from "./events";
import { evaluate } from "./host";
import { nth } from "./memory";
import { SeatedMode } from "./mode";
import { Stream } from "./random";
import { state } from "./state";

/** The place of an immediate or three-phase transition, or of one of its modes, in its region's choice. */
@unmanaged
export class Seat {
  firstMode: SeatedMode;
  /** In a small region: the bits of the seats with the same priority, and of the same transition. */
  peers: i32;
  family: i32;
  enabledModes: i32;
  weight: f64;
  priority: f64;
}

/** A node of a large region's tree: the best priority enabled below it, and the weight at that priority. */
@unmanaged
export class Node {
  priority: f64;
  weight: f64;

  @inline weightAt(priority: f64): f64 {
    return this.priority === priority ? this.weight : 0;
  }
}

/**
 * Keeps the enabled immediate and three-phase transitions of a region, and chooses among them. Its
 * seats follow it in memory, by falling priority. A small region keeps a bit for each; a large one
 * keeps a tree after them, so that a choice takes logarithmic time.
 */
@unmanaged
export class Region extends Stream {
  /** A bit per enabled seat; in a large region, 1 if any seat is enabled. */
  enabled: i32;
  nextListed: Region;
  seatCount: i32;
  block: Block;

  @inline seat(position: i32): Seat {
    return nth<Seat>(changetype<usize>(this) + offsetof<Region>(), position);
  }

  /** The root is node 1, and the seats' own nodes start at `seatCount`. */
  @inline node(position: i32): Node {
    return nth<Node>(changetype<usize>(this.seat(this.seatCount)), position);
  }

  @inline toggle(bit: i32): void {
    this.enabled ^= bit;
    this.list();
  }

  /** Looks again at a mode that has no bit of its own. */
  update(mode: SeatedMode): void {
    const seat = mode.seat;
    const dynamics = mode.dynamics;
    let weight = mode.unmet === 0 ? mode.fixedWeight : 0;
    if (dynamics && mode.unmet === 0) {
      weight = evaluate(dynamics.condition) === 0 ? 0 : evaluate(dynamics.modeWeight);
      if (weight > 0) seat.weight = evaluate(dynamics.seatWeight);
    }
    seat.enabledModes += <i32>(weight > 0) - <i32>(mode.weight > 0);
    mode.weight = weight;
    const isEnabled = seat.enabledModes > 0;
    if (this.seatCount > SMALL_REGION) this.updateTree(seat, isEnabled);
    else this.enabled = (this.enabled & ~mode.bit) | (isEnabled ? mode.bit : 0);
    if (isEnabled) this.list();
  }

  /** Draws a transition of the highest priority by weight, then one of its enabled modes. */
  @inline choose(): SeatedMode {
    let seat = this.seat(ctz(this.enabled));
    const rivals = this.enabled & seat.peers;
    if (this.seatCount > SMALL_REGION) seat = this.drawFromTree();
    else if ((rivals & (rivals - 1)) !== 0) seat = this.drawSeat(rivals);
    return seat.firstMode.sibling ? this.drawMode(seat) : seat.firstMode;
  }

  @inline private list(): void {
    if (changetype<usize>(this.nextListed) !== 0) return;
    this.nextListed = state.readyRegions;
    state.readyRegions = this;
  }

  private drawSeat(rivals: i32): Seat {
    let bits = rivals;
    if ((rivals & ~this.seat(ctz(rivals)).family) !== 0) {
      let left: f64 = 0;
      let rest = rivals;
      do {
        const seat = this.seat(ctz(rest));
        left += seat.weight;
        rest &= ~seat.family;
      } while (rest !== 0);
      left *= this.uniform();
      rest = rivals;
      do {
        const seat = this.seat(ctz(rest));
        bits = rest & seat.family;
        rest ^= bits;
        left -= seat.weight;
        if (left < 0) break;
      } while (rest !== 0);
    }
    return (bits & (bits - 1)) === 0 ? this.seat(ctz(bits)) : this.drawInFamily(bits);
  }

  private drawInFamily(modes: i32): Seat {
    let left: f64 = 0;
    for (let bits = modes; bits !== 0; bits &= bits - 1)
      left += this.seat(ctz(bits)).firstMode.fixedWeight;
    left *= this.uniform();
    let bits = modes;
    for (; (bits & (bits - 1)) !== 0; bits &= bits - 1) {
      left -= this.seat(ctz(bits)).firstMode.fixedWeight;
      if (left < 0) break;
    }
    return this.seat(ctz(bits));
  }

  private drawMode(seat: Seat): SeatedMode {
    let left: f64 = 0;
    if (seat.enabledModes > 1) {
      for (let mode: SeatedMode | null = seat.firstMode; mode; mode = mode.sibling)
        left += mode.weight;
      left *= this.uniform();
    }
    let chosen = seat.firstMode;
    for (let mode: SeatedMode | null = chosen; mode && left >= 0; mode = mode.sibling) {
      if (mode.weight > 0) chosen = mode;
      left -= mode.weight;
    }
    return chosen;
  }

  private updateTree(seat: Seat, isEnabled: bool): void {
    let position =
      this.seatCount +
      <i32>((changetype<usize>(seat) - changetype<usize>(this.seat(0))) / offsetof<Seat>());
    this.node(position).priority = isEnabled ? seat.priority : -Infinity;
    this.node(position).weight = isEnabled ? seat.weight : 0;
    while (position > 1) {
      position >>= 1;
      const left = this.node(2 * position);
      const right = this.node(2 * position + 1);
      const best = max(left.priority, right.priority);
      this.node(position).priority = best;
      this.node(position).weight = left.weightAt(best) + right.weightAt(best);
    }
    this.enabled = <i32>(this.node(1).weight > 0);
  }

  private drawFromTree(): Seat {
    const best = this.node(1).priority;
    let left = this.uniform() * this.node(1).weight;
    let position = 1;
    while (position < this.seatCount) {
      position *= 2;
      const weight = this.node(position).weightAt(best);
      if (left >= weight && this.node(position + 1).weightAt(best) > 0) {
        left -= weight;
        position++;
      }
    }
    return this.seat(position - this.seatCount);
  }
}
