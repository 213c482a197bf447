import { Command } from "commander";
import { unfoldedModel } from "../../formats/unfolded.ts";
import { WRITERS, writerFor } from "../../formats/write.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { ModelError } from "../../model/problem.ts";
import { elementsOf, type Model } from "../../model/types.ts";
import { loadFile, warn } from "../files.ts";
import { withLayout } from "../layout.ts";
import { addModelOptions, type ModelOptions } from "../options.ts";
import { refuseToOverwrite, writeWhole } from "../write-file.ts";

const EXTENSIONS = WRITERS.flatMap(({ extension, alias }) => [extension, alias ?? []].flat()).join(
  ", ",
);

function withValues(model: Model, set: ModelOptions["set"] = new Map()): Model {
  const names = elementsOf(model, "parameter").flatMap(({ subnet, name }) => (subnet ? [] : name));
  for (const name of set.keys()) {
    if (names.includes(name)) continue;
    const known = names.length > 0 ? `It has ${listNames(names)}.` : "It has none.";
    throw new ModelError(`The model has no parameter ${name}. ${known}`);
  }
  const elements = model.elements.map((element) =>
    element.type === "parameter" && !element.subnet && set.has(element.name)
      ? { ...element, value: String(set.get(element.name)) }
      : element,
  );
  return { ...model, elements };
}

export const convertCommand = addModelOptions(new Command("convert"))
  .description("write a model in another format, or as a figure")
  .argument("<out>", `the file to write: ${EXTENSIONS}`)
  .option("--unfold", "write a place for each colour and a transition for each binding")
  .action(
    async (
      input: string,
      output: string,
      flags: ModelOptions & { unfold?: boolean },
      command: Command,
    ) => {
      const writer =
        writerFor(output) ?? command.error(`error: ${output} must end in one of ${EXTENSIONS}.`);
      const { model, needsLayout, paths, isNative } = await loadFile(input, flags);
      // Only a native file comes back whole from being read and written.
      refuseToOverwrite(
        "The output",
        output,
        isNative && !flags.unfold && writer === writerFor(".json") ? [] : paths,
      );
      const valued = withValues(model, flags.set);
      const drawn = needsLayout ? await withLayout(valued) : valued;
      const unfolded = flags.unfold ? unfoldedModel(drawn) : undefined;
      const { text, problems, companion } = writer.write(unfolded?.model ?? drawn);
      warn([...(unfolded?.problems ?? []), ...problems]);
      if (companion) {
        const beside =
          output.slice(0, -writer.extension.length) +
          (output.endsWith(writer.extension)
            ? companion.extension
            : companion.extension.toUpperCase());
        refuseToOverwrite("The output", beside, paths);
        await writeWhole(beside, companion.text);
      }
      await writeWhole(output, text);
    },
  );
