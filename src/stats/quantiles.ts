import tQuantile from "@stdlib/stats-base-dists-t-quantile";

/** How many standard errors a two-sided interval reaches to each side, for so many observations. */
export function studentFactor(confidence: number, observations: number): number {
  return tQuantile((1 + confidence) / 2, observations - 1);
}
