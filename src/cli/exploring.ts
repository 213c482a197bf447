// What the commands `analyse` and `solve` share: their options and a progress line.

import type { Command } from "commander";
import type { Progress } from "../analysis/progress.ts";
import { DEFAULT_MAX_MARKINGS } from "../analysis/space/explore.ts";
import { addModelOptions, type ModelOptions, wholeOption } from "./options.ts";

export interface ExploringFlags extends ModelOptions {
  readonly maxMarkings?: number;
  readonly json?: boolean;
}

/** The argument and options of the commands that explore a state space. */
export function addExploringOptions(command: Command): Command {
  return addModelOptions(command)
    .option(
      "--max-markings <N>",
      `where to stop exploring (default: ${DEFAULT_MAX_MARKINGS})`,
      wholeOption(1, 1e8),
    )
    .option("--json", "print JSON instead of text");
}

/** Shows the progress of some work on one line of a terminal, and clears it afterwards. */
export function withProgress<T>(work: (progress: Progress) => T): T {
  const show = (text: string): unknown =>
    process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  try {
    return work((text, done) =>
      show(done === undefined ? text : `${text}, ${Math.floor(100 * done)}%`),
    );
  } finally {
    show("");
  }
}
