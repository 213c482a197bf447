import { Command, Option } from "commander";
import { exactText } from "../../exact/digits.ts";
import type { ExactResults, ExactValue } from "../../exact/results.ts";
import { chainText } from "../../exact/sentences.ts";
import { type Question, solveModel } from "../../exact/solve.ts";
import { conclusionsOf, exactCsv, solveSweep } from "../../exact/sweep.ts";
import { UsageError } from "../../experiment/settings/settings.ts";
import type { Sweep } from "../../model/types.ts";
import { formatNumber } from "../../stats/format.ts";
import { addExploringOptions, type ExploringFlags, withProgress } from "../exploring.ts";
import { loadModel, warn } from "../files.ts";
import { nodeSolvers } from "../host.ts";
import { addSweep, numberOption, wholeOption } from "../options.ts";
import { printLine } from "../print.ts";
import { sweepHeading, table } from "../report.ts";

interface Flags extends ExploringFlags, Pick<Question, "at" | "steps" | "condition"> {
  readonly csv?: boolean;
  readonly sweep?: readonly Sweep[];
  readonly workers?: number;
}

export const solveCommand = addExploringOptions(new Command("solve"))
  .description("exact results from the Markov chain of a net")
  .option(
    "--at <T>",
    "the state at this model time, instead of the steady state",
    numberOption("a time of 0 or more", (time) => time >= 0),
  )
  .option(
    "--steps <N>",
    "with --at: also the state at so many equal steps from time 0",
    wholeOption(1, 10_000),
  )
  .option(
    "--condition <EXPR>",
    "the probability that this ever holds, or has held by --at, and the mean time to it",
  )
  .option(
    "--sweep <NAME=FROM:TO:STEP>",
    "solve once for each value of a parameter (up to two)",
    addSweep,
  )
  .option("--workers <N>", "how many points of a sweep to solve at once", wholeOption(1, 64))
  .addOption(new Option("--csv", "print CSV, one line per number").conflicts("json"))
  .action(
    async (
      file: string,
      { json, csv, page, timing, set, sweep: sweeps, workers, ...question }: Flags,
    ) => {
      if (question.steps && question.at === undefined) throw new UsageError("--steps needs --at.");
      const model = await loadModel(file, { page, timing });
      const solved = sweeps
        ? await solveSweep({ model, set, sweeps, question, ...nodeSolvers(workers) })
        : withProgress((progress) =>
            solveModel(model, set, { ...question, asRows: csv, progress }),
          );
      const { results, warnings } = solved;
      warn(warnings);
      if (csv) return printLine(exactCsv(conclusionsOf(solved), question, sweeps).trimEnd());
      const points = results.sweep?.flatMap((point) => [
        sweepHeading(point.parameters),
        solutionText(point),
      ]);
      await printLine(
        json ? JSON.stringify(results, null, 2) : (points?.join("\n\n") ?? solutionText(results)),
      );
    },
  );

function solutionText(results: Omit<ExactResults, "run">): string {
  const cell = (value: ExactValue | null): string => (value ? exactText(value) : "-");
  const places = results.places.map(
    ({ name, part, colour, meanTokens, throughput, meanResidence }) => [
      name,
      part === "place" ? "" : part,
      colour ?? "",
      cell(meanTokens),
      cell(throughput),
      results.at === undefined ? cell(meanResidence) : "",
    ],
  );
  return [
    table(
      ["Measure", "Value"],
      results.measures.map(({ name, value }) => [name, cell(value)]),
    ),
    table(["Place", "Part", "Colour", "Mean tokens", "Throughput", "Mean residence"], places),
    table(
      ["Transition", "Throughput"],
      results.transitions.map(({ name, throughput }) => [name, cell(throughput)]),
    ),
    table(
      ["Queue", "Utilisation"],
      results.queues.map(({ name, utilisation, infiniteServers }) => [
        name,
        infiniteServers ? "infinite servers" : cell(utilisation),
      ]),
    ),
    table(
      [
        "Time",
        ...results.measures.map(({ name }) => name),
        ...results.places.map(({ name, part, colour }) =>
          [name, part !== "place" && part, colour].filter(Boolean).join(" "),
        ),
      ],
      (results.transient ?? []).map(({ time, measures, places: rows }) => [
        formatNumber(time, 6),
        ...results.measures.map(({ name }) =>
          cell(measures.find((each) => each.name === name)?.value ?? null),
        ),
        ...rows.map(({ meanTokens }) => cell(meanTokens)),
      ]),
    ),
    chainText(results),
  ]
    .flat()
    .join("\n\n");
}
