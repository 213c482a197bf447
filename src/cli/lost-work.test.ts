// No command loses an input, a checkpoint or a result, whatever happens to it.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { writeNative } from "../formats/native/write.ts";
import { COMMAND, petriloom, runJson } from "../testing/cli.ts";
import { mm1 } from "../testing/net.ts";
import { retryWhileHeld } from "./write-file.ts";

const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const read = (path) => readFileSync(path, "utf8");
const bits = (results) => ({ ...results, run: 0 });

function copied(name, as = name) {
  copyFileSync(new URL(`fixtures/${name}`, import.meta.url), at(as));
  return at(as);
}

const model = copied("mm1.petri.json");

/** In the script, `petriloom` is the built command. */
function shell(script) {
  const command = `petriloom() { "${process.execPath}" "${COMMAND}" "$@"; }; ${script}`;
  return new Promise((resolve) =>
    execFile("bash", ["-c", command], { cwd: folder }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

function start(...args) {
  const child = spawn(process.execPath, [COMMAND, "run", ...args.map(String)]);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  return { child, exit: once(child, "close").then(([code]) => ({ code, ...output })) };
}

const holdsWork = (file) =>
  vi.waitUntil(() => existsSync(file) && read(file).includes("kernels"), { timeout: 60_000 });

describe("a checkpoint", () => {
  test("is gone on from by the same command, and outlives one that is refused", async () => {
    const file = at("requeued.checkpoint");
    const args = [model, "--until", "3e7", "--checkpoint", file];
    const { child, exit } = start(...args);
    await holdsWork(file);
    child.kill("SIGKILL");
    await exit;
    const kept = read(file);
    expect((await petriloom("run", ...args, "--target", "nonesuch", "--precision", 0.1)).code).toBe(
      1,
    );
    expect(read(file)).toBe(kept);
    const [again, unbroken] = await Promise.all([
      petriloom("run", ...args, "--json"),
      runJson(model, "--until", "3e7"),
    ]);
    expect(again.stderr).toContain("Going on from");
    expect(bits(JSON.parse(again.stdout))).toEqual(bits(unbroken));
  });

  test("of something else is moved aside, and never over an earlier one", async () => {
    const file = at("reused.checkpoint");
    writeFileSync(file, "my notes");
    const run = (seed) =>
      petriloom("run", model, "--until", 100, "--seed", seed, "--checkpoint", file);
    expect(await run(1)).toMatchObject({ code: 0, stderr: expect.stringContaining("kept as") });
    const first = read(file);
    expect((await run(2)).stderr).toMatch(/other settings.*kept as .*\.old2/);
    expect([read(`${file}.old`), read(`${file}.old2`)]).toEqual(["my notes", first]);
    expect((await petriloom("run", model, "--resume", file)).stderr).toContain("saves nothing");
  });

  test("that can no longer be written costs no results", async () => {
    mkdirSync(at("vanishing"));
    const file = at("vanishing/checkpoint");
    const { exit } = start(model, "--until", "3e7", "--checkpoint", file, "--json");
    await vi.waitUntil(() => existsSync(file), { timeout: 60_000, interval: 5 });
    renameSync(at("vanishing"), at("vanished"));
    const { code, stdout, stderr } = await exit;
    expect([code, JSON.parse(stdout).span.until]).toEqual([0, 3e7]);
    expect(stderr).toContain("The run goes on");
  });

  test("of millions of jobs comes back whole, or not at all", { timeout: 600_000 }, async () => {
    // The smaller state is just too large for the text.
    const jobs = process.env.PETRILOOM_FULL_SIZE ? 3_900_000 : 600_000;
    const [queues, file] = [copied("two-full-queues.petri.json"), at("large.checkpoint")];
    writeFileSync(queues, read(queues).replaceAll("3900000", jobs));
    await runJson(queues, "--checkpoint", file);
    const extended = await runJson(queues, "--resume", file, "--until", 20);
    const queued = extended.places.filter(({ part }) => part === "queue");
    expect(queued.map(({ meanTokens }) => meanTokens.mean)).toEqual([jobs, jobs]);
    truncateSync(file, statSync(file).size - 100_000);
    expect(await petriloom("run", queues, "--resume", file)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is damaged"),
    });
    rmSync(file);
  });
});

describe("an output", () => {
  test("never replaces an input, by any path or link", async () => {
    const cafe = copied("cafe.PNPRO");
    const before = [read(model), read(cafe)];
    symlinkSync(model, at("soft"));
    linkSync(model, at("hard"));
    symlinkSync(cafe, at("link.pnml"));
    for (const args of [
      ["run", model, "--until", 10, "--checkpoint", at("soft")],
      ["run", model, "--until", 10, "--dump", at("hard")],
      ["run", model, "--until", 10, "--dump", at("one"), "--checkpoint", `${folder}/./one`],
      ["convert", cafe, cafe],
      ["convert", cafe, at("link.pnml")],
    ]) {
      const { code, stderr } = await petriloom(...args);
      expect([code, stderr]).toEqual([2, expect.stringContaining("would overwrite")]);
    }
    expect([read(model), read(cafe)]).toEqual(before);
  });

  test("may be the native file itself, and then follows the link and keeps the mode", async () => {
    const [file, link] = [copied("mm1.petri.json", "own.petri.json"), at("link.petri.json")];
    chmodSync(file, 0o600);
    symlinkSync(file, link);
    expect((await petriloom("convert", link, link, "--set", "load=0.25")).code).toBe(0);
    expect(read(file)).toContain("0.25");
    expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o600]);
  });

  test("is written through to a pipe", async () => {
    const { stdout } = await shell(
      "mkfifo pipe.pnml; cat pipe.pnml & petriloom convert mm1.petri.json pipe.pnml; wait",
    );
    expect(stdout).toContain("</pnml>");
    expect(statSync(at("pipe.pnml")).isFIFO()).toBe(true);
  });

  test("is tried again while Windows holds the file", async () => {
    const held = () => vi.fn().mockRejectedValueOnce({ code: "EPERM" }).mockResolvedValue();
    await expect(retryWhileHeld(held(), true)).resolves.toBeUndefined();
    await expect(retryWhileHeld(held(), false)).rejects.toEqual({ code: "EPERM" });
  });

  test.each(["--csv", "", "--json --shard 1/1"])(
    "that is cut short is an error: %s",
    async (flag) => {
      const sweep = "--until 100 --sweep load=0.1:0.9:0.005";
      const { code, stderr } = await shell(
        `trap '' XFSZ; ulimit -f 8; petriloom run mm1.petri.json ${sweep} ${flag} > cut`,
      );
      expect([code, stderr]).toEqual([1, expect.stringContaining("limit on its size")]);
    },
  );

  test.skipIf(!existsSync("/dev/full"))("on a full disk fails in plain words", async () => {
    const { code, stderr } = await shell("petriloom run mm1.petri.json --until 100 > /dev/full");
    expect([code, stderr]).toEqual([1, expect.stringMatching(/the disk is full\.\n$/)]);
  });

  test("comes out though nobody reads the warnings", async () => {
    const { child, exit } = start(model, "--until", 100, "--stats", 5, "--json");
    child.stderr.destroy();
    const { code, stdout } = await exit;
    expect([code, JSON.parse(stdout).span.until]).toEqual([0, 100]);
  });
});

test("a dump holds every observation once, under one header, after a kill", async () => {
  writeFileSync(at("queue.petri.json"), writeNative(mm1(0.5)));
  const args = [at("queue.petri.json"), "--until", 4e5, "--warmup", 0, "--stats", 5];
  const [file, dump] = [at("dump.checkpoint"), at("dump.csv")];
  const { child, exit } = start(...args, "--checkpoint", file, "--dump", dump);
  await vi.waitUntil(() => existsSync(dump) && statSync(dump).size > 2e6, {
    timeout: 60_000,
    interval: 5,
  });
  child.kill("SIGKILL");
  await exit;
  await Promise.all([
    runJson(...args, "--checkpoint", file, "--dump", dump),
    runJson(...args, "--dump", at("unbroken.csv")),
  ]);
  const lines = (path) => read(path).split("\r\n").sort().join();
  expect(lines(dump) === lines(at("unbroken.csv"))).toBe(true);
  const more = ["--resume", file, "--until", 4.01e5, "--dump", at("new.csv")];
  expect((await petriloom("run", args[0], ...more)).stderr).toContain("will lack the observations");
  expect(read(at("new.csv")).split("\r\n", 1)).toEqual(read(dump).split("\r\n", 1));
  const { size } = statSync(dump);
  await runJson(args[0], "--until", 10, "--stats", 5, "--checkpoint", file, "--dump", dump);
  expect(statSync(`${dump}.old`).size).toBe(size);
});

test("a net over the limit is refused before it is expanded", async () => {
  const { code, stderr } = await shell(
    `NODE_OPTIONS=--max-old-space-size=64 petriloom analyse ${copied("array-nested.petri.json")}`,
  );
  expect([code, stderr]).toEqual([1, expect.stringMatching(/past 4000000 nodes/)]);
});
