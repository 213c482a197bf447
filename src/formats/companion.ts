import { ModelError } from "../model/problem.ts";
import { checkSize, decode } from "./decode.ts";
import type { ReadOptions } from "./format.ts";

/** Reading can be tried again once `ReadOptions.companion` gives this file. */
export class MissingFile extends ModelError {
  constructor(readonly file: string) {
    super(`The model needs the file ${file}, which must be in the same folder.`);
  }
}

/** Reads a file that the model names. An error in it says which file is meant. */
export function readCompanion<T>(
  name: string,
  { companion }: ReadOptions,
  read: (text: string) => T,
  megabytes?: number,
): T {
  const bytes = companion?.(name);
  if (!bytes) throw new MissingFile(name);
  try {
    checkSize(bytes.length, megabytes);
    return read(decode(bytes));
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(`In ${name}: ${error.message}`);
  }
}
