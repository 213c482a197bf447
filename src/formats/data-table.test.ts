import { expect, test } from "vitest";
import { lawNamed } from "../model/laws/index.ts";
import { AmbiguousComma, allNumbers, readTable } from "./data-table.ts";
import { listsFrom, usualColumns } from "./measurements.ts";

const numbers = (text, comma) => allNumbers(readTable(text, comma));

test.each([
  "1.5\n2\n1200.25\n",
  "1.5, 2, 1200.25",
  "１．５，２，１２００．２５",
  "1.5 2   1200.25",
  "1.5;2;1200.25;",
  "1,5;2;1200,25",
  "1,5 2 1200,25",
  "1,5\t2\t1.200,25",
  "1,5\r2\r1200,25",
  "Measured in May 2024\n\nseconds\r\n 1,5 \r\n\r\n2\r\n1200,25",
  '"time"\n"1,5"\n"2"\n"1 200,25"',
  'time\n1.5\n2\n"1,200.25"',
  "# a comment\n15e-1\n+2\n1200.25",
])("%j holds the same three numbers", (text) => {
  expect(numbers(text)).toEqual([1.5, 2, 1200.25]);
});

test("a heading tells whether a comma separates", () => {
  expect(numbers("time\n1,5\n2,7")).toEqual([1.5, 2.7]);
  expect(numbers("time,count\n1,5\n2,7")).toEqual([1, 5, 2, 7]);
  expect(readTable("time,count\n1,5").headings).toEqual(["time", "count"]);
});

test("a comma that can mean two things is asked about", () => {
  expect(() => numbers("1,5\n2,7")).toThrow(AmbiguousComma);
  expect(() => numbers("1,234;7")).toThrow(/Line 1.*decimals or thousands/);
  expect(numbers("1,234\n2,000", "decimal")).toEqual([1.234, 2]);
  expect(numbers("1,234\n2,000", "thousands")).toEqual([1234, 2000]);
  expect(numbers("1,234\n2,000", "separator")).toEqual([1, 234, 2, 0]);
});

test("measurements become values and weights, with equal values joined, or stay in their order", () => {
  const lists = (text, kind = "empirical") =>
    listsFrom(lawNamed(kind), readTable(text), usualColumns(lawNamed(kind), readTable(text)));
  for (const text of ["2 1 2", "2\n1\n2", "time;n\n2;2\n1;1", "day\ttime\nMon\t2\nTue\t1\nWed\t2"])
    expect(lists(text).flat()).toEqual([2, 1, 2, 1]);
  for (const bad of ["n/a", "#N/A", "#DIV/0!"])
    expect(() => lists(`time;n\n${bad};2\n1;1`)).toThrow(`Line 2: "${bad}" is not a number.`);
  expect(() => lists("1\n-2")).toThrow("Line 2: the value -2 must be 0 or more.");
  expect(() => lists("2;1\n1;1", "histogram")).toThrow(/edges must rise/);
  for (const text of ["2 1 2", "2\n1\n2", "at;took\n0,5;2\n4;1\n7;2"])
    expect(lists(text, "replay")).toEqual([[2, 1, 2]]);
  expect(() => lists("1\n".repeat(1_000_001), "periodic")).toThrow(/more than 1,000,000 values/);
});

test.each([
  ["1\n\nn/a\n2", /Line 3: "n\/a" is not a number/],
  ["1,5;2.5", /Line 1.*has a point/],
  ["1\n1e999", /Line 2/],
  ["time", /no numbers/],
])("%j is refused", (text, cause) => {
  expect(() => numbers(text)).toThrow(cause);
});
