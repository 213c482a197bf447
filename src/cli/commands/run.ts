import { Command, Option } from "commander";
import { describeDeadlock } from "../../experiment/describe.ts";
import { MAX_WORKERS } from "../../experiment/placement.ts";
import type { Watcher } from "../../experiment/progress.ts";
import { simulate } from "../../experiment/run.ts";
import { PROTOCOLS, type RunSettings } from "../../model/types.ts";
import { loadModel, warn } from "../files.ts";
import { nodeHost } from "../host.ts";
import { type ModelOptions, numberOption, readsModel, wholeOption } from "../options.ts";
import { resultsText } from "../report.ts";

interface Flags extends RunSettings, ModelOptions {
  readonly json?: boolean;
}

const warmupLength = numberOption("auto, or a time of 0 or more", (time) => time >= 0);
const level = numberOption(
  "between 0 and 1, as in 0.95, or a percentage from 50",
  (value) => (value > 0 && value < 1) || (value >= 50 && value < 100),
);

export const runCommand = readsModel(new Command("run"))
  .description("simulate a model")
  .option(
    "--until <T>",
    "model time, warm-up included",
    numberOption("above 0", (time) => time > 0),
  )
  .option("--warmup <T|auto>", "model time to leave out", (text) =>
    text === "auto" ? text : warmupLength(text),
  )
  .option("--seed <S>", "the seed (default: 1)", wholeOption(0, Number.MAX_SAFE_INTEGER))
  .option("--workers <N>", "how many threads to use at most", wholeOption(1, MAX_WORKERS))
  .option("--confidence <C>", "the level of the intervals (default: 0.95)", (text) =>
    level(text) < 1 ? level(text) : level(text) / 100,
  )
  .addOption(new Option("--protocol <NAME>", "how workers keep in step").choices(PROTOCOLS))
  .option("--json", "print JSON instead of tables")
  .action(async (file: string, { json, page, ...flags }: Flags, command: Command) => {
    if (Number(flags.warmup) >= Number(flags.until)) {
      command.error("error: --warmup must be less than --until, which includes it.");
    }
    const model = await loadModel(file, page);
    const results = await simulate(model, nodeHost(), { ...flags, watcher: progressWatcher() });
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
    if (json && results.deadlock) warn([{ message: describeDeadlock(results.deadlock) }]);
    console.log(json ? JSON.stringify(results, null, 2) : resultsText(results));
  });

const CLEAR_LINE = "\r\x1b[K";

function progressWatcher(): Watcher {
  let until = Infinity;
  return {
    onOutline(outline) {
      until = outline.until;
      warn(outline.warnings);
      for (const note of outline.notes) console.error(note);
    },
    onUpdate: process.stderr.isTTY
      ? ({ time }) => process.stderr.write(`${CLEAR_LINE}${Math.floor((100 * time) / until)}%`)
      : undefined,
  };
}
