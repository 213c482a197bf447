import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { petriloom, runJson } from "../../testing/cli.ts";

// These files were written by a release, and must never be written again.
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const model = fixture("shop.petri.json");
const tables = ({ places, transitions }) => ({ places, transitions });

test("a checkpoint of version 1 goes on to the results of an unbroken run", async () => {
  const resumed = await runJson(model, "--resume", fixture("checkpoint-1.json"), "--until", 500);
  expect(tables(resumed)).toEqual(tables(await runJson(model, "--until", 500, "--warmup", 98)));
});

test("a checkpoint of version 1 goes on in the middle of a replay and a periodic law", async () => {
  const trace = fixture("trace.petri.json");
  const resumed = await runJson(
    trace,
    "--resume",
    fixture("checkpoint-1-turns.json"),
    "--until",
    20,
  );
  expect(tables(resumed)).toEqual(tables(await runJson(trace, "--until", 20, "--warmup", 6)));
});

test("shards of version 1 merge to the results of the whole study", async () => {
  const { stdout } = await petriloom(
    "merge",
    ...[1, 2].map((part) => fixture(`shard-1-part-${part}.json`)),
    "--json",
  );
  const merged = tables(JSON.parse(stdout));
  expect(merged).toEqual(JSON.parse(await readFile(fixture("shard-1-merged.json"), "utf8")));
  // A new run of this length is found too short for intervals, which version 1 kept no data to tell.
  const means = (all) =>
    JSON.stringify(all, (key, value) => (key === "halfWidth" ? undefined : value));
  expect(means(merged)).toEqual(
    means(tables(await runJson(model, "--until", 100, "--replications", 2))),
  );
});

const probed = fixture("probes.petri.json");

test("a checkpoint of version 1 goes on with probes, residence times and a shared queue", async () => {
  const resumed = await runJson(
    probed,
    "--resume",
    fixture("checkpoint-1-probes.json"),
    "--until",
    500,
  );
  const unbroken = await runJson(probed, "--until", 500, "--warmup", 21.58);
  for (const [at, { utilisation, ...row }] of resumed.places.entries()) {
    const { utilisation: right, ...rest } = unbroken.places[at];
    expect(row).toEqual(rest);
    // The checkpoint's own sums cover 0.02 of the time after the warm-up.
    if (right) expect(Math.abs(utilisation.mean - right.mean)).toBeLessThan(0.02 / 478);
  }
  const [a, b, service] = resumed.probes;
  expect(service).toEqual(unbroken.probes[2]);
  // Of these, the few jobs that were past the pool keep the timestamps that the checkpoint gave them.
  for (const [at, { meanResidence }] of [a, b].entries()) {
    const { mean, halfWidth } = unbroken.probes[at].meanResidence;
    expect(Math.abs(meanResidence.mean - mean)).toBeLessThan(halfWidth);
  }
});

test("shards of version 1 merge with probes, residence times and a shared queue", async () => {
  const parts = [1, 2].map((part) => fixture(`shard-1-probes-part-${part}.json`));
  const merged = JSON.parse((await petriloom("merge", ...parts, "--json")).stdout);
  const whole = await runJson(probed, "--until", 100, "--warmup", 10, "--replications", 2);
  const means = ({ places, probes }) => ({
    places: places.map(({ name, meanTokens, meanResidence }) => [name, meanTokens, meanResidence]),
    probes: probes.map(({ name, colour }) => [name, colour]),
    service: probes[2],
  });
  expect(means(merged)).toEqual(means(whole));
});

test("a checkpoint written now goes on to the same bits, with probes and a shared queue", async () => {
  const file = join(await mkdtemp(join(tmpdir(), "petriloom-")), "probes.checkpoint");
  await runJson(probed, "--until", 23, "--warmup", 5, "--checkpoint", file);
  const resumed = await runJson(probed, "--resume", file, "--until", 200);
  const unbroken = await runJson(probed, "--until", 200, "--warmup", 5);
  await rm(dirname(file), { recursive: true });
  expect([resumed.places, resumed.probes]).toEqual([unbroken.places, unbroken.probes]);
});

test.each(["checkpoint-2.json", "checkpoint-2-attachments.bin"])(
  "the pooled %s goes on to the results of an unbroken run",
  async (name) => {
    const queue = fixture("percentile.petri.json");
    const resumed = await runJson(queue, "--resume", fixture(name), "--until", 500);
    const unbroken = await runJson(queue, "--method", "pooled", "--until", 500, "--warmup", 19.5);
    expect([resumed.places, resumed.probes]).toEqual([unbroken.places, unbroken.probes]);
  },
);

test("shards of version 2 merge to the results of the whole study", async () => {
  const parts = [1, 2].map((part) => fixture(`shard-2-part-${part}.json`));
  const merged = JSON.parse((await petriloom("merge", ...parts, "--json")).stdout);
  const whole = await runJson(
    fixture("percentile.petri.json"),
    "--until",
    100,
    "--replications",
    2,
  );
  expect({ ...merged, experiment: 0, run: 0 }).toEqual({ ...whole, experiment: 0, run: 0 });
});
