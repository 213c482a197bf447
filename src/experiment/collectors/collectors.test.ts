import fc from "fast-check";
import { expect, test } from "vitest";
import { exponentialLaw } from "../../model/laws/index.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import { immediate, mm1, modelOf, race, station, transition } from "../../testing/net.ts";
import { randomNet } from "../../testing/random-net.ts";
import { serialRunOrSkip } from "../../testing/serial-run.ts";
import { resultsCsv } from "../results/csv.ts";
import { simulate } from "../run.ts";

const host = reusedThreads();
const run = (model, settings) =>
  simulate(model, host, { confidence: TEST_CONFIDENCE, until: 1e6, warmup: 100, ...settings });
const measure = (name, value) => ({ type: "measure", id: name, name, value });
const extended = (model, ...more) => modelOf(model.elements, more);

test("each level adds its statistics to those of the one before", async () => {
  const collected = async (stats) =>
    Object.entries(placeRow(await run(mm1(0.5, { stats }), { until: 1000 }), "Desk")).flatMap(
      ([key, value]) => (value && typeof value !== "string" ? key : []),
    );
  const added = [
    [],
    ["throughput", "arrivalRate"],
    ["meanTokens", "occupancy", "utilisation", "maxTokens", "tokenDistribution"],
    ["meanResidence", "residenceDeviation", "minResidence", "maxResidence"],
    ["percentiles", "histogram"],
  ];
  for (const level of added.keys())
    expect((await collected(level)).sort()).toEqual(
      added
        .slice(0, level + 1)
        .flat()
        .sort(),
    );
});

test("M/M/1 has geometric counts and exponential residence times", async () => {
  const desk = placeRow(await run(mm1(0.5), { stats: 4 }), "Desk");
  for (const key of ["arrivalRate", "occupancy", "utilisation"]) expectToCover(desk[key], 0.5);
  for (const key of ["meanResidence", "residenceDeviation"]) expectToCover(desk[key], 2);
  for (const [count, { fraction }] of desk.tokenDistribution.slice(0, 4).entries())
    expect(Math.abs(fraction - 0.5 ** (count + 1))).toBeLessThan(desk.occupancy.halfWidth);
  // A percentile is known about as well, relatively, as the deviation.
  const tolerance = desk.residenceDeviation.halfWidth / 2;
  for (const percent of [50, 90, 99])
    expect(
      Math.abs(desk.percentiles[percent] / (-2 * Math.log(1 - percent / 100)) - 1),
    ).toBeLessThan(tolerance);
});

test("level 5 streams every residence time", async () => {
  const times = [];
  const onObservations = ({ rows, numbers }) => {
    for (let at = 0; at < numbers.length; at += 3)
      if (rows[numbers[at]].kind === "queue") times.push(numbers[at + 2]);
  };
  const results = await run(mm1(0.5), {
    stats: 5,
    until: 5000,
    warmup: 0,
    watcher: { onObservations },
  });
  expect(times).toHaveLength(results.run.completions);
  expect(times.reduce((sum, time) => sum + time) / times.length).toBeCloseTo(
    placeRow(results, "Desk").meanResidence.mean,
    9,
  );
});

test("measures and arithmetic on them meet their closed forms", async () => {
  const { measures } = await run(
    extended(
      mm1(0.5),
      measure("busy", "P{#queue(Desk) > 0}"),
      measure("square", "E{#queue(Desk) * #queue(Desk)}"),
      measure("little", "E{#queue(Desk)} / X{arrive}"),
      measure("idle arrivals", "X{arrive | #queue(Desk) == 0}"),
    ),
  );
  for (const [at, exact] of [0.5, 3, 2, 0.25].entries()) expectToCover(measures[at].value, exact);
});

test("a probe over two queues in tandem finds the sum of their times", async () => {
  const queue = (name, rate) => station(name, { discipline: "FCFS" }, exponentialLaw(rate));
  const { probes } = await run(
    modelOf(
      queue("A", 1),
      queue("B", 2),
      transition("come", race(exponentialLaw(0.5)), "-> A"),
      transition("pass", immediate, "A -> B"),
      transition("go", immediate, "B ->"),
      {
        type: "probe",
        id: "way",
        name: "way",
        from: { place: "A", on: "entry" },
        to: { place: "B", on: "exit" },
      },
    ),
  );
  expectToCover(probes[0].meanResidence, 2 + 2 / 3);
  // The two times are independent exponentials.
  expectToCover(probes[0].residenceDeviation, Math.hypot(2, 2 / 3));
});

test("at every level, and with measures, any number of workers gives the same bits", async () => {
  await fc.assert(
    fc.asyncProperty(
      randomNet,
      fc.nat(),
      fc.integer({ min: 2, max: 4 }),
      async (net, seed, workers) => {
        const model = extended(net, measure("m", "P{#p0 > #p1} + X{t0}"));
        serialRunOrSkip(model, seed, 40);
        const settings = { seed, until: 40, warmup: 4, stats: 4 };
        const serial = await run(model, { ...settings, protocol: "serial" });
        expect({
          ...(await run(model, { ...settings, protocol: "window", workers })),
          run: 0,
        }).toEqual({ ...serial, run: 0 });
      },
    ),
    { seed: 5, numRuns: 40 },
  );
});

test("in a CSV file a name stays text, and each line says how to repeat the run", async () => {
  const conclusions = [];
  const { experiment } = await run(
    extended(mm1(0.5), measure("=1+1", "2"), measure('a,"b"', "3")),
    { until: 200, seed: 77, watcher: { onConclusion: (each) => conclusions.push(each) } },
  );
  const [header, formula, quoted] = resultsCsv(conclusions, experiment).split("\r\n");
  expect(header).toMatch(/seed,version,settings$/);
  expect(formula).toMatch(/^'=1\+1,measure,,value,2,.*,77,\d+\.\d+/);
  expect(quoted).toMatch(/^"a,""b""",measure/);
});
