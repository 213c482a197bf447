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
  /** Any other `Variate`, or one whose arguments depend on the marking. */
  variate,
  /** Sampled by the registry of laws. */
  registry,
}

/** What the kernel can draw, by the names that the laws know it by. */
export enum Variate {
  deterministic,
  exponential,
  uniform,
  triangular,
  gamma,
  normal,
  logNormal,
  weibull,
  pareto,
}

/** What is told of a change in a slot, or of another happening. */
export enum Listener {
  population,
  residence,
  /** A residence collector, of the slot that rises when one of its tokens is picked. */
  picked,
  integral,
  /** An integral, of the slot whose departures are the firings that it counts. */
  firings,
  probe,
  game,
}

export enum Service {
  infinite,
  shared,
  inOrder,
  atRandom,
  byPriority,
  preemptive,
}

/** What a kernel that is tracing reports, with an index and a detail. */
export enum TraceKind {
  /** A mode that is about to fire or start. */
  fire,
  /** An output batch, and the sequence number that it is sent and delivered under. */
  send,
  deliver,
  /** A job class, and a number that stands for the job while it is in the queue. */
  enqueue,
  complete,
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

/** What a slot is to a stop of a probe's route, as bits. The slot of an ordinary place is both entry and exit. */
export enum StopPart {
  entry = 1,
  exit = 2,
  picked = 4,
}

/** Whose jobs a job class on a probe's route holds. */
export enum JobOwner {
  none,
  place,
  transition,
}

/** Beyond every round that a run can reach. */
export const LAST_ROUND = 1 << 29;
