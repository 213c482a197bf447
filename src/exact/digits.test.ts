import { expect, test } from "vitest";
import { exactText } from "./digits.ts";

test.each([
  [98.99990654, 1e-9, "98.99991"],
  [98.99990654, 1e-3, "99"],
  [0.123456749, 1e-8, "0.123457"],
  [9e-21, 1e-32, "9e-21"],
  [123456789, 1, "1.234568e+8"],
  [123456, 20, "1.23e+5"],
  [0, 0, "0"],
  [0, 2.1e-15, "0 ± 3e-15"],
  [3e-15, 1.5e-15, "3e-15 ± 2e-15"],
])("%d with an error of %d is written %s", (mean, error, text) => {
  expect(exactText({ mean, error })).toBe(text);
});
