import { Command, InvalidArgumentError, Option } from "commander";
import type { Shard } from "../../experiment/replications/context.ts";
import { Control } from "../../experiment/replications/control.ts";
import type { Watcher } from "../../experiment/replications/watcher.ts";
import type { Conclusion } from "../../experiment/results/findings.ts";
import { planStudy, runStudy } from "../../experiment/run.ts";
import { MAX_REPLICATIONS, MAX_WORKERS } from "../../experiment/settings/settings.ts";
import { resumeStudy } from "../../experiment/storage/checkpoint.ts";
import { shardOf, writeShard } from "../../experiment/storage/shards.ts";
import { METHODS, PROTOCOLS, type RunSettings, SPLITS, type Sweep } from "../../model/types.ts";
import { CheckpointFile, readCheckpointFile } from "../checkpoint-file.ts";
import { DumpFile } from "../dump-file.ts";
import { loadFile, warn } from "../files.ts";
import { collectGarbage, keepHeapTight } from "../heap.ts";
import { nodeHost } from "../host.ts";
import {
  addModelOptions,
  addSweep,
  type ModelOptions,
  numberOption,
  wholeOption,
} from "../options.ts";
import { addOutputOptions, type OutputOptions, printResults } from "../output.ts";
import { printLine } from "../print.ts";
import { printable } from "../report.ts";
import { isSameFile, refuseToOverwrite } from "../write-file.ts";

interface Flags extends RunSettings, ModelOptions, OutputOptions {
  readonly target?: readonly string[];
  readonly sweep?: readonly Sweep[];
  readonly shard?: Shard;
  readonly checkpoint?: string;
  readonly resume?: string;
  readonly dump?: string;
}

const INTERRUPTED = 130;
const CLEAR_LINE = "\r\x1b[K";

const positive = numberOption("above 0", (value) => value > 0);
const warmupLength = numberOption("auto, or a time of 0 or more", (time) => time >= 0);
const level = numberOption(
  "between 0 and 1, as in 0.95, or a percentage from 50",
  (value) => (value > 0 && value < 1) || (value >= 50 && value < 100),
);

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MAX_REPLICATIONS) return { index, count };
  throw new InvalidArgumentError("Write it as I/N, with I from 1 to N.");
}

export const runCommand = addOutputOptions(addModelOptions(new Command("run")))
  .description("simulate a model; with no length, until its results are precise")
  .option("--until <T>", "model time, warm-up included; with a precision, the ceiling", positive)
  .option("--warmup <T|auto>", "model time to leave out (default: auto, by MSER-5)", (text) =>
    text === "auto" ? text : warmupLength(text),
  )
  .option("--precision <R>", "stop at this half-width relative to each mean, as in 0.01", positive)
  .option("--absolute-precision <A>", "stop at this half-width", positive)
  .option(
    "--target <NAME>",
    "a result that must be precise, or toCondition.probability or toCondition.meanTime (repeatable; default: all)",
    (name, earlier: string[] = []) => [...earlier, name],
  )
  .option("--confidence <C>", "the level of the intervals (default: 0.95)", (text) =>
    level(text) < 1 ? level(text) : level(text) / 100,
  )
  .addOption(
    new Option(
      "--method <NAME>",
      "how to estimate (default: pooled; with --until, batch-means)",
    ).choices(METHODS),
  )
  .option("--replications <N>", "how many independent runs", wholeOption(1, MAX_REPLICATIONS))
  .option("--condition <EXPR>", "with --method transient: estimate the time until this holds")
  .option("--stats <0..5>", "the statistics level of every element", wholeOption(0, 5))
  .option("--dump <FILE>", "write every residence time of level 5 to this CSV file")
  .option(
    "--sweep <NAME=FROM:TO:STEP>",
    "run once for each value of a parameter (up to two)",
    addSweep,
  )
  .option("--seed <S>", "the seed (default: 1)", wholeOption(0, Number.MAX_SAFE_INTEGER))
  .option("--workers <N>", "how many threads to use at most", wholeOption(1, MAX_WORKERS))
  .addOption(new Option("--protocol <NAME>", "how workers keep in step").choices(PROTOCOLS))
  .addOption(
    new Option("--split <WAY>", "with --method recurrence: how workers share it").choices(SPLITS),
  )
  .option("--shard <I/N>", "do one part of the replications or sweep points, for merge", parseShard)
  .option(
    "--checkpoint <FILE>",
    "keep the run's state in this file, and go on from it if it holds this run",
  )
  .option(
    "--resume <FILE>",
    "go on from a checkpoint, or extend a finished run; add --checkpoint to keep saving",
  )
  .action(run);

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const { json, csv, page, timing, set, target, sweep, shard, checkpoint, resume, dump, ...rest } =
    flags;
  const given: RunSettings = { ...rest, targets: target, sweeps: sweep };
  if (Number(given.warmup) >= Number(given.until))
    command.error("error: --warmup must be less than --until, which includes it.");
  keepHeapTight();
  const { model, paths } = await loadFile(file, { page, timing });
  refuseToOverwrite("--checkpoint", checkpoint, paths);
  refuseToOverwrite("--dump", dump, [...paths, checkpoint, resume]);
  let study = resume
    ? resumeStudy(await readCheckpointFile(resume), resume, model, given, set)
    : planStudy(model, given, set);
  const { method, condition } = study.settings;
  if (given.condition && method !== "transient")
    command.error(`error: the condition ${condition} needs --method transient.`);
  if (
    given.replications &&
    given.method &&
    given.method !== "replications" &&
    given.method !== "transient"
  ) {
    command.error(
      `error: --replications does not go with --method ${method}, which chooses its own number of runs.`,
    );
  }
  if (shard) study = shardOf(study, shard);
  const kept = checkpoint === undefined ? undefined : new CheckpointFile(checkpoint);
  if (kept && !(resume && isSameFile(resume, kept.path))) study = await kept.takeUp(study);
  if (resume && !kept)
    warn([
      {
        message: `--resume alone saves nothing, so ${resume} stays as it is. Add --checkpoint ${resume} to keep what this run adds.`,
      },
    ]);
  const dumpFile = dump === undefined ? undefined : new DumpFile(dump);

  const control = new Control();
  const interrupt = (): void => control.stop();
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  const conclusions: Conclusion[] = [];
  const watcher = {
    ...watcherFor(dumpFile),
    onConclusion: (conclusion: Conclusion) => conclusions.push(conclusion),
  };
  const host = { ...nodeHost(), collectGarbage };
  const results = await runStudy(study, host, {
    control,
    watcher,
    async begin() {
      const isResumed = study.journal.size > 0;
      if (kept?.isTaken && !isResumed) await dumpFile?.keepAside();
      await dumpFile?.begin(isResumed);
      await kept?.begin(study);
    },
    checkpoint: kept && ((state) => kept.keep(state)),
  });
  await dumpFile?.close();
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  if (control.state === "stopped") {
    console.error(
      `Interrupted.${checkpoint ? ` The same command goes on from ${checkpoint}.` : ""}`,
    );
    process.exitCode = INTERRUPTED;
  }
  if (!study.shard) await printResults(results, conclusions, { json, csv });
  else if (control.state !== "stopped")
    await printLine(writeShard(study, study.shard, results.run));
}

function watcherFor(dump: DumpFile | undefined): Watcher {
  let isWarned = false;
  return {
    onOutline({ warnings, notes, settings, processors }) {
      warn(warnings);
      const isSerialUnasked = processors.length <= 1 && settings.workers === undefined;
      if (!isSerialUnasked) for (const note of notes) console.error(note);
    },
    onUpdate: process.stderr.isTTY
      ? ({ progress, waitingFor }) => {
          const waiting = waitingFor ? `, ${waitingFor.name} ${waitingFor.why}` : "";
          const line = printable(`${Math.floor(100 * progress)}%${waiting}`).replaceAll("\n", " ");
          process.stderr.write(CLEAR_LINE + line.slice(0, process.stderr.columns - 1));
        }
      : undefined,
    async onObservations(observations) {
      if (dump) await dump.add(observations);
      else if (!isWarned)
        warn([
          {
            message: "The observations of level 5 are not kept. Name a file for them with --dump.",
          },
        ]);
      isWarned = true;
    },
  };
}
