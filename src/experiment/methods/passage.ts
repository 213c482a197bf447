// The time until a condition first holds, or until a deadlock, over the replications of a transient run.

import { average, sectionError } from "../../stats/batches.ts";
import { boundsNearEdge, boundsWithoutHits } from "../../stats/proportions.ts";
import type { Doubt } from "../diagnostics/doubt.ts";
import { type Estimate, estimateOf, type Passage } from "../results/findings.ts";
import { CONDITION_TARGETS } from "../settings/settings.ts";
import type { NamedResult } from "./stopping-rule.ts";

/** A skewed time needs so many observations before its interval can end a run. */
const LEAST_HITS = 30;

function meanOf(
  values: readonly number[],
  confidence: number,
): { mean: number; halfWidth: number } {
  const sample = Float64Array.from(values);
  return {
    mean: average(sample),
    halfWidth: sectionError(sample, confidence).halfWidth / sample.length,
  };
}

function probabilityOf(hits: readonly number[], confidence: number): Estimate {
  const { mean, halfWidth } = meanOf(hits, confidence);
  const bounds =
    mean === 0 || mean === 1
      ? boundsWithoutHits(mean, hits.length, confidence)
      : boundsNearEdge(mean, halfWidth);
  return estimateOf(mean, bounds ? Number.NaN : halfWidth, bounds);
}

/** A time is Infinity in a replication that did not come to it. If some were cut short, there are no intervals. */
export function passageOf(
  times: readonly number[],
  confidence: number,
  isCutShort = false,
): Passage {
  const reached = times.filter((time) => time < Infinity);
  const { mean, halfWidth } = meanOf(reached, confidence);
  const probability = probabilityOf(
    times.map((time) => +(time < Infinity)),
    confidence,
  );
  return {
    probability: isCutShort ? estimateOf(probability.mean, Number.NaN) : probability,
    meanTime: reached.length > 0 ? estimateOf(mean, isCutShort ? Number.NaN : halfWidth) : null,
  };
}

/** What the stopping rule has to make precise. */
export function passageTargets(
  { probability, meanTime }: Passage,
  replications: number,
): NamedResult[] {
  const { mean, halfWidth, lowerBound = 0, upperBound = 1 } = probability;
  const hasEnough = mean * replications >= LEAST_HITS;
  return [
    {
      name: CONDITION_TARGETS.probability,
      mean,
      halfWidth: halfWidth ?? Math.max(upperBound - mean, mean - lowerBound),
    },
    {
      name: CONDITION_TARGETS.meanTime,
      mean: meanTime?.mean ?? 0,
      halfWidth: (hasEnough ? meanTime?.halfWidth : null) ?? Number.NaN,
    },
  ];
}

export function cutShortDoubts(cutShort: number, replications: number, events: number): Doubt[] {
  const note = `In ${cutShort} of ${replications} replications the condition had not held after ${Math.round(events).toLocaleString("en")} events, so its probability and mean time are lower limits, with no interval. It may never hold there. Set Until, ask for a precision, which allows longer runs, or make fewer replications.`;
  return cutShort > 0 ? [{ note, withheld: [] }] : [];
}
