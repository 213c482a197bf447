import { expect, test } from "vitest";
import { batchError } from "./batches.ts";

function widening(cells) {
  const [plain, allowing] = [false, true].map((skew) => batchError(cells, 0.95, skew).halfWidth);
  // Student's t for 3 and for 7 degrees of freedom.
  return allowing / plain / (3.182446 / 2.364624);
}

test("a widened interval counts half the batches, and has Johnson's term if they are skewed", () => {
  expect(widening(Float64Array.of(1, -1, 2, -2, 1, -1, 2, -2))).toBeCloseTo(1, 5);
  // One in eight is a Bernoulli law, whose skewness is (1 - 2p) / sqrt(p (1 - p)). Student's t is 2.3646.
  const skewness = 0.75 / Math.sqrt(7 / 64);
  const term = (skewness * (2 * 2.3646 ** 2 + 1)) / (6 * Math.sqrt(8));
  expect(widening(Float64Array.of(0, 0, 0, 1, 0, 0, 0, 0))).toBeCloseTo(1 + term / 2.3646, 4);
});
