import { Command } from "commander";
import { WRITERS, writerFor } from "../../formats/write.ts";
import { loadModel, warn, writeText } from "../files.ts";

const EXTENSIONS = WRITERS.map(({ extension }) => extension).join(", ");

export const convertCommand = new Command("convert")
  .description("write a model in another format")
  .argument("<in>", "the model")
  .argument("<out>", `the file to write: ${EXTENSIONS}`)
  .option("--page <NAME>", "the net to read from a file that holds several")
  .action(async (input: string, output: string, flags: { page?: string }, command: Command) => {
    const writer =
      writerFor(output) ?? command.error(`error: ${output} must end in one of ${EXTENSIONS}.`);
    const { text, problems } = writer.write(await loadModel(input, flags.page));
    warn(problems);
    await writeText(output, text);
  });
