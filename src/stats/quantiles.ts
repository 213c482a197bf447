import tQuantile from "@stdlib/stats-base-dists-t-quantile";

const known = new Map<number, number>();

/** How many standard errors a two-sided interval reaches to each side, for so many observations. */
export function studentFactor(confidence: number, observations: number): number {
  const key = observations + confidence;
  let factor = known.get(key);
  if (factor === undefined) {
    factor = tQuantile((1 + confidence) / 2, observations - 1);
    known.set(key, factor);
  }
  return factor;
}
