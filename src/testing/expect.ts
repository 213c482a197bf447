import { expect } from "vitest";
import type { Estimate, PlaceResult, ResultTables } from "../experiment/results/results.ts";

/** The level that statistical tests run at: a right value falls outside once in 10,000 times. */
export const TEST_CONFIDENCE = 0.9999;

/** The interval holds the exact value, and is narrow enough to tell it from a wrong one. */
export function expectToCover(
  estimate: Estimate | null | undefined,
  exact: number,
  within = 0.05,
): void {
  const { mean, halfWidth } = estimate ?? { mean: Number.NaN, halfWidth: null };
  const message = `${mean} ± ${halfWidth} against ${exact}`;
  const rounding = 1e-9 * Math.abs(exact);
  expect(Math.abs(mean - exact), message).toBeLessThanOrEqual((halfWidth ?? Number.NaN) + rounding);
  expect(halfWidth, message).toBeLessThanOrEqual(within * Math.abs(exact));
}

/** The queue of a queueing place, unless another part is asked for. */
export function placeRow(
  { places }: ResultTables,
  name: string,
  colour: string | null = null,
  part?: PlaceResult["part"],
): PlaceResult {
  const row = places.find(
    (p) => p.name === name && p.colour === colour && p.part === (part ?? p.part),
  );
  if (!row) throw new Error(`There is no row for ${name} ${colour} ${part}`);
  return row;
}

export function throughputOf({ transitions }: ResultTables, name: string): Estimate | undefined {
  return transitions.find((row) => row.name === name)?.throughput;
}
