import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel } from "../../formats/read.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import { probe, randomJobNet } from "../../testing/job-net.ts";
import {
  colours,
  immediate,
  law,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../../testing/net.ts";
import { simulate } from "../run.ts";

const host = reusedThreads();
const run = (model, settings) =>
  simulate(model, host, {
    method: "batch-means",
    confidence: TEST_CONFIDENCE,
    until: 2e5,
    warmup: 100,
    ...settings,
  });
const fixture = (name) =>
  readModel(readFileSync(new URL(`fixtures/${name}.petri.json`, import.meta.url))).model;
const places = (...names) => names.map((name) => place(name));
const arrivals = (rate, rule = "-> In") => transition("arrive", race(exponentialLaw(rate)), rule);
const WAY = probe("In entry", "Out entry");
const UNIFORM = law("uniform", { min: 1, max: 3 });

test("a server token does not hand a job's timestamp to the next", async () => {
  const [response] = (await run(fixture("probe-resource-det"))).probes;
  expect(response).toMatchObject({ minResidence: 1, maxResidence: 1 });
});

test("M/M/1 at load 0.5 behind 20 threads takes 2", async () => {
  expectToCover((await run(fixture("probe-pool"), { until: 5e5 })).probes[0].meanResidence, 2);
});

test("a stay in M/M/inf is exponential", async () => {
  const row = placeRow(await run(fixture("race-percentiles"), { until: 3e4 }), "Q");
  expectToCover(row.residenceDeviation, 1);
  // A percentile is known about as well, relatively, as the deviation.
  for (const percent of [50, 99]) {
    expect(Math.abs(row.percentiles[percent] / -Math.log(1 - percent / 100) - 1)).toBeLessThan(
      2 * row.residenceDeviation.halfWidth,
    );
  }
});

const beforeRace = (timing, rate, count = 1) =>
  modelOf(
    place("In", 0, { stats: 3 }),
    place("Out"),
    arrivals(rate, `-> ${count}*In`),
    transition("serve", timing, `${count}*In -> Out`),
    WAY,
  );

test.each([
  ["infinitely many uniform servers", beforeRace(race(UNIFORM, "inf"), 2), 2, Math.sqrt(1 / 3)],
  [
    "those with age memory, in pairs",
    beforeRace(race(UNIFORM, "inf", "age"), 2, 2),
    2,
    Math.sqrt(1 / 3),
  ],
  // M/M/3 at load 2/3 waits with probability 4/9, and then for Exp(1).
  [
    "three exponential servers",
    beforeRace(race(exponentialLaw(1), "3"), 2),
    13 / 9,
    Math.sqrt(1 + 56 / 81),
  ],
])("a place and a probe have the right times before %s", async (_, model, mean, deviation) => {
  const results = await run(model, { until: 1e5 });
  for (const row of [placeRow(results, "In"), results.probes[0]]) {
    expectToCover(row.meanResidence, mean);
    expectToCover(row.residenceDeviation, deviation, 0.08);
  }
});

test("a race with two uniform servers has the times of a queue with two", async () => {
  const queue = modelOf(
    station("In", { discipline: "FCFS", servers: "2" }, UNIFORM, { stats: 3 }),
    arrivals(0.5),
    transition("leave", immediate, "In ->"),
  );
  const [ours, theirs] = [await run(beforeRace(race(UNIFORM, "2"), 0.5)), await run(queue)].map(
    (results) => placeRow(results, "In"),
  );
  const halfWidth = Math.hypot(...[ours, theirs].map((row) => row.residenceDeviation.halfWidth));
  expectToCover({ ...ours.residenceDeviation, halfWidth }, theirs.residenceDeviation.mean, 0.08);
  expect(ours.minResidence).toBeGreaterThan(1 - 1e-9);
});

test("tokens that leave in random order wait as in M/M/1 with random service", async () => {
  const results = await run(
    modelOf(
      place("In", 0, { stats: 3, departure: "random" }),
      place("Out"),
      arrivals(0.5),
      transition("serve", race(exponentialLaw(1)), "In -> Out"),
      WAY,
    ),
    { until: 6e5 },
  );
  // The wait has mean 1 and the second moment of FCFS, 4, over 1 - load / 2. The service has variance 1.
  for (const row of [placeRow(results, "In"), results.probes[0]])
    expectToCover(row.residenceDeviation, Math.sqrt(4 / 0.75), 0.08);
});

test("following tokens through a race draws no random numbers", async () => {
  const model = beforeRace(race(UNIFORM, "3"), 1);
  const bare = modelOf(model.elements.filter((each) => each !== WAY));
  const firings = async (net, stats) => (await run(net, { until: 2000, stats })).transitions;
  expect(await firings(model, 4)).toEqual(await firings(bare, 0));
});

test("a join takes the parts of one job, though jobs overtake each other", async () => {
  const { probes } = await run(
    modelOf(
      places("In", "Waiting", "Sent", "Reply", "Out"),
      arrivals(3),
      transition("call", immediate, "In -> Waiting + Sent"),
      transition("answer", threePhase(UNIFORM, "inf"), "Sent -> Reply"),
      transition("resume", immediate, "Waiting + Reply -> Out"),
      WAY,
    ),
    { until: 2e4 },
  );
  expectToCover(probes[0].residenceDeviation, Math.sqrt(1 / 3));
  expect(probes[0].maxResidence).toBeLessThan(3 + 1e-9);
});

test("a job's time includes its retries, unless the user restarts the clock", async () => {
  const mean = async (route) => {
    const model = modelOf(
      places("In", "Tried", "Failed", "Out"),
      arrivals(1),
      transition("try", threePhase(deterministicLaw(1), "inf"), "In -> Tried"),
      transition("succeed", immediate, "Tried -> Out"),
      transition("fail", immediate, "Tried -> Failed"),
      transition("retry", race(exponentialLaw(0.5), "inf"), "Failed -> In"),
      { ...WAY, route },
    );
    return (await run(model, { until: 8e4 })).probes[0].meanResidence;
  };
  expectToCover(await mean(), 4);
  expectToCover(await mean({ restart: true }), 1);
});

test("jobs of two colours keep their own times past a coloured server in the same place", async () => {
  const modes = ["a", "b"].map((id, at) => ({ id, name: id, delay: deterministicLaw(at + 1) }));
  const { probes } = await run(
    modelOf(
      colours("a", "b", "idle"),
      places("In", "Out"),
      place("Desk", 0, { tokens: [{ colour: "idle", initial: "50" }] }),
      arrivals(1, "-> In:a + In:b"),
      transition("sit", immediate, "In:a@a + In:b@b + Desk:idle -> Desk:a@a + Desk:b@b", { modes }),
      transition(
        "serve",
        race(UNIFORM, "inf"),
        "Desk:a@a + Desk:b@b -> Desk:idle + Out:b@a + Out:a@b",
        { modes },
      ),
      WAY,
    ),
    { until: 1000 },
  );
  for (const [colour, time] of [
    ["b", 1],
    ["a", 2],
  ]) {
    const row = probes.find((each) => each.colour === colour);
    for (const extreme of [row.minResidence, row.maxResidence])
      expect(extreme).toBeCloseTo(time, 9);
  }
});

test("a timestamp passes an arc whose multiplicity depends on the marking", async () => {
  const { probes } = await run(
    modelOf(
      places("In", "Out"),
      place("Clock", 1),
      arrivals(2),
      transition("flush", race(deterministicLaw(4)), "Clock + #In*In -> Clock + #In*Out"),
      transition("leave", immediate, "Out ->"),
      WAY,
    ),
    { until: 1e5 },
  );
  expectToCover(probes[0].meanResidence, 2);
});

test("in random nets of pools, locks, retries, forks and joins a probe obeys Little's law", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const { model } = randomJobNet(seed);
    const results = await run(model, { seed, until: 2e4, warmup: 0 });
    const inside = placeRow(results, "Inside");
    const ratio = results.probes[0].meanResidence.mean / inside.meanResidence.mean;
    // Both count the same jobs, but for the few of some 3,000 that are under way at the end.
    expect(Math.abs(ratio - 1), `seed ${seed}`).toBeLessThan(0.01);
  }
});

test("any workers and protocol give a probe the same bits", async () => {
  const protocols = ["window", "null-message", "time-warp"];
  for (let seed = 0; seed < 9; seed++) {
    const { model } = randomJobNet(seed);
    const settings = { seed, until: 300, warmup: 0, stats: 4 };
    const split = await run(model, { ...settings, protocol: protocols[seed % 3], workers: 2 });
    const serial = await run(model, { ...settings, protocol: "serial" });
    expect({ ...split, run: 0 }, `seed ${seed}`).toEqual({ ...serial, run: 0 });
  }
});

test("places that share a server each have their throughput times their service", async () => {
  const results = await run(fixture("shared-utilisation"), { until: 1e5 });
  expectToCover(placeRow(results, "Pa").utilisation, 0.2);
  expectToCover(placeRow(results, "Pb").utilisation, 0.584);
});

test.each(["FCFS", "PS", "RANDOM", "PRIO", "PRIO-PREEMPT", "RR"])(
  "under %s, the users of three shared servers each have their own utilisation",
  async (discipline) => {
    const shared = { shared: "cpu" };
    const tokens = ["a", "b"].map((colour, priority) => ({ colour, initial: "0", priority }));
    const results = await run(
      modelOf(
        colours("a", "b"),
        { type: "queue", id: "cpu", name: "cpu", discipline, servers: "3", quantum: "0.5" },
        station("A", shared, exponentialLaw(2), { tokens }),
        station("B", shared, UNIFORM),
        place("C"),
        arrivals(0.5, "-> A:a + A:b + B + C"),
        transition("work", threePhase(deterministicLaw(1), "1", shared), "C ->"),
      ),
      { until: 4e4, stats: 2 },
    );
    expectToCover(placeRow(results, "A", "a").utilisation, 0.5 / 3);
    expectToCover(placeRow(results, "B").utilisation, 1 / 3);
    expectToCover(throughputOf(results, "work"), 0.5);
  },
);
