import { describe, expect, test } from "vitest";
import { generate } from "../../api/index.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import { mm1, modelOf, place, race, transition } from "../../testing/net.ts";
import { simulate } from "../run.ts";

const host = reusedThreads();
const run = (model, settings) =>
  simulate(model, host, { confidence: TEST_CONFIDENCE, ...settings });
const exp = (rate, servers) => race(exponentialLaw(rate), servers);
const bits = (results) => ({ ...results, run: 0 });

test.each(["pooled", "batch-means", "replications", "regenerative"])(
  "%s with no settings finds the four jobs of M/M/1 at load 0.8, on any number of workers",
  async (method) => {
    const results = await run(mm1(0.8), { method, workers: 1 });
    expect(results.run.ended).toBe("precision");
    expectToCover(placeRow(results, "Desk").meanTokens, 4);
    expectToCover(placeRow(results, "Desk").meanResidence, 5);
    expect(bits(await run(mm1(0.8), { method, workers: 3 }))).toEqual(bits(results));
  },
);

test("workers that replications leave over split each run", async () => {
  const settings = { replications: 2, until: 500 };
  const split = await run(mm1(0.5), { ...settings, workers: 4, protocol: "window" });
  expect(split.run).toMatchObject({ workers: 4, protocol: "window" });
  expect(bits(split)).toEqual(bits(await run(mm1(0.5), { ...settings, workers: 1 })));
});

test("the regenerative method names its marking, or says why there is none", async () => {
  expect((await run(mm1(0.5), { method: "regenerative", until: 1e4 })).regeneration).toEqual([
    { name: "Desk", colour: null, tokens: 1 },
  ]);
  const ticking = modelOf(
    place("A", 1),
    transition("tick", race(deterministicLaw(1)), "A -> A"),
    transition("noise", exp(1), "->"),
  );
  await expect(run(ticking, { method: "regenerative" })).rejects.toThrow(
    /does not apply: .* the future of tick depended on more than the marking/,
  );
});

test("MSER-5 drops the draining of an initial backlog", async () => {
  const model = modelOf(
    place("Line", 2000),
    transition("come", exp(0.5), "-> Line"),
    transition("go", exp(1), "Line ->"),
  );
  const results = await run(model, { until: 1e5 });
  // It drains at 0.5 per unit of time.
  expect(results.span.warmup).toBeGreaterThan(3500);
  expect(results.span.warmup).toBeLessThan(10_000);
  expectToCover(placeRow(results, "Line").meanTokens, 1, 0.15);
});

describe("stopping", () => {
  test("is at a relative or an absolute precision of the chosen results", async () => {
    const relative = placeRow(await run(mm1(0.5), { precision: 0.01 }), "Desk").meanTokens;
    expect(relative.halfWidth).toBeLessThanOrEqual(0.01 * relative.mean);
    const absolute = await run(mm1(0.9), { absolutePrecision: 0.005, targets: ["arrive"] });
    expect(throughputOf(absolute, "arrive").halfWidth).toBeLessThanOrEqual(0.005);
    expect(placeRow(absolute, "Desk").meanTokens.halfWidth).toBeGreaterThan(0.1);
  });

  test("says when the ceiling came first", async () => {
    const results = await run(mm1(0.9), { precision: 0.001, until: 1e5 });
    expect(results.run.ended).toBe("until");
    expect(results.notes.join()).toMatch(/ceiling.*Desk/);
  });

  test.each(["pooled", "batch-means", "replications"])(
    "an overloaded queue is called that under %s, and gets no interval",
    async (method) => {
      const results = await run(mm1(1.1), { method });
      expect(results.notes.join()).toMatch(/No steady state: the tokens in Desk keep growing/);
      expect(placeRow(results, "Desk")).toMatchObject({
        unsteady: true,
        meanTokens: { halfWidth: null },
      });
    },
  );

  test("of the thousand places of a closed cycle none is said to grow, though some rise by chance", async () => {
    const results = await run(generate("cycle", 1000), { until: 200 });
    expect(results.places.filter(({ unsteady }) => unsteady)).toEqual([]);
    expect(results.notes).toEqual([expect.stringContaining("Run longer")]);
  });
});

test("a pure death process decays as its closed form says, and dies after the harmonic sum", async () => {
  const model = modelOf(place("Alive", 5), transition("die", exp(1, "inf"), "Alive ->"));
  const results = await run(model, {
    method: "transient",
    until: 40,
    replications: 3000,
    condition: "#Alive <= 3",
  });
  for (const { time, ...tables } of results.transient.slice(0, 3))
    expectToCover(placeRow(tables, "Alive").meanTokens, 5 * Math.exp(-time), 0.06);
  expectToCover(results.toCondition.meanTime, 1 / 5 + 1 / 4, 0.06);
  expectToCover(results.toDeadlock.meanTime, 137 / 60);
});

test("a sweep follows the closed form, with common random numbers", async () => {
  const { sweep } = await run(mm1(0.5), {
    until: 1e6,
    sweeps: [{ parameter: "load", from: 0.2, to: 0.6, step: 0.2 }],
  });
  expect(sweep.map(({ parameters }) => parameters.load)).toEqual([0.2, 0.4, 0.6]);
  for (const {
    parameters: { load },
    ...tables
  } of sweep)
    expectToCover(placeRow(tables, "Desk").meanTokens, load / (1 - load), 0.08);
  // The same arrivals, a thousandth faster: the difference is far inside the noise of either.
  const near = await run(mm1(0.5), {
    until: 1e4,
    warmup: 0,
    sweeps: [{ parameter: "load", from: 0.5, to: 0.5005, step: 0.0005 }],
  });
  const [a, b] = near.sweep.map((point) => placeRow(point, "Desk").meanTokens);
  expect(Math.abs(a.mean - b.mean)).toBeLessThan(a.halfWidth / 10);
});
