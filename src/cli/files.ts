import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { appendFile, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { checkSize, decode } from "../formats/decode.ts";
import type { Imported } from "../formats/format.ts";
import { PageRefused } from "../formats/pages.ts";
import { readModel } from "../formats/read.ts";
import { listNames } from "../model/flat/checks.ts";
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

async function readBytes(path: string): Promise<Uint8Array> {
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

/** Models from Windows name their files without regard to case. */
function inAnyCase(path: string): string {
  const [folder, name] = [dirname(path), basename(path).toLowerCase()];
  if (existsSync(path) || !existsSync(`${folder}/`)) return path;
  return join(folder, readdirSync(folder).find((each) => each.toLowerCase() === name) ?? name);
}

/**
 * A model may name only files in its own folder or below, as it may come from anyone. For any other,
 * a file of that name in its folder stands in, but never for two.
 */
function filesBeside(model: string, remarks: Problem[]): (name: string) => Uint8Array | undefined {
  const namesByPath = new Map<string, string>();
  const find = (steps: readonly string[]): string | undefined => {
    const path = steps.includes("..") ? undefined : inAnyCase(join(dirname(model), ...steps));
    return path && statSync(path, { throwIfNoEntry: false })?.isFile() ? path : undefined;
  };
  return (name) => {
    const steps = name.split(/[\\/]/);
    const exact = find(steps);
    const path = exact ?? find(steps.slice(-1));
    if (path === undefined) return undefined;
    const meant = exact ?? steps.join("/").toLowerCase();
    if ((namesByPath.get(path) ?? meant) !== meant)
      throw new ModelError(`Both ${namesByPath.get(path)} and ${name} would be read from ${path}.`);
    if (!exact && !namesByPath.has(path))
      remarks.push({ severity: "warning", message: `${name} is read from ${path}.` });
    namesByPath.set(path, meant);
    return readFileSync(path);
  };
}

function otherPages([first, ...others]: readonly string[]): string {
  return `This is the net ${first}. With --page, choose ${listNames(others)}.`;
}

/** Reads a model, and the files beside it that it names. */
export async function importFile(path: string, page: string | undefined): Promise<Imported> {
  const { size } = await stat(path).catch((error) => Promise.reject(refusal("read", path, error)));
  checkSize(size);
  const bytes = await readBytes(path);
  try {
    const remarks: Problem[] = [];
    const companion = filesBeside(path, remarks);
    const imported = readModel(bytes, { page, fileName: basename(path), companion });
    return { ...imported, problems: [...remarks, ...imported.problems] };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const hint =
      error instanceof PageRefused && page === undefined ? ` ${otherPages(error.pages)}` : "";
    throw new ModelError(
      error.problems.map((p) => ({ ...p, message: `${path}: ${p.message}${hint}` })),
    );
  }
}

/** Prints what the reader had to drop or approximate. */
export async function loadFile(path: string, page: string | undefined): Promise<Imported> {
  const imported = await importFile(path, page);
  const { problems, pages = [] } = imported;
  warn(problems);
  if (page === undefined && pages.length > 1) warn([{ message: otherPages(pages) }]);
  return imported;
}

export async function loadModel(path: string, page: string | undefined): Promise<Model> {
  return (await loadFile(path, page)).model;
}
