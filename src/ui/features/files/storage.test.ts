import { expect, it } from "vitest";
import { replay } from "./storage.ts";

const summary = { version: 1, id: "d", name: "Shop", savedAt: 0, edited: true };
const entry = (sequence, kind, value) => ({ id: "d", sequence, kind, json: JSON.stringify(value) });
const first = entry(4, "model", { name: "Shop", description: "", elements: [] });
const adding = (sequence, id) =>
  entry(sequence, "change", { put: [{ type: "layer", id, name: id }] });

it("a journal replays up to its first lost entry, and says so", () => {
  const { model, whole } = replay(summary, [first, adding(5, "a"), adding(7, "c"), adding(8, "d")]);
  expect(model.elements.map(({ id }) => id)).toEqual(["a"]);
  expect(whole).toBe(false);
});

it("a damaged journal, or one of another version, is refused by name", () => {
  expect(() => replay(summary, [adding(5, "a")])).toThrow("The stored copy of Shop is damaged.");
  expect(() => replay(summary, [{ ...first, json: "{" }])).toThrow("damaged");
  expect(() => replay({ ...summary, version: 3 }, [first])).toThrow("another version");
  expect(replay({ ...summary, version: 2 }, [first]).whole).toBe(true);
});
