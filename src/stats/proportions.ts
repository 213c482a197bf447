// Bounds on a probability that is too near 0 or 1 for a mean and a half-width.

import { pow } from "../expression/portable.ts";
import type { Bounds } from "./estimates.ts";

/** When all of so many independent trials came out alike: `mean` is 0 or 1. */
export function boundsWithoutHits(mean: number, trials: number, confidence: number): Bounds {
  const far = pow(1 - confidence, 1 / trials);
  return mean < 0.5 ? [0, 1 - far] : [far, 1];
}

/**
 * Undefined if the symmetric interval lies within 0 and 1. Else Wilson's score interval, for the number of
 * trials that would give this half-width, times `widening`.
 */
export function boundsNearEdge(mean: number, halfWidth: number, widening = 1): Bounds | undefined {
  const room = Math.min(mean, 1 - mean);
  if (!(room > 1e-12 && halfWidth > room)) return undefined;
  const square = (widening * halfWidth) ** 2;
  const spread = square / (mean * (1 - mean));
  const centre = (mean + spread / 2) / (1 + spread);
  const reach = Math.sqrt(square + (spread * spread) / 4) / (1 + spread);
  return [Math.max(0, centre - reach), Math.min(1, centre + reach)];
}
