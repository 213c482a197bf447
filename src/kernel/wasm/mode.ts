// The records of a firing mode: its arcs, its outputs and its clocks.

import { ModeKind, UpdatePolicy } from "../../compile/codes";
import { Subscription } from "./collectors/subscription";
import { Block, Event } from "./events";
import { Formula } from "./formula";
import { Law } from "./laws";
import { nth } from "./memory";
import { JobClass } from "./queues/queue";
import { Source, Stream } from "./random";
import { ConflictEntry, Region } from "./region";
import { Slot } from "./slots";
import { state } from "./state";

/**
 * The part of an output batch that goes to one block, or to one other worker. Its index is the
 * output batch's.
 */
@unmanaged
export class MoveList extends Source {
  /** Null if it goes to another worker. */
  block: Block | null;
  worker: i32;
  moves: usize;
  movesEnd: usize;
  /**
   * 1 if it matters whether it comes before or after another output batch of the same timestamp.
   */
  ordered: i32;
  next: MoveList | null;
}

/** An input arc of a race with several servers. */
@unmanaged
export class Need {
  slot: Slot;
  count: i32;
}

/**
 * An arc whose multiplicity depends on the marking. Its move lists hold the moves for one token.
 */
@unmanaged
export class DynamicArc {
  formula: Formula;
  now: MoveList | null;
  later: MoveList | null;
  /** Its multiplicity in the current firing. */
  count: i32;
}

/** The formulas of a mode that reads the marking. Its dynamic arcs follow it in memory. */
@unmanaged
export class Dynamics {
  condition: Formula;
  degree: Formula;
  modeWeight: Formula;
  entryWeight: Formula;
  arcCount: i32;

  @inline arc(position: i32): DynamicArc {
    return nth<DynamicArc>(changetype<usize>(this) + offsetof<Dynamics>(), position);
  }
}

/** One way for a transition to fire. */
@unmanaged
export class Mode extends Stream {
  kind: ModeKind;
  updatePolicy: UpdatePolicy;
  /** How many of its thresholds are not met. */
  unmet: i32;
  nextListed: Mode;
  region: Region;
  /** With `UpdatePolicy.entryBit`: its bit in the region's word. */
  bit: i32;
  /** What happens in its own region as it fires or starts, and what arrives later. */
  moves: usize;
  movesEnd: usize;
  batch: MoveList | null;
  /** Its departures count the transition's firings. */
  counter: Slot;
  law: Law;
  dynamics: Dynamics | null;

  /** Takes note that its thresholds are now met or no longer, or that something it reads has changed. */
  @inline notify(): void {
    if (this.updatePolicy === UpdatePolicy.entryBit) this.region.toggle(this.bit);
    else if (changetype<usize>(this.nextListed) === 0) {
      if (this.updatePolicy === UpdatePolicy.late) {
        this.nextListed = state.lateModes;
        state.lateModes = this;
      } else {
        this.nextListed = state.earlyModes;
        state.earlyModes = this;
      }
    }
  }

  /** Takes it off the head of its worklist, and returns the rest. */
  @inline unlist(): Mode {
    const rest = this.nextListed;
    this.nextListed = changetype<Mode>(0);
    return rest;
  }
}

/** A mode of an immediate or three-phase transition. */
@unmanaged
export class ConflictMode extends Mode {
  jobClass: JobClass | null;
  entry: ConflictEntry;
  /** The next mode of its conflict entry. */
  sibling: ConflictMode | null;
  fixedWeight: f64;
  /** Its weight while it is enabled, else 0. Not kept with `UpdatePolicy.entryBit`. */
  weight: f64;
}

@unmanaged
export class RaceMode extends Mode {
  needs: usize;
  needsEnd: usize;
  servers: i32;
  /** If exponential: the formula of its rate, if that depends on the marking. */
  rateFormula: Formula | null;
  /** If exponential: the rate of one server, and the total at which its one clock was drawn. */
  rate: f64;
  totalRate: f64;
  /** Its clocks, newest first: one per busy server, and those that age memory has stopped. */
  running: Event | null;
  stopped: Event | null;
  runningCount: i32;
  /** Told which of its servers is done, each time that it fires. */
  listeners: Subscription | null;
}
