import { readFileSync, statSync } from "node:fs";
import { appendFile, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { decode } from "../formats/decode.ts";
import { readModel } from "../formats/read.ts";
import { ModelError, messageOf, type Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { printable } from "./report.ts";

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
  for (const { message } of problems) console.error(`warning: ${printable(message)}`);
}

export async function readBytes(path: string): Promise<Uint8Array> {
  return readFile(path).catch((error) => Promise.reject(refusal("read", path, error)));
}

export async function readText(path: string): Promise<string> {
  return decode(await readBytes(path));
}

/** Whoever reads the file, even after a crash, finds the old text or the new, never a part of either. */
export async function writeText(path: string, text: string): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    // Renaming over a device or a pipe would replace it.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      return await writeFile(path, text);
    await writeFile(partial, text, { flush: true });
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw refusal("write", path, error);
  }
}

export async function appendText(path: string, text: string): Promise<void> {
  await appendFile(path, text).catch((error) => Promise.reject(refusal("write", path, error)));
}

/** A model may name only files in its own folder or below, as it may come from anyone. */
function fileBeside(model: string, name: string): Uint8Array | undefined {
  const steps = name.split(/[\\/]/);
  const path = [steps, steps.slice(-1)]
    .filter((each) => !each.includes(".."))
    .map((each) => join(dirname(model), ...each))
    .find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
  return path === undefined ? undefined : readFileSync(path);
}

/** Prints what the reader had to drop or approximate. */
export async function loadModel(path: string, page: string | undefined): Promise<Model> {
  const bytes = await readBytes(path);
  try {
    const { model, problems } = readModel(bytes, {
      page,
      fileName: basename(path),
      companion: (name) => fileBeside(path, name),
    });
    warn(problems);
    return model;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(error.problems.map((p) => ({ ...p, message: `${path}: ${p.message}` })));
  }
}
