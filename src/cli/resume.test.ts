import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { writeNative } from "../formats/native/write.ts";
import { COMMAND, petriloom, runJson } from "../testing/cli.ts";
import { mm1 } from "../testing/net.ts";

const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
const at = (name) => join(folder, name);
const model = at("queue.petri.json");
writeFileSync(model, writeNative(mm1(0.5)));
afterAll(() => rmSync(folder, { recursive: true }));
const bits = (results) => ({ ...results, run: 0 });

test.each(["SIGINT", "SIGKILL"])(
  "a run that is broken off by %s resumes to the bits of an unbroken one",
  async (signal) => {
    const file = at(`${signal}.json`);
    const flags = ["--until", "1.5e7", "--stats", "3"];
    const child = spawn(process.execPath, [COMMAND, "run", model, "--checkpoint", file, ...flags]);
    const exit = once(child, "exit");
    await vi.waitUntil(() => existsSync(file) && readFileSync(file, "utf8").includes("kernels"), {
      timeout: 60_000,
    });
    child.kill(signal);
    expect(await exit).toEqual(signal === "SIGINT" ? [130, null] : [null, signal]);
    const [resumed, unbroken] = await Promise.all([
      runJson(model, "--resume", file),
      runJson(model, ...flags),
    ]);
    expect(bits(resumed)).toEqual(bits(unbroken));
  },
);

const STUDY = ["--replications", 5, "--until", 2000, "--sweep", "load=0.3:0.5:0.2"];

test("merged shards equal the whole study, and a missing, doubled or foreign one is named", async () => {
  const shard = async (index, ...more) => {
    const file = at(`shard-${index}${more.length}.json`);
    writeFileSync(
      file,
      (await petriloom("run", model, ...STUDY, "--shard", `${index}/3`, "--json", ...more)).stdout,
    );
    return file;
  };
  const [a, b, c, foreign] = await Promise.all([
    shard(1),
    shard(2),
    shard(3),
    shard(3, "--seed", 9),
  ]);
  const merged = JSON.parse((await petriloom("merge", c, a, b, "--json")).stdout);
  expect(bits(merged)).toEqual(bits(await runJson(model, ...STUDY)));
  for (const [files, message] of [
    [[a, c], "Shard 2/3 is missing."],
    [[a, b, b, c], "Shard 2/3 is there twice"],
    [[a, b, foreign], `${foreign} is a foreign shard: its seed differs`],
  ])
    expect(await petriloom("merge", ...files)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
});

test.skipIf(!process.env.CI && spawnSync("parallel", ["--version"]).error)(
  "the manual's recipe for GNU parallel works",
  async () => {
    const manual = readFileSync(new URL("../../docs/experiments.md", import.meta.url), "utf8");
    const [, recipe] = /```sh\n(parallel .*?)```/s.exec(manual);
    writeFileSync(at("petriloom"), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, {
      mode: 0o755,
    });
    const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
    const merged = JSON.parse(
      execFileSync("sh", ["-ec", recipe], { cwd: folder, env, encoding: "utf8" }),
    );
    expect(bits(merged)).toEqual(
      bits(await runJson(model, "--replications", 40, "--until", 10_000)),
    );
  },
);
