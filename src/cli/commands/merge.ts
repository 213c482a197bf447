import { Command } from "commander";
import type { Conclusion } from "../../experiment/results/findings.ts";
import { mergeShards } from "../../experiment/storage/shards.ts";
import { readText } from "../files.ts";
import { addOutputOptions, type OutputOptions, printResults } from "../output.ts";

export const mergeCommand = addOutputOptions(new Command("merge"))
  .description("join the outputs of run --shard into the results of the whole experiment")
  .argument("<shard...>")
  .action(async (names: string[], options: OutputOptions) => {
    const files: { name: string; text: string }[] = [];
    for (const name of names) files.push({ name, text: await readText(name) });
    const conclusions: Conclusion[] = [];
    const results = await mergeShards(files, {
      onConclusion: (conclusion) => conclusions.push(conclusion),
    });
    await printResults(results, conclusions, options);
  });
