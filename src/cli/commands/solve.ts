import { Command } from "commander";
import { exactText } from "../../exact/digits.ts";
import { chainText } from "../../exact/sentences.ts";
import { type ExactResults, type ExactValue, solveModel } from "../../exact/solve.ts";
import { addExploringOptions, type ExploringFlags, withProgress } from "../exploring.ts";
import { loadModel, warn } from "../files.ts";
import { numberOption } from "../options.ts";
import { printLine } from "../print.ts";
import { table } from "../report.ts";

export const solveCommand = addExploringOptions(new Command("solve"))
  .description("exact results from the Markov chain of an exponential net")
  .option(
    "--at <T>",
    "the state at this model time, instead of the steady state",
    numberOption("a time of 0 or more", (time) => time >= 0),
  )
  .action(
    async (
      file: string,
      { json, page, timing, set, ...options }: ExploringFlags & { at?: number },
    ) => {
      const model = await loadModel(file, { page, timing });
      const { results, warnings } = withProgress((progress) =>
        solveModel(model, set, { ...options, progress }),
      );
      warn(warnings);
      await printLine(json ? JSON.stringify(results, null, 2) : solutionText(results));
    },
  );

function solutionText(results: ExactResults): string {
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
      results.queues.map(({ name, utilisation }) => [name, cell(utilisation)]),
    ),
    chainText(results),
  ]
    .flat()
    .join("\n\n");
}
