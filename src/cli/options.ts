import { type Command, InvalidArgumentError, Option } from "commander";
import { NUMBER } from "../expression/number.ts";
import { type ReadOptions, TIMING_TOOLS } from "../formats/format.ts";
import type { Sweep } from "../model/types.ts";

/** A parser for an option's value. `rule` follows "It must be". */
export function numberOption(
  rule: string,
  holds: (value: number) => boolean,
): (text: string) => number {
  return (text) => {
    const value = NUMBER.test(text.trim()) ? Number(text) : Number.NaN;
    if (Number.isFinite(value) && holds(value)) return value;
    const hint = /\d,\d/.test(text) ? " Write decimals with a point." : "";
    throw new InvalidArgumentError(`It must be ${rule}.${hint}`);
  };
}

export function wholeOption(from: number, to: number): (text: string) => number {
  return numberOption(
    `a whole number from ${from} to ${to}`,
    (value) => Number.isInteger(value) && value >= from && value <= to,
  );
}

export interface ModelOptions extends Pick<ReadOptions, "page" | "timing"> {
  readonly set?: ReadonlyMap<string, number>;
}

function addSetting(text: string, earlier: ModelOptions["set"]): Map<string, number> {
  const split = text.lastIndexOf("=");
  if (split < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  const value = numberOption(
    "NAME=VALUE, with a number as the value",
    () => true,
  )(text.slice(split + 1));
  return new Map(earlier).set(text.slice(0, split).trim(), value);
}

/** The argument and options of every command that reads a model. */
export function addModelOptions(command: Command): Command {
  return command
    .argument("<file>", "a .petri.json, PNML, PIPE, GreatSPN or QPME file")
    .option("--set <NAME=VALUE>", "give a parameter another value (repeatable)", addSetting)
    .option("--page <NAME>", "the net to read from a file that holds several")
    .addOption(
      new Option("--timing <TOOL>", "whose stochastic PNML it is (default: guessed)").choices(
        Object.keys(TIMING_TOOLS),
      ),
    );
}

export function addSweep(text: string, earlier: readonly Sweep[] = []): Sweep[] {
  const found = /^(.+)=([^:]+):([^:]+):([^:]+)$/.exec(text);
  if (!found) throw new InvalidArgumentError("Write it as NAME=FROM:TO:STEP.");
  const [from, to, step] = found
    .slice(2)
    .map(numberOption("NAME=FROM:TO:STEP, with numbers", () => true));
  return [...earlier, { parameter: found[1].trim(), from, to, step }];
}
