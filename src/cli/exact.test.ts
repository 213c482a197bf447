import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { colouredPhilosophers } from "../examples/coloured.ts";
import { writeNative } from "../formats/native/write.ts";
import { petriloom } from "../testing/cli.ts";
import { PN1, rated } from "../testing/exact.ts";
import { modelOf, parameter, place, transition } from "../testing/net.ts";

const folder = mkdtempSync(join(tmpdir(), "petriloom-exact-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name, model) {
  const path = join(folder, `${name}.petri.json`);
  writeFileSync(path, writeNative(model));
  return path;
}

const QUEUE = fileOf(
  "queue",
  modelOf(
    [parameter("K", "inf"), place("__proto__", 0, { capacity: "K" })],
    transition("arrive", rated(1), "-> __proto__"),
    transition("serve", rated(1), "__proto__ ->"),
  ),
);

test("analyse prints PN1's invariants as equations and as JSON", async () => {
  const file = fileOf("pn1", PN1);
  expect((await petriloom("analyse", file)).stdout).toContain("p1 + 2 p3 + p5 = 4");
  const analysis = JSON.parse(
    (await petriloom("analyse", file, "--reachability", "--json")).stdout,
  );
  expect(analysis).toMatchObject({
    counts: { places: 7, transitions: 6, arcs: 16 },
    tSemiflows: [
      { t1: 1, t3: 1, t5: 2 },
      { t2: 1, t4: 1, t6: 1 },
    ],
    regions: { length: 5 },
    // 5, 3 and 1 ways for the processes with 0, 1 and 2 tokens in p3, times 3, 3 and 2 for the I/O process.
    reachability: { markings: 26, deadlock: false },
  });
});

test("an unbounded net is a result for analyse and an error for solve", async () => {
  const analysed = await petriloom("analyse", QUEUE, "--reachability", "--json");
  const { markings, unbounded } = JSON.parse(analysed.stdout).reachability;
  expect([analysed.code, markings, Object.keys(unbounded.gain)]).toEqual([0, null, ["__proto__"]]);
  expect(await petriloom("solve", QUEUE)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/infinite: __proto__.*Simulate/),
  });
});

test("solve takes parameters and a time", async () => {
  const steady = JSON.parse((await petriloom("solve", QUEUE, "--set", "K=4", "--json")).stdout);
  expect(steady).toMatchObject({
    states: { tangible: 5, vanishing: 0 },
    places: [
      { meanTokens: { mean: expect.closeTo(2, 12), halfWidth: 0, error: expect.closeTo(0, 12) } },
    ],
    relativeError: expect.closeTo(0, 12),
  });
  const early = await petriloom("solve", QUEUE, "--set", "K=1", "--at", 0.5);
  expect(early.stdout).toContain(((1 - Math.exp(-1)) / 2).toPrecision(7));
});

const fixture = (name) =>
  fileURLToPath(new URL(`../exact/fixtures/${name}.petri.json`, import.meta.url));

test.each([
  ["solve-bistable", [], /Q0 +98\.99991 /],
  ["solve-tiny-probability", [], /p12 +9e-13\np16 +9e-17\np20 +9e-21\np30 +9e-31\n/],
  ["solve-stiff-at", ["--at", "1e9"], /Down +0\.6321206 /],
])("%s is solved to seven digits, with an error estimate", async (name, flags, line) => {
  const { stdout } = await petriloom("solve", fixture(name), ...flags);
  expect(stdout).toMatch(line);
  expect(stdout).toMatch(/relative error is \de-(9|1\d)/);
});

test("with --priorities, a rate of 0 disables", async () => {
  const reachability = async (flag) =>
    JSON.parse((await petriloom("analyse", fixture("rate0-deadlock"), flag, "--json")).stdout)
      .reachability;
  expect(await reachability("--priorities")).toMatchObject({ markings: 2, deadlock: true });
  expect(await reachability("--reachability")).toMatchObject({ markings: 2, deadlock: false });
});

test("solve answers a condition, and a sweep on workers, also as CSV and through the API", async () => {
  const json = async (...flags) =>
    JSON.parse((await petriloom("solve", QUEUE, ...flags, "--json")).stdout);
  // A symmetric walk takes k (k + 1) / 2 to climb from 0 to k.
  const { toCondition, transient } = await json("--set", "K=4", "--condition", "#__proto__ == 3");
  expect([toCondition.meanTime.mean, transient]).toEqual([expect.closeTo(6, 9), undefined]);
  const course = await json("--set", "K=4", "--at", "2", "--steps", "2");
  expect(course.transient.at(-1)).toMatchObject({ time: 2, places: course.places });
  const { sweep } = await json("--sweep", "K=2:6:2", "--workers", "2");
  const means = (points) =>
    points.map(({ parameters, places }) => [parameters.K, places[0].meanTokens.mean]);
  expect(means(sweep)).toEqual([2, 4, 6].map((K) => [K, expect.closeTo(K / 2, 9)]));
  expect((await petriloom("solve", QUEUE, "--sweep", "K=2:4:2", "--csv")).stdout).toMatch(
    /\n4,.*__proto__.*meanTokens,(2|1\.9{9}|2\.0{9})/,
  );
  const api = await import("../../dist/node/api.js");
  const { model } = await api.read(QUEUE);
  const swept = await api.solveSweep(model, {
    sweeps: [{ parameter: "K", from: 2, to: 6, step: 2 }],
  });
  expect(means(swept.sweep)).toEqual(means(sweep));
});

test("analyse checks formulas, and convert unfolds", async () => {
  const file = fileOf("philosophers", colouredPhilosophers());
  const { stdout } = await petriloom(
    "analyse",
    file,
    "--set",
    "n=2",
    "--check",
    "EF deadlock",
    "--check",
    "AG (#Eats[p1] + #Eats[p2] < 2)",
    "--json",
  );
  expect(JSON.parse(stdout).checks).toMatchObject([
    { holds: true, trace: ["left[x=p1]", "left[x=p2]"] },
    { holds: true, trace: null },
  ]);
  const unfolded = join(folder, "unfolded.petri.json");
  await petriloom("convert", file, unfolded, "--unfold");
  expect(JSON.parse((await petriloom("analyse", unfolded, "--json")).stdout).counts).toEqual({
    places: 20,
    transitions: 15,
    arcs: 50,
  });
});
