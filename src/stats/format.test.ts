import { expect, test } from "vitest";
import { estimateText } from "./format.ts";

test.each([
  [0.719876, 0.001134, "0.7199 ± 0.0011"],
  [3967.2859, 41.3, "3967 ± 41"],
  [0.5004, 0.00998, "0.500 ± 0.010"],
  [2.9999999999999996, 1e-16, "3 ± 0"],
  [0, 0, "0 ± 0"],
  [1.23456e-12, 2.1e-15, "1.2346e-12 ± 2.1e-15"],
  [1 / 3, null, "0.3333"],
])("%d within %d reads %s", (mean, halfWidth, text) => {
  expect(estimateText(mean, halfWidth)).toBe(text);
});
