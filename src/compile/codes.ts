// The kinds that the tables and the kernel's WebAssembly both name. Both compilers read this file.

export enum ModeKind {
  immediate,
  threePhase,
  /** A race with an exponential delay needs one clock only, and no memory. */
  exponential,
  enablingMemory,
  ageMemory,
}

export enum UpdatePolicy {
  /** The only mode of its conflict entry, free of marking-dependent values, in a small region. */
  entryBit,
  /** Looked at again after each firing. */
  early,
  /** Looked at again when its region has no more to fire at once. */
  late,
}

export enum Action {
  /** The target is a slot, and the count may be negative. */
  add,
  /** The target is a job class. */
  enqueue,
  /** The target is a slot of an ordered place's visible token. */
  joinOrderedPlace,
  leaveOrderedPlace,
}

/**
 * A region with at most this many conflict entries keeps the enabled ones as the bits of one word.
 */
export const SMALL_REGION = 32;
