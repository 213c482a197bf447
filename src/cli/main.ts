#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { UsageError } from "../experiment/settings/settings.ts";
import { messageOf } from "../model/problem.ts";
import { analyseCommand } from "./commands/analyse.ts";
import { convertCommand } from "./commands/convert.ts";
import { generateCommand } from "./commands/generate.ts";
import { mergeCommand } from "./commands/merge.ts";
import { runCommand } from "./commands/run.ts";
import { serveCommand } from "./commands/serve.ts";
import { solveCommand } from "./commands/solve.ts";
import { printable } from "./report.ts";

const BAD_MODEL = 1;
const BAD_USAGE = 2;

const program = new Command("petriloom")
  .description("Timed, stochastic and queueing Petri nets")
  .version(version)
  .exitOverride();
for (const command of [
  serveCommand,
  runCommand,
  mergeCommand,
  solveCommand,
  analyseCommand,
  convertCommand,
  generateCommand,
]) {
  program.addCommand(command.exitOverride());
}

// `print` reports a fault of standard output, and one of standard error must not cost the results.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

// Commander's own default command would take a mistyped command for an argument of `serve`.
const args = process.argv.slice(2);
if (args.length === 0 || args[0].startsWith("--port")) args.unshift(serveCommand.name());

try {
  await program.parseAsync(args, { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else {
    for (const line of printable(messageOf(error)).split("\n")) console.error(`error: ${line}`);
    process.exitCode = error instanceof UsageError ? BAD_USAGE : BAD_MODEL;
  }
}
