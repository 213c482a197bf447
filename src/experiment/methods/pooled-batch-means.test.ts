import { expect, test } from "vitest";
import { generate } from "../../api/index.ts";
import { deterministicLaw } from "../../model/laws/index.ts";
import { rated } from "../../testing/exact.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import { mm1, modelOf, place, race, transition } from "../../testing/net.ts";
import { Control } from "../replications/control.ts";
import { planStudy, runStudy, simulate } from "../run.ts";
import { resumeStudy, writeCheckpoint } from "../storage/checkpoint.ts";

const host = reusedThreads();
const run = (model, settings = {}) => simulate(model, host, settings);
const bits = (results) => ({ ...results, run: 0 });
const adding = (model, ...elements) => modelOf(model.elements, ...elements);
const probe = (percentiles) => ({
  type: "probe",
  id: "response",
  name: "response",
  percentiles,
  from: { place: "Desk", on: "entry" },
  to: { place: "Desk", on: "exit" },
});

test("pooled runs are the default, unless something asks for one run", () => {
  const methodOf = (model, given) => planStudy(model, given).settings.method;
  const lp = (processor) =>
    adding(mm1(0.5), { type: "lp", id: "lp", name: "lp", members: ["Desk"], processor });
  for (const given of [
    {},
    { precision: 0.01 },
    { protocol: "serial" },
    { workers: 1 },
    { warmup: 5 },
  ])
    expect(methodOf(lp(undefined), given)).toBe("pooled");
  for (const given of [{ until: 10 }, { until: 10, precision: 0.1 }, { protocol: "window" }])
    expect(methodOf(mm1(0.5), given)).toBe("batch-means");
  expect(methodOf(lp(2), {})).toBe("batch-means");
  expect(methodOf(mm1(0.5), { replications: 4 })).toBe("replications");
});

test("their number falls with the size of the net, to one", async () => {
  const runsOf = async (size) =>
    (await run(generate("cycle", size), { method: "pooled", until: 5, workers: 2 })).span.runs;
  expect([await runsOf(10), await runsOf(300), await runsOf(600), await runsOf(1000)]).toEqual([
    8,
    4,
    2,
    undefined,
  ]);
});

test("they give the same bits on any workers, split or not, watched or not", async () => {
  const model = adding(mm1(0.6, { stats: 4 }), probe([95]));
  const settings = { precision: 0.05, method: "pooled" };
  const alone = await run(model, { ...settings, workers: 1 });
  const watcher = { onUpdate: () => undefined, onFrame: () => undefined };
  for (const workers of [2, 3, 8]) {
    const results = await run(model, { ...settings, workers, watcher });
    expect(results.run.workers).toBe(workers);
    expect(results.run.firings).toBe(alone.run.firings);
    expect(bits(results)).toEqual(bits(alone));
  }
  const short = { method: "pooled", until: 300 };
  const split = await run(mm1(0.5), { ...short, workers: 4, protocol: "window" });
  expect(split.run).toMatchObject({ protocol: "window", workers: 4 });
  expect(bits(split)).toEqual(bits(await run(mm1(0.5), { ...short, workers: 1 })));
});

test("a fault is that of the first run that has it, on any workers", async () => {
  const model = modelOf(
    place("Q"),
    transition("come", rated(1), "-> Q"),
    transition("go", rated("2 - 3 * (#Q > 12)"), "Q ->"),
  );
  const messages = [];
  for (const workers of [1, 3, 8])
    messages.push(await run(model, { workers }).catch(({ message }) => message));
  expect(messages[0]).toMatch(/At time .* go has rate -1/);
  expect(new Set(messages).size).toBe(1);
});

test("stopped again and again, resumed on other workers and extended, they equal an unbroken run", async () => {
  const model = adding(mm1(0.6, { stats: 2 }), probe([90]));
  let stored;
  const checkpoint = async (study) => {
    stored = writeCheckpoint(study);
  };
  let results;
  let attempts = 0;
  do {
    const control = new Control();
    const given = { precision: 0.015, workers: 1 + (attempts % 3) };
    const study = stored ? resumeStudy(stored, "it", model, given) : planStudy(model, given);
    const watcher = attempts++ < 3 ? { onUpdate: () => control.stop() } : {};
    results = await runStudy(study, host, { control, watcher, checkpoint });
  } while (results.run.ended === "stopped");
  expect(attempts).toBe(4);
  expect(bits(results)).toEqual(bits(await run(model, { precision: 0.015 })));

  const until = 2 * results.span.until;
  const extended = await runStudy(resumeStudy(stored, "it", model, { until }), host);
  expect(bits(extended)).toEqual(bits(await run(model, { method: "pooled", until })));
});

test("a pause hands over one of them to inspect", async () => {
  const control = new Control();
  let paused;
  const watcher = {
    onUpdate: () => !paused && control.pause(),
    onPaused(state) {
      paused = state;
      control.resume();
    },
  };
  const results = await run(mm1(0.8), { precision: 0.02, control, watcher });
  expect(paused.saved.time).toBeGreaterThan(0);
  expect(bits(results)).toEqual(bits(await run(mm1(0.8), { precision: 0.02 })));
});

test("a pause holds a run whose every stretch is shorter than a slice", async () => {
  const control = new Control();
  let pauses = 0;
  const watcher = {
    onUpdate: () => pauses === 0 && control.pause(),
    onPaused() {
      pauses++;
      control.resume();
    },
  };
  await run(mm1(0.2), { precision: 0.5, control, watcher });
  expect(pauses).toBe(1);
});

test("a run says what it waits for, and ends once that is skipped", async () => {
  const slow = adding(mm1(0.5), place("Up", 1), transition("fail", rated(1e-15), "Up ->"));
  for (const method of ["pooled", "replications"]) {
    const control = new Control();
    const watcher = {
      onUpdate: ({ waitingFor }) => waitingFor?.name === "fail" && control.skip("fail"),
    };
    const results = await run(slow, { method, precision: 0.05, control, watcher });
    expect(results.run.firings).toBeLessThan(4e8);
    expect(results.notes.join()).toMatch(/did not wait for fail/);
  }
});

test("a run that is stopped far short of its Until has intervals, and had a live histogram", async () => {
  const control = new Control();
  let live;
  const watcher = {
    onUpdate({ run: { firings }, tallies }) {
      live = tallies ?? live;
      if (firings > 2e5) control.stop();
    },
  };
  const results = await run(mm1(0.5, { stats: 4 }), {
    until: 1e12,
    control,
    watcher,
    confidence: TEST_CONFIDENCE,
  });
  expectToCover(placeRow(results, "Desk").meanTokens, 1, 0.15);
  expect([...live.values()].some(({ weights }) => weights.size > 100)).toBe(true);
});

test.each(["pooled", "batch-means", "replications", "regenerative"])(
  "under %s any percentile of the response time of M/M/1 has an interval that holds it",
  async (method) => {
    const percents = [12.5, 95, 99.5];
    const { probes } = await run(adding(mm1(0.5), probe(percents)), {
      method,
      confidence: TEST_CONFIDENCE,
      precision: 0.1,
    });
    for (const percent of percents)
      expectToCover(probes[0].percentileEstimates[percent], -2 * Math.log(1 - percent / 100), 0.1);
  },
);

test("a percentile has no interval beyond the data, and one that holds a fixed time exactly", async () => {
  const far = await run(adding(mm1(0.5), probe([99.999])), { until: 1e5 });
  expect(far.probes[0].percentileEstimates[99.999].halfWidth).toBeNull();
  const fixed = mm1(0.2, {
    queueing: { queue: { discipline: "FCFS" }, service: deterministicLaw(1.3) },
  });
  const { probes } = await run(adding(fixed, probe([50])), { until: 1e5 });
  expectToCover(probes[0].percentileEstimates[50], 1.3, 0.02);
  const fine = await run(adding(fixed, probe([50])), { precision: 0.005, targets: ["response"] });
  expect(fine.run.ended).toBe("until");
  expect(fine.notes).toEqual([expect.stringMatching(/percentile of response .* bucket/)]);
});

const backlog = modelOf(
  place("Q"),
  transition("come", rated(0.5), "-> Q"),
  transition("go", rated(1), "Q ->"),
);

test("the time to a condition needs no horizon, and can be the target of a precision", async () => {
  const results = await run(backlog, {
    method: "transient",
    condition: "#Q >= 6",
    precision: 0.2,
    targets: ["toCondition.meanTime"],
    confidence: TEST_CONFIDENCE,
  });
  expect(results.run.ended).toBe("precision");
  expect(results.toCondition.probability.mean).toBe(1);
  // From n to n + 1 it takes 2 (2^(n + 1) - 1).
  expectToCover(results.toCondition.meanTime, 2 * (2 ** 7 - 2 - 6), 0.2);
});

test("so can its probability", async () => {
  const model = modelOf(place("Up", 1), transition("fail", rated(1), "Up ->"));
  const results = await run(model, {
    method: "transient",
    until: 1,
    condition: "#Up == 0",
    precision: 0.12,
    targets: ["toCondition.probability"],
    confidence: TEST_CONFIDENCE,
  });
  expectToCover(results.toCondition.probability, 1 - Math.exp(-1), 0.12);
});

test("a condition that does not come within the ceiling gets no interval", async () => {
  const ticking = modelOf(place("Q"), transition("tick", race(deterministicLaw(1)), "->"));
  const results = await run(ticking, { method: "transient", condition: "#Q > 0", replications: 2 });
  expect(results.toCondition).toEqual({
    probability: { mean: 0, halfWidth: null },
    meanTime: null,
  });
  expect(results.notes).toEqual([
    expect.stringMatching(/In 2 of 2 replications the condition had not held/),
  ]);
});
