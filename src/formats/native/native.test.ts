import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { fixtureText, readFixture } from "../../testing/fixtures.ts";
import { packLink, unpackLink } from "../share-link.ts";
import { writerFor } from "../write.ts";
import { writeNative } from "./write.ts";

/** Frozen: every later version must still open this file. */
const VERSION_1 = "version-1.petri.json";
const changed = (from, to) => () =>
  readFixture(VERSION_1, fixtureText(VERSION_1).replace(from, to));

test("the sample of version 1 opens, is sound and saves unchanged", () => {
  const { model } = readFixture(VERSION_1);
  expect(prepare(model).compiled.net.places).toHaveLength(5);
  expect(writeNative(model)).toBe(fixtureText(VERSION_1));
});

test("the PNML that a release wrote of that sample opens whole", () => {
  expect(readFixture("version-1.pnml")).toMatchObject({
    model: readFixture(VERSION_1).model,
    problems: [],
  });
});

test.each(["version-2.petri.json", "version-2-colours.petri.json"])(
  "the sample %s opens, and comes back whole from a file, a link and PNML",
  async (name) => {
    const { model } = readFixture(name);
    expect(prepare(model).warnings).toEqual([]);
    expect(writeNative(model)).toBe(fixtureText(name));
    expect((await unpackLink(await packLink(model))).model).toEqual(model);
    const { text } = writerFor(".pnml").write(model);
    expect(text).toMatch(/tool="Petriloom" version="2"/i);
    expect(readFixture("model.pnml", text).model).toEqual(model);
  },
);

test.each([
  ["probe", { percentiles: [95] }],
  ["probe", { route: { restart: true } }],
  ["experiment", { method: "pooled" }],
])("a %s with %j takes version 2", (type, fields) => {
  const { model } = readFixture(VERSION_1);
  const elements = model.elements.map((each) =>
    each.type === type ? { ...each, ...fields } : each,
  );
  expect(JSON.parse(writeNative({ ...model, elements })).version).toBe(2);
});

test("a half-finished model saves and opens like any other", () => {
  const { model } = changed('"initial":"guests"', '"initial":"1 +"')();
  expect(readFixture(VERSION_1, writeNative(model)).model).toEqual(model);
});

test.each([
  ['"version": 1', '"version": 3', /version 3.*up to 2/],
  ['"id":"tea"', '"id":"n"', /Element 2.*id n/],
  ['"x":240', '"x":NaN', /Line 12.*NaN stands where a finite number must/],
  ['"x":240', '"x":-Infinity', /Line 12.*-Infinity stands/],
  ['"x":240', '"x":1e999', /Element 6 \(place Ordering\), field x.*Infinity/],
  ['"x":240', '"x":', /Line 12.*value is missing/],
  ['"x":240', "'x':240", /Line 12/],
  ['"seed":7}', '"seed":7},', /Line 31.*value is missing/],
])("%s changed to %s is refused", (from, to, cause) => {
  expect(changed(from, to)).toThrow(cause);
});
