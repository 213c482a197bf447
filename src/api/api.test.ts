import { expect, test } from "vitest";
import {
  analyse,
  build,
  generate,
  ModelError,
  read,
  run,
  solve,
  UsageError,
  write,
} from "../../dist/node/api.js";

const SPEC = {
  parameters: { load: 0.5 },
  places: { Jobs: {} },
  transitions: {
    arrive: { rate: "load", to: { Jobs: 1 }, unless: { Jobs: 3 } },
    serve: { rate: 1, from: { Jobs: 1 } },
  },
  measures: { Empty: "P{#Jobs == 0}" },
};

test("M/M/1/3 is built, solved, run, analysed, written and read again", async () => {
  const model = build(SPEC);
  expect(solve(model).measures[0].value.mean).toBeCloseTo(8 / 15, 9);
  expect(solve(model, { set: { load: 1 } }).measures[0].value.mean).toBeCloseTo(1 / 4, 9);
  const { mean, halfWidth } = (await run(model, { until: 1e5, confidence: 0.999 })).measures[0]
    .value;
  expect(Math.abs(mean - 8 / 15)).toBeLessThan(halfWidth);
  expect(analyse(model, { reachability: true }).reachability).toMatchObject({
    markings: 4,
    deadlock: false,
  });
  expect((await read(Buffer.from(write(model, ".pnml").text))).model).toEqual(model);
});

test("a run is stopped by its signal", async () => {
  const stopper = new AbortController();
  const results = await run(generate("cycle", 4), {
    until: 1e15,
    signal: stopper.signal,
    onProgress: () => stopper.abort(),
  });
  expect(results.run.ended).toBe("stopped");
});

test("mistakes are named", async () => {
  expect(() => build({ ...SPEC, places: {} })).toThrow(
    "Transition arrive has an arc to Jobs, which is not a place.",
  );
  expect(() => build({ ...SPEC, parameters: {} })).toThrow(ModelError);
  expect(() => build({ ...SPEC, places: { Jobs: { capacty: "3" } } })).toThrow(
    /place Jobs.*capacty/,
  );
  await expect(run(build(SPEC), { until: -1 })).rejects.toThrow(/^Options\.until: /);
  await expect(run(build(SPEC), { untill: 1 })).rejects.toThrow(UsageError);
  await expect(read("nowhere.pnml")).rejects.toThrow("Cannot read nowhere.pnml");
});

test("any name will do for a node", () => {
  const model = build({
    places: { a1: { tokens: 1 }, "in/out": {} },
    transitions: {
      a2: { rate: 1, from: { a1: 1 }, to: { "in/out": 1 } },
      a1: { rate: 3, from: { "in/out": 1 }, to: { a1: 1 } },
    },
  });
  expect(solve(model).places.map(({ name, meanTokens }) => [name, meanTokens.mean])).toEqual([
    ["a1", expect.closeTo(0.75)],
    ["in/out", expect.closeTo(0.25)],
  ]);
});
