import fc from "fast-check";
import { expect, test } from "vitest";
import { deterministicLaw, lawOf } from "../model/laws/index.ts";
import { placeRow, throughputOf } from "../testing/expect.ts";
import { reusedThreads } from "../testing/host.ts";
import {
  immediate,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../testing/net.ts";
import { proposeClusters } from "./plan/propose-clusters.ts";
import { simulate } from "./run.ts";

const host = reusedThreads();
const run = (model, settings) => simulate(model, host, { warmup: 0, workers: 1, ...settings });
const periodic = (...values) => lawOf("periodic", values.map(String));
const replay = (...values) => lawOf("replay", values.map(String));

function desk(gaps, services) {
  return modelOf(
    station("Desk", { discipline: "FCFS" }, services),
    transition("arrive", race(gaps), "-> Desk"),
    transition("leave", immediate, "Desk ->"),
  );
}

function ring(first, second) {
  return modelOf(
    place("A", 1),
    place("B"),
    transition("there", threePhase(first), "A -> B"),
    transition("back", threePhase(second), "B -> A"),
  );
}

test("a queue that replays arrivals and services has the stays of Lindley's recursion", async () => {
  const time = fc.integer({ min: 0, max: 24 }).map((eighths) => eighths / 8);
  const until = 1024;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(time, time), { minLength: 1, maxLength: 60 }),
      async (jobs) => {
        let [stay, total] = [0, 0];
        for (const [gap, service] of jobs) {
          stay = Math.max(0, stay - gap) + service;
          total += stay;
        }
        const gaps = replay(...jobs.map(([gap]) => gap), 2 * until);
        const results = await run(desk(gaps, replay(...jobs.map(([, each]) => each))), { until });
        expect(results.run.completions).toBe(jobs.length);
        expect(placeRow(results, "Desk").meanTokens.mean * until).toBeCloseTo(total, 9);
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

test("two users of one law each start at its first value", async () => {
  // They take 1 + 1 and then 7 + 7. With one turn between them, they would take 1 + 7.
  const law = periodic(1, 7);
  const results = await run(ring(law, law), { until: 4 });
  expect([throughputOf(results, "there").mean, throughputOf(results, "back").mean]).toEqual([
    0.25, 0.25,
  ]);
});

test("a value may count tokens, and the shift is added to each", async () => {
  const law = { ...periodic("1 + #Done", 0), shift: "1" };
  const counter = modelOf(place("Done"), transition("tick", race(law), "-> Done"));
  // The delays are 2, 1, 4, 1 and 6.
  for (const [until, firings] of [
    [7.5, 3],
    [8, 4],
    [13.5, 4],
    [14, 5],
  ])
    expect((await run(counter, { until })).run.firings).toBe(firings);
});

test.each(["serial", "window", "null-message", "time-warp", "time-step"])(
  "under %s a replay serves to its last value, and then says that it has run out",
  async (protocol) => {
    const model = ring(replay(1, 2, 3), deterministicLaw(1));
    const settings = { protocol, workers: 2 };
    expect((await run(model, { ...settings, until: 8.5 })).run.firings).toBe(5);
    await expect(run(model, { ...settings, until: 9 })).rejects.toThrow(
      "At time 9, transition there has used all 3 values of its replay.",
    );
  },
);

test("a replay that is shorter than a pilot run can be clustered", () => {
  const { lps } = proposeClusters(ring(replay(1, 2, 3), deterministicLaw(1)), 2);
  expect(lps.flatMap(({ members }) => members).sort()).toEqual(["A", "B", "back", "there"]);
});

test("the recurrences follow a periodic law, and methods that cannot follow a law say so", async () => {
  const model = ring(periodic(1, 2, 3), periodic(0.5, 1.5));
  for (const split of ["space", "time"]) {
    const results = await run(model, { method: "recurrence", split, workers: 2, until: 18_000 });
    expect(throughputOf(results, "back").mean).toBeCloseTo(1 / 3, 12);
  }
  await expect(run(ring(replay(1), periodic(1)), { method: "recurrence" })).rejects.toThrow(
    "the replay of there has an end",
  );
  await expect(run(model, { method: "regenerative" })).rejects.toThrow(
    "the delays of there and back go in turn",
  );
});
