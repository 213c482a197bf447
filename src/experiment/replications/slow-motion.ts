// Cuts a run into steps of model time that a person can follow. Where a run is cut has no effect on it.

import type { AdvanceRequest, AdvanceResult } from "../workers/loaded-run.ts";

/** A quicker pace makes longer steps, not more of them. */
const SHORTEST_STEP_MILLISECONDS = 80;

export interface PacedStep {
  /** The model time to go to, and the wall time to take over it. */
  readonly until: number;
  readonly milliseconds: number;
}

/** `pace` is in steps of `length` per second. A stretch without events is passed over. */
export function nextStep(nextEvent: number, pace: number, length: number): PacedStep {
  const milliseconds = Math.max(SHORTEST_STEP_MILLISECONDS, 1000 / pace);
  // A window ends just before its edge.
  return { until: nextEvent + (0.999999 * length * pace * milliseconds) / 1000, milliseconds };
}

/** Does no more of a request than lies before `until`. It then ends as if its time had run out. */
export async function advanceWithin(
  until: number,
  request: AdvanceRequest,
  advance: (request: AdvanceRequest) => Promise<AdvanceResult>,
): Promise<AdvanceResult> {
  if (until >= request.until) return advance(request);
  const readingTimes = request.readingTimes.filter(({ time }) => time <= until);
  const result = await advance({ ...request, readingTimes, until });
  const isDead = result.workerStatus.nextTime === Infinity;
  // Levels are read on after a deadlock.
  return { ...result, arrived: result.arrived && isDead && !request.levels };
}
