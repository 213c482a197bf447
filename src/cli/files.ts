import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { checkSize, decode } from "../formats/decode.ts";
import type { Imported, ReadOptions } from "../formats/format.ts";
import { PageRefused } from "../formats/pages.ts";
import { readModel } from "../formats/read.ts";
import { listNames } from "../model/flat/list-names.ts";
import { ModelError, messageOf, type Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { printable } from "./report.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file has reached the limit on its size",
  ELOOP: "its links form a loop",
};

export function refusal(verb: string, path: string, error: unknown): ModelError {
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
function filesBeside(
  model: string,
  remarks: Problem[],
  paths: string[],
): (name: string) => Uint8Array | undefined {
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
    paths.push(path);
    return readFileSync(path);
  };
}

function otherPages(pages: readonly string[], shown = pages[0]): string {
  return `This is the net ${shown}. With --page, choose ${listNames(pages.filter((page) => page !== shown))}.`;
}

type Choices = Pick<ReadOptions, "page" | "timing">;

export interface ImportedFile extends Imported {
  /** The model's own path, and those of the files that it has named. */
  readonly paths: readonly string[];
}

/** Reads a model, and the files beside it that it names. */
export async function importFile(path: string, choices: Choices): Promise<ImportedFile> {
  const { size } = await stat(path).catch((error) => Promise.reject(refusal("read", path, error)));
  checkSize(size);
  const bytes = await readBytes(path);
  try {
    const remarks: Problem[] = [];
    const paths = [path];
    const companion = filesBeside(path, remarks, paths);
    const imported = readModel(bytes, {
      page: choices.page,
      timing: choices.timing,
      fileName: basename(path),
      companion,
    });
    return { ...imported, paths, problems: [...remarks, ...imported.problems] };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const hint =
      error instanceof PageRefused && choices.page === undefined
        ? ` ${otherPages(error.pages, error.page)}`
        : "";
    throw new ModelError(
      error.problems.map((p) => ({ ...p, message: `${path}: ${p.message}${hint}` })),
    );
  }
}

/** Prints what the reader had to drop or approximate. */
export async function loadFile(path: string, choices: Choices): Promise<ImportedFile> {
  const imported = await importFile(path, choices);
  const { problems, pages = [] } = imported;
  warn(problems);
  if (choices.page === undefined && pages.length > 1)
    warn([{ message: otherPages(pages, imported.page) }]);
  return imported;
}

export async function loadModel(path: string, choices: Choices): Promise<Model> {
  return (await loadFile(path, choices)).model;
}
