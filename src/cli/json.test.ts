import { expect, test } from "vitest";
import { jsonPieces } from "./json.ts";

const rows = (length: number): unknown[] =>
  Array.from({ length }, (_, at) => ({ name: `a\n"${at}"`, mean: at / at, bins: [[at], []] }));

test.each([0, 1, 128, 129, 256, 1000])("JSON of %i rows in pieces is JSON in one", (length) => {
  const point = { absent: undefined, places: rows(length), none: null, set: {}, queues: [] };
  const value = { ...point, sweep: [point, undefined, point], mixed: [1, point], last: undefined };
  expect([...jsonPieces(value)].join("")).toBe(JSON.stringify(value, null, 2));
});

test("no piece of JSON grows with the tables", () => {
  const pieces = [...jsonPieces({ sweep: [{ places: rows(20_000) }] })];
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(30_000);
});
