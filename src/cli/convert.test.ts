import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { petriloom } from "../testing/cli.ts";
import { fixturePath, fixtureText } from "../testing/fixtures.ts";

const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
const out = (name) => join(folder, name);
const contents = (name) => readFileSync(out(name), "utf8");
afterAll(() => rmSync(folder, { recursive: true }));

test("a model comes back from PNML byte for byte", async () => {
  const sample = fixturePath("version-1.petri.json");
  const { stderr } = await petriloom("convert", sample, out("a.pnml"));
  expect(stderr).toMatch(/warning: Other tools will not see queues: Ordering/);
  await petriloom("convert", out("a.pnml"), out("a.petri.json"));
  expect(contents("a.petri.json")).toBe(readFileSync(sample, "utf8"));
});

test.each([
  ["a.SVG", "<svg"],
  ["a.tikz", "\\begin{tikzpicture}"],
  ["a.pnpro", 'marking="7"'],
])("%s is written by its extension, with the values that are set", async (name, sign) => {
  const { code, stderr } = await petriloom(
    "convert",
    fixturePath("cafe.PNPRO"),
    out(name),
    "--set",
    "N=7",
  );
  expect(stderr).toContain("With --page, choose Fluid.");
  expect([code, contents(name)]).toEqual([0, expect.stringContaining(sign)]);
});

test("a net without positions is laid out along its arcs", async () => {
  await petriloom("convert", fixturePath("cafe.pnml"), out("laid.petri.json"));
  const { elements } = JSON.parse(contents("laid.petri.json"));
  const { Idle, skip, drink } = Object.fromEntries(elements.map((each) => [each.name, each]));
  expect([skip.x, drink.x].map((x) => x > Idle.x)).toEqual([true, true]);
  expect(skip.y).not.toBe(drink.y);
});

test("a file beside the model stands in for one from elsewhere, with a warning, but not for two", async () => {
  const convert = (law) => {
    writeFileSync(out("far.qpe"), fixtureText("cafe.qpe").replace('"Exponential"', law));
    return petriloom("convert", out("far.qpe"), out("far.petri.json"));
  };
  writeFileSync(out("v.txt"), "1");
  expect(await convert('"Replay" replay_filename="../data/v.txt"')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(`../data/v.txt is read from ${out("v.txt")}`),
  });
  expect(
    await convert('"DiscreteEmpirical" valuesFile="a/v.txt" probabilitiesFile="b/v.txt"'),
  ).toMatchObject({ code: 1, stderr: expect.stringContaining("Both a/v.txt and b/v.txt") });
});

test("the .def is found beside its net in any case", async () => {
  copyFileSync(fixturePath("cafe.net"), out("CAFE.NET"));
  copyFileSync(fixturePath("cafe.def"), out("cafe.def"));
  await petriloom("convert", out("CAFE.NET"), out("b.petri.json"));
  expect(contents("b.petri.json")).toContain('"name":"full"');
});

test.each([
  ["cafe.qpe", "c.PNPRO", [], 1, /GreatSPN cannot hold queues: Café €/],
  ["cafe.PNPRO", "c.pnml", ["--page", "Fluid"], 1, /Line 21.*fluid/],
  ["cafe.PNPRO", "c.pnml", ["--set", "M=1"], 1, /no parameter M/],
  ["cafe.qpe", "c.png", [], 2, /must end in one of/],
])("%s to %s %j writes nothing", async (input, name, flags, code, cause) => {
  const exit = await petriloom("convert", fixturePath(input), out(name), ...flags);
  expect(exit).toMatchObject({ code, stderr: expect.stringMatching(cause) });
  expect(existsSync(out(name))).toBe(false);
});
