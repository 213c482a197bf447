// Runs the manual's recipe on a Slurm of one node that it starts itself. It needs root, and Debian's
// slurm-wlm and munge.

import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeNative } from "../formats/native/write.ts";
import { COMMAND, petriloom, runJson } from "../testing/cli.ts";
import { mm1 } from "../testing/net.ts";

const PATIENCE = { timeout: 90_000, interval: 200 };

async function startSlurm(folder) {
  const at = (name) => join(folder, name);
  const node = hostname().split(".")[0];
  writeFileSync(at("munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    at("slurm.conf"),
    `ClusterName=test
SlurmctldHost=${node}(127.0.0.1)
SlurmctldPort=${await findFreePort("127.0.0.1")}
SlurmdPort=${await findFreePort("127.0.0.1")}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=${at("munge.socket")},cred_expire=5
StateSaveLocation=${at("state")}
SlurmdSpoolDir=${at("spool")}
SlurmctldPidFile=${at("slurmctld.pid")}
SlurmdPidFile=${at("slurmd.pid")}
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1
NodeName=${node} NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=${node} Default=YES
`,
  );
  const env = {
    ...process.env,
    SLURM_CONF: at("slurm.conf"),
    PATH: `${folder}:${process.env.PATH}`,
  };
  const daemons = [];
  const start = (name, ...args) => {
    const daemon = spawn(name, args, { env, stdio: "ignore" });
    daemons.push({ daemon, exit: once(daemon, "exit") });
  };
  onTestFinished(async () => {
    for (const { daemon, exit } of daemons.toReversed()) {
      daemon.kill();
      await exit;
    }
    rmSync(folder, { recursive: true });
  });
  const files = ["key", "pid", "seed"].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
  start("munged", "--foreground", "--force", `--socket=${at("munge.socket")}`, ...files);
  await vi.waitUntil(() => existsSync(at("munge.socket")), PATIENCE);
  start("slurmctld", "-D");
  start("slurmd", "-D");
  return (name, ...args) => execFileSync(name, args, { cwd: folder, env, encoding: "utf8" }).trim();
}

test.runIf(process.env.PETRILOOM_SLURM)(
  "the manual's recipe for Slurm works, and a requeued task goes on from its checkpoint",
  { timeout: 600_000 },
  async () => {
    const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
    chmodSync(folder, 0o755);
    const at = (name) => join(folder, name);
    const slurm = await startSlurm(folder);
    const manual = readFileSync(new URL("../../docs/experiments.md", import.meta.url), "utf8");
    // Fewer tasks, each long enough to be interrupted.
    const recipe = /```bash\n(.*?)```/s
      .exec(manual)[1]
      .replace("1-20", "1-2")
      .replace("/20", "/2")
      .replace("400 --until 10000", "16 --until 5e6");
    writeFileSync(at("job.sh"), recipe);
    writeFileSync(at("queue.petri.json"), writeNative(mm1(0.5)));
    writeFileSync(at("petriloom"), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, {
      mode: 0o755,
    });

    const job = slurm("sbatch", "--parsable", "job.sh");
    const checkpoint = at("queue-1.checkpoint");
    await vi.waitUntil(
      () => existsSync(checkpoint) && readFileSync(checkpoint, "utf8").includes("kernels"),
      PATIENCE,
    );
    slurm("scontrol", "requeue", `${job}_1`);
    await vi.waitUntil(() => slurm("squeue", "--noheader") === "", PATIENCE);

    expect(readFileSync(at(`slurm-${job}_1.out`), "utf8")).toMatch(/REQUEUE.*Going on from/s);
    const { stdout } = await petriloom("merge", at("queue-1.json"), at("queue-2.json"), "--json");
    const whole = await runJson(at("queue.petri.json"), "--replications", 16, "--until", 5e6);
    expect({ ...JSON.parse(stdout), run: 0 }).toEqual({ ...whole, run: 0 });
  },
);
