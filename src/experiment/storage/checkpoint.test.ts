import fc from "fast-check";
import { expect, test } from "vitest";
import { webShop } from "../../examples/web-shop.ts";
import { reusedThreads } from "../../testing/host.ts";
import { mm1 } from "../../testing/net.ts";
import { randomNet } from "../../testing/random-net.ts";
import { serialRunOrSkip } from "../../testing/serial-run.ts";
import { Control } from "../replications/control.ts";
import { planStudy, runStudy, simulate } from "../run.ts";
import { resumeStudy, writeCheckpoint } from "./checkpoint.ts";

const host = reusedThreads();
const bits = (results) => ({ ...results, run: 0 });

async function checkpointOf(model, settings, hooks = {}) {
  let stored;
  const checkpoint = async (study) => {
    stored = writeCheckpoint(study);
  };
  const results = await runStudy(planStudy(model, settings), host, { ...hooks, checkpoint });
  return { ...stored, results };
}

const resumed = (text, model, given = {}) =>
  runStudy(resumeStudy({ text }, "c.json", model, given), host);

test("a run that is extended, on other workers, equals one that was long at once", async () => {
  const workers = fc.noBias(fc.integer({ min: 1, max: 3 }));
  await fc.assert(
    fc.asyncProperty(randomNet, fc.nat(), workers, workers, async (model, seed, before, after) => {
      serialRunOrSkip(model, seed, 40);
      const settings = { seed, warmup: 2, stats: 4, protocol: "window" };
      const { text } = await checkpointOf(model, { ...settings, until: 13, workers: before });
      const extended = await resumed(text, model, {
        until: 40,
        workers: after,
        protocol: "window",
      });
      expect(bits(extended)).toEqual(
        bits(await simulate(model, host, { ...settings, until: 40, protocol: "serial" })),
      );
    }),
    { seed: 6, numRuns: 30 },
  );
});

test.each([
  ["batch means to a precision", { precision: 0.01, targets: ["App"] }],
  ["the regenerative method", { method: "regenerative", until: 4e6 }, mm1(0.7)],
  ["replications", { replications: 6, until: 5000 }],
  ["a sweep", { until: 5000, sweeps: [{ parameter: "threads", from: 4, to: 8, step: 2 }] }],
])("%s, stopped part way, resumes to the same bits", async (_, settings, model = webShop()) => {
  const control = new Control();
  let frames = 0;
  const onFrame = () => ++frames === 1 && control.stop();
  const { text, results } = await checkpointOf(
    model,
    { ...settings, workers: 1 },
    { control, watcher: { onFrame } },
  );
  expect(results.run.ended).toBe("stopped");
  expect(bits(await resumed(text, model, { workers: 2 }))).toEqual(
    bits(await simulate(model, host, settings)),
  );
});

test("a checkpoint that is damaged, foreign, newer or of other settings is refused by name", async () => {
  const { text } = await checkpointOf(mm1(0.5), { until: 100 });
  const resume =
    (source, model = mm1(0.5), given = {}) =>
    () =>
      resumeStudy({ text: source }, "c.json", model, given);
  expect(resume(text.slice(0, -40))).toThrow("c.json is damaged");
  expect(resume(text.replace("AAAA", "AAAB"))).toThrow("c.json is damaged");
  expect(resume("{}")).toThrow("c.json is not a Petriloom checkpoint.");
  expect(resume(text.replace('"version": 2', '"version": 3'))).toThrow("from a newer Petriloom");
  expect(resume(text, mm1(0.6))).toThrow("c.json is a checkpoint of another model");
  expect(resume(text, mm1(0.5), { seed: 2 })).toThrow("made with seed 1, and cannot go on with 2");
  expect(resume(text, mm1(0.5, { x: 99 }))).not.toThrow();
});
