import type { Formula } from "../expression/formula.ts";
import type { Discipline } from "../model/types.ts";

/**
 * A net reduced to numbers, which can be sent to a worker and linked into a kernel there.
 *
 * Everything that is counted is a *slot*: the tokens of one colour in a place, a depository or a
 * queue, but also the load of a place with a capacity, the firings of a transition under way and
 * the busy servers of a queue. One mechanism then gives all enabling tests and all statistics.
 *
 * Records lie back to back in one array, and are known by their offset. Each enum names the fields
 * of a record, and ends with its `size`.
 */
export interface Tables {
  /** By slot, its offset into `watches`; a last entry closes the ranges. */
  readonly firstWatch: Int32Array;
  readonly initial: Int32Array;
  readonly slotRegion: Int32Array;
  readonly watches: Int32Array;
  readonly modes: Int32Array;
  readonly modeWeight: Float64Array;
  /** Pairs of slot and multiplicity, which give the enabling degree of a race. */
  readonly needs: Int32Array;
  readonly moves: Int32Array;
  readonly outputBatches: Int32Array;
  readonly regions: Int32Array;
  readonly conflictEntries: Int32Array;
  readonly entryWeight: Float64Array;
  readonly entryPriority: Float64Array;
  readonly jobClasses: Int32Array;
  readonly queues: readonly QueueRow[];
  readonly orderedPlaces: readonly OrderedPlace[];
  readonly laws: readonly LawRow[];
  readonly dynamics: readonly Dynamics[];
  /** Two words per random stream, hashed from the stable id of its owner. Mode n has stream n. */
  readonly streamIds: Int32Array;
}

/** Leaves are slots. */
export type SlotFormula = Formula<number>;

export enum Watch {
  /** The mode is told when the count passes between `threshold - 1` and `threshold`. */
  threshold,
  /** Offset of the mode's record. */
  mode,
  /** What a rise through the threshold adds to its unmet conditions; 0 to be told of any change. */
  onRise,
  size,
}

export enum Mode {
  kind,
  /** Thresholds that the initial marking does not meet. */
  unmet,
  region,
  /** Of an immediate or three-phase transition: its position in its region's conflict set. */
  entry,
  /** Offsets into `moves`: what happens in the mode's own region as it fires or starts. */
  moves,
  movesEnd,
  /** What arrives later: in other regions, or at the end of a three-phase firing. */
  batch,
  /** The slot whose departures count the transition's firings. */
  counter,
  /** Index into `laws`. A three-phase mode with a queue has a job class instead. */
  law,
  jobClass,
  dynamics,
  needs,
  needsEnd,
  /** Of a race; MAX_TOKENS stands for infinitely many. */
  servers,
  /** How it learns of a change in its conditions. */
  updatePolicy,
  size,
}

export enum Move {
  action,
  target,
  count,
  size,
}

/** The moves that a firing sends, which all arrive at the same timestamp. */
export enum OutputBatch {
  moves,
  movesEnd,
  /**
   * 1 if it matters whether it comes before or after another output batch of the same timestamp.
   */
  ordered,
  /** The mode that sends it. */
  mode,
  size,
}

/** A last record closes the ranges. */
export enum Region {
  /** Index of its first conflict entry. Entries are sorted by falling priority. */
  conflictEntries,
  stream,
  size,
}

/** An immediate or three-phase transition, or one of its modes, in its region's conflict set. */
export enum ConflictEntry {
  /** The offset of its first mode. */
  modes,
  /**
   * In a small region: the bits of the entries with the same priority, and of the same transition.
   */
  samePriority,
  sameTransition,
  size,
}

/** The tokens of one colour in a queueing place, or the firings of one mode in a queue. */
export enum JobClass {
  queue,
  law,
  /** 0 is served first. */
  rank,
  /** What a completion does: these moves in a queueing place, else the mode's output batch. */
  moves,
  movesEnd,
  batch,
  size,
}

export const MAX_PRIORITY_RANKS = 2 ** 13;

export interface QueueRow {
  readonly discipline: Discipline;
  readonly servers: number;
  readonly quantum: number;
  /** Counts the busy servers; with infinitely many, whether any is busy. */
  readonly busySlot: number;
  readonly stream: number;
}

/** A place or depository with a departure order. */
export interface OrderedPlace {
  readonly random: boolean;
  readonly stream: number;
  /** Per colour: the slot of its tokens, and the slot that is 1 while the first in line is one. */
  readonly colours: readonly { readonly tokens: number; readonly visible: number }[];
}

/** The element that a fault of the run is reported for. */
export interface Subject {
  /** A transition is given by any of its modes. */
  readonly kind: "transition" | "mode" | "slot" | "queue";
  readonly index: number;
}

export interface LawRow {
  readonly kind: string;
  readonly args: readonly SlotFormula[];
  readonly shift: SlotFormula;
  readonly subject: Subject;
}

/**
 * An arc whose multiplicity depends on the marking. Its output batches hold the moves for one
 * token.
 */
export interface DynamicArc {
  readonly count: SlotFormula;
  readonly now: number;
  readonly later: number;
}

/** What depends on the marking in a mode, beyond fixed multiplicities. */
export interface Dynamics {
  readonly condition: SlotFormula;
  /** Limits the enabling degree of a race. */
  readonly degree: SlotFormula;
  readonly modeWeight: SlotFormula;
  readonly transitionWeight: SlotFormula;
  readonly arcs: readonly DynamicArc[];
}
