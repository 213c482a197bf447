import { expect, it } from "vitest";
import { ambiguousCommaMessage, readNumber, withDecimalPoint } from "./decimal.ts";

it.each([
  ["0,5", 0.5],
  [" 12,25 ", 12.25],
  [",5", 0.5],
  ["0,125", 0.125],
  ["-1,5e3", -1500],
  ["1e6", 1e6],
])("%s is read as %d", (text, value) => {
  expect(readNumber(text)).toBe(value);
});

it.each(["", "0x10", "1,5,2", "1.000,5", "1e999", "Infinity", "1,500"])(
  "%j is not read as a number",
  (text) => {
    expect(readNumber(text)).toBeNaN();
  },
);

it("a comma that could separate thousands is asked about", () => {
  expect(ambiguousCommaMessage("1,500")).toBe("Write 1.500 or 1500: the comma could mean either.");
  expect(ambiguousCommaMessage("1,5")).toBeUndefined();
});

it("the comma between arguments stays a comma", () => {
  expect(withDecimalPoint("min(1,5)")).toBe("min(1,5)");
});
