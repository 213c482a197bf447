// What the kernel's TypeScript and its WebAssembly both name. Both compilers read this file.

export enum EventKind {
  /** An output batch arrives. */
  delivery,
  /** The one clock of an exponential race runs out. */
  rate,
  /** One of the clocks of any other race runs out. */
  clock,
  /** A job's service or time slice ends. */
  job,
  /** The first job of a processor-sharing queue is done. */
  processorSharing,
}

export enum LawForm {
  fixed,
  exponential,
  /** Sampled by the registry of laws. */
  other,
}

export enum Service {
  infinite,
  shared,
  inOrder,
  atRandom,
  byPriority,
  preemptive,
}

/** What a kernel reports to an observer, with an index and a detail. */
export enum TraceKind {
  /** A slot, and what has been added to it. Only for the slots that were asked for. */
  change,
  /** A mode that is about to fire or start. */
  fire,
  /** An output batch, and the sequence number that it is sent and delivered under. */
  send,
  deliver,
  /** A job class, and a number that stands for the job while it is in the queue. */
  enqueue,
  complete,
  /**
   * A mode of a race that is about to fire, if it was asked for. The detail is how many of its running
   * clocks started before the one that has run out or, if it is exponential, how many servers are busy.
   */
  expire,
  /** A queue that has handed out its servers, if it was asked for. */
  dispatch,
}

export enum Readiness {
  disabled,
  /** Its own conditions are met, but something of higher priority must fire first. */
  outranked,
  ready,
}

/** A limit that a run has reached, with the index of what reached it. */
export enum Limit {
  tokensInSlot,
  clocksOfMode,
  jobsInQueue,
  tokensInOrderedPlace,
  memory,
}

/** The most tokens in one queue or ordered place, and the most clocks of one transition. */
export const MAX_QUEUE_LENGTH = 4_000_000;
/** The most memory of one worker's kernel, in megabytes. */
export const MAX_MEGABYTES = 2000;

/** How many windows a sweep does. More would push the first band out of the cache before its last. */
export const SWEEP_DEPTH = 16;
