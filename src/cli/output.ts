import { type Command, Option } from "commander";
import { resultsCsv } from "../experiment/csv.ts";
import { describeDeadlock } from "../experiment/describe.ts";
import type { Conclusion } from "../experiment/progress.ts";
import type { Results } from "../experiment/results.ts";
import { warn } from "./files.ts";
import { resultsText } from "./report.ts";

export interface OutputOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** The options of the commands that print the results of a simulation. */
export function reports(command: Command): Command {
  return command
    .option("--json", "print JSON instead of tables")
    .addOption(new Option("--csv", "print CSV instead of tables").conflicts("json"));
}

export function printResults(
  results: Results,
  conclusions: readonly Conclusion[],
  { json, csv }: OutputOptions,
): void {
  if (!json && !csv) {
    console.log(resultsText(results));
    return;
  }
  for (const { notes = [], deadlock } of results.sweep ?? [results]) {
    warn(
      [...(deadlock ? [describeDeadlock(deadlock)] : []), ...notes].map((message) => ({ message })),
    );
  }
  const inOrder = conclusions.toSorted((a, b) => a.index - b.index);
  process.stdout.write(
    json ? `${JSON.stringify(results, null, 2)}\n` : resultsCsv(inOrder, results.experiment),
  );
}
