// Ordinary files of other tools, each through the command, against what its own tool means by it.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { petriloom, runJson } from "../testing/cli.ts";
import { fixturePath } from "../testing/fixtures.ts";

const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
afterAll(() => rmSync(folder, { recursive: true }));
const file = (name) => fixturePath(`dialects/${name}`);
const named = (list, name) => list.find((each) => each.name === name);

async function json(command, name, ...flags) {
  const { code, stdout, stderr } = await petriloom(command, file(name), ...flags, "--json");
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

test.each([
  ["untimed-cycle.xml", 2, 0],
  ["untimed-mutex.xml", 2, 0],
  ["snakes-marking.pnml", 3, 1],
  ["tapn-inhibitor.pnml", 4, 1],
  ["yasper-inhibitor.pnml", 2, 1],
  ["in-module.pnml", 2, 1],
  ["tina-interval.pnml", 2, 1],
])("%s has %i markings and %i deadlocks", async (name, markings, deadlocks) => {
  const { stdout } = await petriloom("analyse", file(name), "--reachability");
  expect(stdout).toContain(`${markings} reachable markings`);
  expect(stdout).toContain(`Deadlocks: ${deadlocks}.`);
});

test.each([
  ["note-empty-y.xml", "Up", 0.75],
  ["arc-regular.xml", "Up", 0.75],
  ["storm-capacity.pnml", "Jobs", 11 / 15],
])("%s is solved", async (name, place, tokens) => {
  expect(named((await json("solve", name)).places, place).meanTokens.mean).toBeCloseTo(tokens, 9);
});

test("a net without timing is converted, and a run says what it lacks", async () => {
  const out = join(folder, "cycle.pnml");
  expect((await petriloom("convert", file("untimed-cycle.xml"), out)).code).toBe(0);
  expect((await petriloom("analyse", out, "--reachability")).stdout).toContain("2 reachable");
  for (const command of [["run", "--until", 100], ["solve"]]) {
    const { code, stderr } = await petriloom(...command, file("untimed-mutex.xml"));
    expect(code).toBe(1);
    expect(stderr).toMatch(/has no timing.*untimed/s);
  }
});

test("ProM's first timing block is a race, unless the user says that it is pm4py's", async () => {
  const run = (...flags) => runJson(file("prom-0.1-race.pnml"), "--until", 1e4, ...flags);
  const throughput = ({ transitions }, name) => named(transitions, name).throughput.mean;
  const [guessed, told] = await Promise.all([run(), run("--timing", "pm4py")]);
  expect(throughput(guessed, "quick")).toBeCloseTo(0.5, 1);
  expect(throughput(guessed, "slow")).toBe(0);
  expect(throughput(told, "slow")).toBeGreaterThan(0.1);
});

test("TINA's intervals are said to be approximated", async () => {
  expect((await json("analyse", "tina-interval.pnml")).stderr).toMatch(/uniform/);
});

test("WoPeD's times and probabilities give its mean time to the end", async () => {
  const { fate } = await json("solve", "woped-times.pnml");
  expect(fate.meanTimeToAbsorption).toBeCloseTo(12.5, 9);
});

test("a condition may be the target of a precision", async () => {
  const flags = "--method transient --until 5 --absolute-precision 0.02".split(" ");
  const { toCondition, span } = await runJson(
    file("precision-of-condition.PNPRO"),
    ...[...flags, "--condition", "#Down>0", "--target", "#Down>0"],
  );
  const { mean, halfWidth } = toCondition.probability;
  expect(halfWidth).toBeLessThanOrEqual(0.02);
  expect(Math.abs(mean - (1 - Math.exp(-0.5)))).toBeLessThan(2 * halfWidth);
  expect(span.replications).toBeLessThan(6000);
});

test("the first page that is not empty is opened", async () => {
  expect((await petriloom("analyse", file("first-page-empty.PNPRO"))).stdout).toContain(
    "Places: 2.",
  );
});

test("a fault in the layout refuses no net", async () => {
  const broken = join(folder, "layout.PNPRO");
  const text = readFileSync(fixturePath("cafe.PNPRO"), "utf8");
  writeFileSync(broken, text.replace(/ x="[^"]*"/, ' x=""').replace(/ y="[^"]*"/, ' y="NaN"'));
  const [whole, mended] = await Promise.all(
    [fixturePath("cafe.PNPRO"), broken].map((each) => petriloom("analyse", each)),
  );
  expect(mended).toMatchObject({ code: 0, stdout: whole.stdout });
});

test.each([
  ["other.jsimg", "JMT"],
  ["other.xpn", "Oris"],
  ["other-timenet.xml", "TimeNET"],
  ["other.cpn", "CPN Tools"],
  ["other-tina.net", "TINA"],
  ["other.lola", "LoLA"],
  ["other.andl", "ANDL"],
])("%s is refused as a file of %s", async (name, tool) => {
  expect(await petriloom("analyse", file(name))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`a file of ${tool}`),
  });
});
