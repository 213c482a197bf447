import { expect, test } from "vitest";
import { readPercents } from "./percents.ts";

test.each([
  ["", []],
  ["99.9, 95, 95", [95, 99.9]],
  ["50%; 90 %", [50, 90]],
  ["50,90,99.9,", [50, 90, 99.9]],
  ["99,9", expect.stringMatching(/99\.9 or 99, 9/)],
  ["95, 100", expect.stringMatching(/^100 is not/)],
  ["median", expect.stringMatching(/^median is not/)],
])("the percents %j", (text, read) => {
  expect(readPercents(text)).toEqual(read);
});
