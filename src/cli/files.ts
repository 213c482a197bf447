import { readFile, writeFile } from "node:fs/promises";
import { readModel } from "../formats/read.ts";
import { ModelError, messageOf, type Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

function refusal(verb: string, path: string, error: unknown): ModelError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new ModelError(`Cannot ${verb} ${path}: ${cause}.`);
}

export function warn(problems: readonly Pick<Problem, "message">[]): void {
  for (const { message } of problems) console.error(`warning: ${message}`);
}

export async function readBytes(path: string): Promise<Uint8Array> {
  return readFile(path).catch((error) => Promise.reject(refusal("read", path, error)));
}

export async function writeText(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error) => Promise.reject(refusal("write", path, error)));
}

/** Prints what the reader had to drop or approximate. */
export async function loadModel(path: string, page: string | undefined): Promise<Model> {
  const bytes = await readBytes(path);
  try {
    const { model, problems } = readModel(bytes, { page });
    warn(problems);
    return model;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(error.problems.map((p) => ({ ...p, message: `${path}: ${p.message}` })));
  }
}
