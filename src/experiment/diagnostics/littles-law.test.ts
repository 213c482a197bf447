import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { readModel } from "../../formats/read.ts";
import { reusedThreads } from "../../testing/host.ts";
import { randomJobNet } from "../../testing/job-net.ts";
import { modelOf } from "../../testing/net.ts";
import { layOutResults } from "../results/layout.ts";
import { simulate } from "../run.ts";
import { probeDoubts } from "./littles-law.ts";

const host = reusedThreads();

/** `factor` falsifies the probe's mean. */
async function doubtsOf(model, settings, factor = 1) {
  let found;
  const watcher = { onConclusion: ({ findings }) => (found = findings.estimates) };
  await simulate(model, host, { method: "batch-means", ...settings, watcher });
  const { compiled } = prepare(model);
  const layout = layOutResults(compiled);
  found.mean[layout.rows[0].meanResidence] *= factor;
  // The check is made before the intervals of unseen zeros are withheld.
  for (const [at, mean] of found.mean.entries()) if (mean === 0) found.halfWidth[at] = 0;
  return probeDoubts(compiled, layout, found);
}

test("sound runs are not doubted, however short", async () => {
  for (let seed = 0; seed < 80; seed++) {
    const until = [10, 40, 200, 2000][seed % 4];
    const method = ["batch-means", "pooled", "replications"][seed % 3];
    const { notes } = await simulate(randomJobNet(seed).model, host, { seed, until, method });
    expect(notes.join(), `seed ${seed}`).not.toMatch(/Little/);
  }
});

const POOL = readModel(
  readFileSync(new URL("../collectors/fixtures/probe-pool.petri.json", import.meta.url)),
).model;

test.each([0.7, 1.4])("a mean that is off by a factor of %s is doubted", async (factor) => {
  expect(await doubtsOf(POOL, { until: 2e5 }, factor)).toHaveLength(1);
});

test("a route that the user has led through a pool is doubted, with the right mean", async () => {
  const model = modelOf(
    POOL.elements.map((each) =>
      each.type === "probe" ? { ...each, route: { through: ["Pool"] } } : each,
    ),
  );
  const { notes, probes } = await simulate(model, host, { until: 2e5 });
  expect(notes).toEqual([expect.stringMatching(/Probe response.*Little's law gives (1\.9|2)/)]);
  expect(probes[0].meanResidence.halfWidth).toBeNull();
});

test("in random job nets a mean that is doubled is doubted", async () => {
  let doubted = 0;
  for (let seed = 0; seed < 20; seed++)
    doubted += (await doubtsOf(randomJobNet(seed).model, { seed, until: 3e4 }, 2)).length;
  // The rest have a transition with a queue, whose firings under way no result counts.
  expect(doubted).toBeGreaterThan(5);
});
