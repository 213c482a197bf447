// How many events of a Poisson process fall within a delay: the probabilities of 0, 1, 2 and so on. Nothing
// is subtracted, so small ones keep their relative precision.

import { NEGLIGIBLE } from "./distribution.ts";
import { NotSolvableError } from "./not-solvable.ts";

const MOST_EVENTS = 2e6;

function checked(length: number): number {
  if (length <= MOST_EVENTS) return Math.ceil(length);
  throw new NotSolvableError(
    "A delay is too long against the fastest rate that runs beside it. Make the fastest transitions immediate.",
  );
}

function normalised(weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights
    .subarray(0, 1 + weights.findLastIndex((weight) => weight > NEGLIGIBLE * total))
    .map((weight) => weight / total);
}

/** In a fixed time, in which there are so many on average. */
export function eventsInFixed(mean: number): Float64Array {
  const weights = new Float64Array(checked(mean + 36 * Math.sqrt(mean) + 200));
  const mode = Math.floor(mean);
  weights[mode] = 1;
  for (let count = mode; count > 0 && weights[count] > NEGLIGIBLE; count--)
    weights[count - 1] = (weights[count] * count) / mean;
  for (let count = mode + 1; count < weights.length; count++)
    weights[count] = (weights[count - 1] * mean) / count;
  return normalised(weights);
}

/** By count: the probability of more. */
export function tailsOf(counts: Float64Array): Float64Array {
  const tails = new Float64Array(counts.length);
  for (let count = counts.length - 2; count >= 0; count--)
    tails[count] = tails[count + 1] + counts[count + 1];
  return tails;
}

/** In a time that is uniform from 0 to one in which there are so many on average. */
export function eventsInUniform(most: number): Float64Array {
  return most > 0 ? normalised(tailsOf(eventsInFixed(most))) : Float64Array.of(1);
}

export function eventsInExponential(mean: number): Float64Array {
  const weights = new Float64Array(checked(1 - Math.log(NEGLIGIBLE) / Math.log1p(1 / mean)));
  for (let count = 0, weight = 1; count < weights.length; count++, weight *= mean / (1 + mean))
    weights[count] = weight;
  return normalised(weights);
}

/** In one delay after another. */
export function sumOf(first: Float64Array, second: Float64Array): Float64Array {
  const counts = new Float64Array(first.length + second.length - 1);
  first.forEach((weight, before) => {
    for (let after = 0; weight > 0 && after < second.length; after++)
      counts[before + after] += weight * second[after];
  });
  return normalised(counts);
}

export function mixtureOf(
  parts: readonly Float64Array[],
  weights: readonly number[],
): Float64Array {
  const counts = new Float64Array(parts.reduce((most, { length }) => Math.max(most, length), 0));
  for (const [at, part] of parts.entries())
    for (let count = 0; count < part.length; count++) counts[count] += weights[at] * part[count];
  return normalised(counts);
}
