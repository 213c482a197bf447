import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { writeNative } from "../formats/native/write.ts";
import { deterministicLaw } from "../model/laws/index.ts";
import { COMMAND, petriloom, runJson } from "../testing/cli.ts";
import { modelOf, parameter, place, race, transition } from "../testing/net.ts";

const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
afterAll(() => rmSync(folder, { recursive: true }));

const loop = join(folder, "loop.petri.json");
writeFileSync(
  loop,
  writeNative(
    modelOf(
      parameter("d", 2),
      place("Ready", 1),
      transition("tick", race(deterministicLaw("d")), "Ready -> Ready"),
    ),
  ),
);

test("run prints a table, or JSON", async () => {
  const flags = ["--until", 256, "--warmup", 0, "--set", "d=4"];
  const { code, stdout, stderr } = await petriloom("run", loop, ...flags, "--workers", 1);
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/Transition +Throughput\ntick +0\.25/);
  expect(await runJson(loop, ...flags)).toMatchObject({
    places: [{ name: "Ready", part: "place", colour: null, meanTokens: { mean: 1, halfWidth: 0 } }],
    transitions: [{ name: "tick", throughput: { mean: 0.25 } }],
    queues: [],
    probes: [],
    measures: [],
    run: { protocol: "serial", workers: 1, firings: 64, completions: 0, ended: "until" },
  });
});

test.each(["mesh", "memory-ring", "pipeline", "lanes", "cycle"])(
  "a generated %s gives the same bits on one worker and on three",
  async (name) => {
    const file = join(folder, `${name}.petri.json`);
    expect((await petriloom("generate", name, "--size", 6, "-o", file)).code).toBe(0);
    const serial = await runJson(file, "--until", 300, "--protocol", "serial");
    const split = await runJson(file, "--until", 300, "--protocol", "window", "--workers", 3);
    expect(split.run).toMatchObject({ workers: 3, ended: "until", firings: serial.run.firings });
    expect({ ...split, run: serial.run }).toEqual(serial);
  },
);

test.each([
  [1, ["run", join(folder, "none.qpe")], /Cannot read .*none\.qpe: there is no such file/],
  [1, ["run", loop, "--set", "d=-1"], /Transition tick has delay -1/],
  [1, ["run", loop, "--set", "e=1"], /no parameter e/],
  [2, ["run"], /missing required argument/],
  [2, ["run", loop, "--until", "1,5"], /with a point/],
  [2, ["run", loop, "--until", 5, "--warmup", 5], /less than --until/],
  [2, ["run", loop, "--workers", 0], /whole number from 1/],
  [2, ["run", loop, "--protocol", "psychic"], /choices are auto/],
  [2, ["rnu", loop], /unknown command/],
  [2, ["generate", "blob", "--size", 1, "-o", "x"], /choices are mesh/],
])("exit code %d and a message for %j", async (code, args, message) => {
  expect(await petriloom(...args)).toEqual({
    code,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("with no command it serves the app on loopback, cross-origin isolated", async () => {
  const server = spawn(process.execPath, [COMMAND, "--port", "0"]);
  try {
    const url = String(await once(server.stdout, "data")).trim();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const { headers } = await fetch(url);
    expect(headers.get("cross-origin-opener-policy")).toBe("same-origin");
    expect(headers.get("cross-origin-embedder-policy")).toBe("require-corp");
    await fetch(url, { headers: { Range: "bytes=9-2" } });
    expect((await fetch(url)).status).toBe(200);
  } finally {
    server.kill();
  }
});
