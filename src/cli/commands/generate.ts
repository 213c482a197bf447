import { Argument, Command } from "commander";
import { GENERATORS } from "../../examples/index.ts";
import { writeNative } from "../../formats/native/write.ts";
import { wholeOption } from "../options.ts";
import { writeWhole } from "../write-file.ts";

export const generateCommand = new Command("generate")
  .description("write one of the scalable models as a .petri.json file")
  .addArgument(new Argument("<model>").choices([...GENERATORS.keys()]))
  .requiredOption(
    "--size <N>",
    "LPs; for lanes, lanes; for cycle, transitions",
    wholeOption(1, 2 ** 31),
  )
  .option("--length <N>", "queueing places per lane", wholeOption(1, 2 ** 31))
  .requiredOption("-o, --output <FILE>", "the file to write")
  .action(async (name: string, flags: { size: number; length?: number; output: string }) => {
    const generate = GENERATORS.get(name);
    if (generate) await writeWhole(flags.output, writeNative(generate(flags)));
  });
