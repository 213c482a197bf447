// The options that choose how results are printed, and the printing.

import { type Command, Option } from "commander";
import { resultsCsv } from "../experiment/results/csv.ts";
import { describeDeadlock } from "../experiment/results/describe.ts";
import type { Conclusion } from "../experiment/results/findings.ts";
import type { Results } from "../experiment/results/results.ts";
import { warn } from "./files.ts";
import { jsonPieces } from "./json.ts";
import { print, printLine } from "./print.ts";
import { resultsText } from "./report.ts";

export interface OutputOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** The options of the commands that print the results of a simulation. */
export function addOutputOptions(command: Command): Command {
  return command
    .option("--json", "print JSON instead of tables")
    .addOption(new Option("--csv", "print CSV instead of tables").conflicts("json"));
}

export async function printResults(
  results: Results,
  conclusions: readonly Conclusion[],
  { json, csv }: OutputOptions,
): Promise<void> {
  if (!json && !csv) {
    await printLine(resultsText(results));
    return;
  }
  for (const { notes = [], deadlock } of results.sweep ?? [results]) {
    warn(
      [...(deadlock ? [describeDeadlock(deadlock)] : []), ...notes].map((message) => ({ message })),
    );
  }
  if (json) {
    for (const piece of jsonPieces(results)) if (!(await print(piece))) return;
    await print("\n");
  } else {
    const inOrder = conclusions.toSorted((a, b) => a.index - b.index);
    await print(resultsCsv(inOrder, results.experiment));
  }
}
