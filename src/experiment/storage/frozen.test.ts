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
  expect(tables(JSON.parse(stdout))).toEqual(
    tables(await runJson(model, "--until", 100, "--replications", 2)),
  );
});
