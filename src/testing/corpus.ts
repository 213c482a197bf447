import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The folder of other people's models. Tests that need it are skipped without it. */
export const CORPUS = process.env.PETRILOOM_CORPUS;

export function corpusPath(file: string): string {
  return join(CORPUS ?? "", file);
}

/** The right answers for the files of one folder. */
export function references(folder: string): unknown[] {
  return JSON.parse(readFileSync(corpusPath(`${folder}/reference.json`), "utf8"));
}
