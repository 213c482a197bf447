/** Any result but a true 0 may be off by this much: the solvers do not follow smaller probabilities. */
export const RESOLUTION = 1e-200;
/** Stands for a probability that is too small to follow, and is not 0. */
export const NEGLIGIBLE = 1e-250;

/** The probabilities of a chain's states. Each is off by at most its relative and absolute error together. */
export interface Distribution {
  readonly probability: Float64Array;
  readonly relativeError: number;
  readonly absoluteError?: Float64Array;
}
