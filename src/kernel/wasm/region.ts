// A region's conflict set, and the choice among its enabled transitions by priority and weight.

import { SMALL_REGION } from "../../compile/codes";
import { Block } from "./events";
import { nth } from "./memory";
import { ConflictMode } from "./mode";
import { Stream } from "./random";
import { state } from "./state";

/** An immediate or three-phase transition, or one of its modes, in its region's conflict set. */
@unmanaged
export class ConflictEntry {
  firstMode: ConflictMode;
  /**
   * In a small region: the bits of the entries with the same priority, and of the same transition.
   */
  samePriority: i32;
  sameTransition: i32;
  enabledModes: i32;
  weight: f64;
  priority: f64;
}

/** A node of a large region's tree: the best priority enabled below it, and the weight at that priority. */
@unmanaged
export class TreeNode {
  priority: f64;
  weight: f64;

  @inline weightAt(priority: f64): f64 {
    return this.priority === priority ? this.weight : 0;
  }
}

const SHORT_LIST = 4;

/**
 * Keeps the enabled immediate and three-phase transitions of a region, and chooses among them. Its
 * conflict entries follow it in memory, by falling priority. A small region keeps a bit for each; a
 * large one keeps a tree after them, so that a choice takes logarithmic time. Often only a few of
 * its entries are enabled, such as the bindings of one colour. Those wait in a short list, and enter
 * the tree only when a choice needs their weights.
 */
@unmanaged
export class Region extends Stream {
  /** A bit per enabled entry; in a large region, 1 if any entry is enabled. */
  enabled: i32;
  nextListed: Region;
  entryCount: i32;
  block: Block;

  @inline entry(position: i32): ConflictEntry {
    return nth<ConflictEntry>(changetype<usize>(this) + offsetof<Region>(), position);
  }

  /** The root is node 1, and the entries' own nodes start at `entryCount`. */
  @inline node(position: i32): TreeNode {
    return nth<TreeNode>(changetype<usize>(this.entry(this.entryCount)), position);
  }

  /** The list takes the room of node 0. It holds the positions of leaves, and 0 where it is empty. */
  @inline private listed(at: i32): i32 {
    return load<i32>(changetype<usize>(this.node(0)) + (at << 2));
  }

  @inline private setListed(at: i32, leaf: i32): void {
    store<i32>(changetype<usize>(this.node(0)) + (at << 2), leaf);
  }

  /** Of a large region: the best priority that is enabled. */
  bestPriority(): f64 {
    this.emptyList();
    return this.node(1).priority;
  }

  @inline toggle(bit: i32): void {
    this.enabled ^= bit;
    this.list();
  }

  /** Looks again at a mode that has no bit of its own. */
  update(mode: ConflictMode): void {
    const entry = mode.entry;
    const dynamics = mode.dynamics;
    let weight = mode.unmet === 0 ? mode.fixedWeight : 0;
    if (dynamics && mode.unmet === 0) {
      weight = dynamics.condition.evaluate() === 0 ? 0 : dynamics.modeWeight.evaluate();
      if (weight > 0) entry.weight = dynamics.entryWeight.evaluate();
    }
    entry.enabledModes += <i32>(weight > 0) - <i32>(mode.weight > 0);
    mode.weight = weight;
    const isEnabled = entry.enabledModes > 0;
    if (this.entryCount > SMALL_REGION) this.updateLarge(entry, isEnabled);
    else this.enabled = (this.enabled & ~mode.bit) | (isEnabled ? mode.bit : 0);
    if (isEnabled) this.list();
  }

  /** Draws a transition of the highest priority by weight, then one of its enabled modes. */
  @inline choose(): ConflictMode {
    let entry = this.entry(ctz(this.enabled));
    const candidates = this.enabled & entry.samePriority;
    if (this.entryCount > SMALL_REGION) entry = this.drawInLarge();
    else if ((candidates & (candidates - 1)) !== 0) entry = this.drawEntry(candidates);
    return entry.firstMode.sibling ? this.drawMode(entry) : entry.firstMode;
  }

  @inline private list(): void {
    if (changetype<usize>(this.nextListed) !== 0) return;
    this.nextListed = state.readyRegions;
    state.readyRegions = this;
  }

  private drawEntry(candidates: i32): ConflictEntry {
    let bits = candidates;
    if ((candidates & ~this.entry(ctz(candidates)).sameTransition) !== 0) {
      let left: f64 = 0;
      let rest = candidates;
      do {
        const entry = this.entry(ctz(rest));
        left += entry.weight;
        rest &= ~entry.sameTransition;
      } while (rest !== 0);
      left *= this.uniform();
      rest = candidates;
      do {
        const entry = this.entry(ctz(rest));
        bits = rest & entry.sameTransition;
        rest ^= bits;
        left -= entry.weight;
        if (left < 0) break;
      } while (rest !== 0);
    }
    return (bits & (bits - 1)) === 0 ? this.entry(ctz(bits)) : this.drawInTransition(bits);
  }

  private drawInTransition(modes: i32): ConflictEntry {
    let left: f64 = 0;
    for (let bits = modes; bits !== 0; bits &= bits - 1)
      left += this.entry(ctz(bits)).firstMode.fixedWeight;
    left *= this.uniform();
    let bits = modes;
    for (; (bits & (bits - 1)) !== 0; bits &= bits - 1) {
      left -= this.entry(ctz(bits)).firstMode.fixedWeight;
      if (left < 0) break;
    }
    return this.entry(ctz(bits));
  }

  private drawMode(entry: ConflictEntry): ConflictMode {
    let left: f64 = 0;
    if (entry.enabledModes > 1) {
      for (let mode: ConflictMode | null = entry.firstMode; mode; mode = mode.sibling)
        left += mode.weight;
      left *= this.uniform();
    }
    let chosen = entry.firstMode;
    for (let mode: ConflictMode | null = chosen; mode && left >= 0; mode = mode.sibling) {
      if (mode.weight > 0) chosen = mode;
      left -= mode.weight;
    }
    return chosen;
  }

  private updateLarge(entry: ConflictEntry, isEnabled: bool): void {
    const leaf =
      this.entryCount +
      <i32>(
        ((changetype<usize>(entry) - changetype<usize>(this.entry(0))) / offsetof<ConflictEntry>())
      );
    let free = -1;
    let others = 0;
    for (let at = 0; at < SHORT_LIST; at++) {
      if (this.listed(at) === leaf) this.setListed(at, 0);
      if (this.listed(at) === 0) free = at;
      others |= this.listed(at);
    }
    if (this.node(leaf).priority > -Infinity) this.updateTree(leaf, isEnabled);
    else if (isEnabled) {
      if (free >= 0 && entry.weight > 0) {
        this.setListed(free, leaf);
        others = leaf;
      } else this.updateTree(leaf, true);
    }
    const root = this.node(1);
    // Entries without weight bar those of a lower priority.
    if (root.weight === 0 && root.priority > -Infinity) {
      this.emptyList();
      others = 0;
    }
    this.enabled = <i32>(others !== 0) | <i32>(root.weight > 0);
  }

  private emptyList(): void {
    for (let at = 0; at < SHORT_LIST; at++) {
      if (this.listed(at) !== 0) this.updateTree(this.listed(at), true);
      this.setListed(at, 0);
    }
  }

  private updateTree(leaf: i32, isEnabled: bool): void {
    const entry = this.entry(leaf - this.entryCount);
    let position = leaf;
    this.node(position).priority = isEnabled ? entry.priority : -Infinity;
    this.node(position).weight = isEnabled ? entry.weight : 0;
    while (position > 1) {
      position >>= 1;
      const left = this.node(2 * position);
      const right = this.node(2 * position + 1);
      const best = max(left.priority, right.priority);
      this.node(position).priority = best;
      this.node(position).weight = left.weightAt(best) + right.weightAt(best);
    }
  }

  private drawInLarge(): ConflictEntry {
    const share = this.uniform();
    let best = this.node(1).priority;
    let alone = 0;
    for (let at = 0; at < SHORT_LIST; at++) {
      const leaf = this.listed(at);
      if (leaf === 0) continue;
      const priority = this.entry(leaf - this.entryCount).priority;
      if (priority >= best) alone = priority > best ? leaf : 0;
      best = max(best, priority);
    }
    if (alone !== 0) return this.entry(alone - this.entryCount);
    this.emptyList();
    let left = share * this.node(1).weight;
    let position = 1;
    while (position < this.entryCount) {
      position *= 2;
      const weight = this.node(position).weightAt(best);
      if (left >= weight && this.node(position + 1).weightAt(best) > 0) {
        left -= weight;
        position++;
      }
    }
    return this.entry(position - this.entryCount);
  }
}
