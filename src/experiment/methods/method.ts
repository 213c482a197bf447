import type { Estimates } from "../../stats/estimates.ts";
import type { Findings } from "../findings.ts";
import type { Lab } from "../lab.ts";
import type { Point } from "../point.ts";
import { hasPrecision, type Settings } from "../settings.ts";

/** How far a method has come with a point. */
export interface Headway {
  /** From 0 to 1. With a precision to reach it is a guess. */
  readonly progress: number;
  /** Model time, or replications done. */
  readonly position: number;
  readonly estimates: Estimates;
}

/** Gives undefined if it was stopped before it found anything, or if it ran only one shard's tasks. */
export type Estimator = (
  lab: Lab,
  point: Point,
  tell: (headway: Headway) => void,
) => Promise<Findings | undefined>;

/** Without a ceiling in model time, a run gives up on its precision after this many events. */
export function mostEvents({ settings, compiled }: Point): number {
  return Math.max(hasPrecision(settings) ? 4e9 : 2e8, 200 * compiled.layout.firings.length);
}

/** The next of 1, 1.5, 2, 3, 4, 6, ... times a power of two. */
export function nextCheck(length: number): number {
  const power = 2 ** Math.floor(Math.log2(length));
  return length < 1.5 * power ? 1.5 * power : 2 * power;
}

/** Where a run that has this shortfall now is likely to stop: its half-widths fall with the root of its length. */
export function likelyEnd(length: number, factor: number): number {
  return nextCheck(length * Math.max(1, Number.isFinite(factor) ? factor * factor : 4));
}

/** What the outcome of a single run depends on among the settings that may change on resuming. */
export function goalOf({
  until,
  precision,
  absolutePrecision,
  targets,
  confidence,
}: Settings): string {
  return JSON.stringify([until, precision, absolutePrecision, targets, confidence]);
}
