import { expect, test } from "vitest";
import { batchError } from "./batches.ts";

function widening(cells) {
  const [plain, allowing] = [false, true].map((skew) => batchError(cells, 0.95, skew).halfWidth);
  return allowing / plain;
}

test("an interval is widened by Johnson's term for skewed batches, and not for symmetric ones", () => {
  expect(widening(Float64Array.of(1, -1, 2, -2, 1, -1, 2, -2))).toBeCloseTo(1, 12);
  // One in eight is a Bernoulli law, whose skewness is (1 - 2p) / sqrt(p (1 - p)). Student's t is 2.3646.
  const skewness = 0.75 / Math.sqrt(7 / 64);
  const term = (skewness * (2 * 2.3646 ** 2 + 1)) / (6 * Math.sqrt(8));
  expect(widening(Float64Array.of(0, 0, 0, 1, 0, 0, 0, 0))).toBeCloseTo(1 + term / 2.3646, 4);
});
