import { ModelError } from "../model/problem.ts";
import { decode } from "./decode.ts";
import type { ReadOptions } from "./format.ts";
import { NUMBER } from "./xml.ts";

/** Reading can be tried again once `ReadOptions.companion` gives this file. */
export class MissingFile extends ModelError {
  constructor(readonly file: string) {
    super(`The model needs the file ${file}, which must be in the same folder.`);
  }
}

/** Numbers separated by semicolons or line breaks. */
export function readNumbers(name: string, { companion }: ReadOptions): number[] {
  const bytes = companion?.(name);
  if (!bytes) throw new MissingFile(name);
  const numbers = decode(bytes)
    .split(/\r\n?|\n/)
    .flatMap((line, at) =>
      line
        .split(";")
        .map((text) => text.trim())
        .filter(Boolean)
        .map((text) => {
          if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
          throw new ModelError(
            `Line ${at + 1} of ${name}: "${text.slice(0, 20)}" is not a number. Write decimals with a point, and part numbers with semicolons.`,
          );
        }),
    );
  if (numbers.length === 0) throw new ModelError(`The file ${name} holds no numbers.`);
  return numbers;
}
