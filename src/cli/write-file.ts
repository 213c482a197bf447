// Writes files so that nothing is lost: whole or not at all, and never over an input.

import { fstatSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../experiment/settings/settings.ts";
import { refusal } from "./files.ts";
import { print } from "./print.ts";

const MOST_LINKS = 40;
/** On Windows a virus scanner or an indexer holds a new file for a moment. */
const HELD = new Set(["EPERM", "EACCES", "EBUSY"]);
const RETRY_MILLISECONDS = [20, 50, 100, 200, 400, 800, 1600];

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Where a path leads through symbolic links, whether or not a file is there yet. */
function targetOf(path: string): string {
  let target = resolve(path);
  for (let links = 0; links < MOST_LINKS; links++) {
    try {
      target = join(realpathSync(dirname(target)), basename(target));
      target = resolve(dirname(target), readlinkSync(target));
    } catch {
      return target;
    }
  }
  throw refusal("write", path, { code: "ELOOP" });
}

function isSameNode(a: Stats | undefined, b: Stats | undefined): boolean {
  return a !== undefined && a.ino !== 0 && a.ino === b?.ino && a.dev === b.dev;
}

/** By any path or link. Devices and pipes hold nothing to lose. */
export function isSameFile(a: string, b: string): boolean {
  const found = statOf(a);
  return found?.isFile() !== false && (isSameNode(found, statOf(b)) || targetOf(a) === targetOf(b));
}

/** `what` names the output, as "--dump" does. */
export function refuseToOverwrite(
  what: string,
  output: string | undefined,
  others: readonly (string | undefined)[],
): void {
  const other = others.find(
    (each) => output !== undefined && each !== undefined && isSameFile(output, each),
  );
  if (other !== undefined)
    throw new UsageError(
      `${what} ${output} would overwrite ${other}, which this command needs. Name another file.`,
    );
}

export async function retryWhileHeld(
  work: () => Promise<void>,
  isWindows = process.platform === "win32",
): Promise<void> {
  for (const milliseconds of isWindows ? RETRY_MILLISECONDS : []) {
    try {
      return await work();
    } catch (error) {
      if (!HELD.has((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await sleep(milliseconds);
    }
  }
  return work();
}

type Part = string | Uint8Array;

async function writeParts(
  path: string,
  parts: readonly Part[],
  like?: Stats | "device",
): Promise<void> {
  const file = await open(path, "w", typeof like === "object" ? like.mode : undefined);
  try {
    if (typeof like === "object") {
      // Only root may give a file away, and some file systems have no modes.
      await file.chown(like.uid, like.gid).catch(() => undefined);
      await file.chmod(like.mode).catch(() => undefined);
    }
    for (const part of parts) await file.writeFile(part);
    if (like !== "device") await file.sync();
  } finally {
    await file.close();
  }
}

/** Whoever reads the file, even after a crash, finds the old content or the new, never a part of either. */
export async function writeWhole(path: string, ...parts: readonly Part[]): Promise<void> {
  const found = statOf(path);
  if (isSameNode(found, fstatSync(process.stdout.fd))) {
    for (const part of parts) await print(part);
    return;
  }
  const target = targetOf(path);
  const partial = `${target}.${process.pid}.partial`;
  try {
    // Renaming over a device or a pipe would replace it.
    if (found?.isFile() === false) return await writeParts(path, parts, "device");
    await writeParts(partial, parts, found);
    await retryWhileHeld(() => rename(partial, target));
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw refusal("write", path, error);
  }
}

/** Renames a file to the first free one of NAME.old, NAME.old2 and so on, and returns that. */
export async function moveAside(path: string): Promise<string> {
  const target = targetOf(path);
  let aside = `${target}.old`;
  for (let number = 2; statOf(aside); number++) aside = `${target}.old${number}`;
  await retryWhileHeld(() => rename(target, aside)).catch((error) =>
    Promise.reject(refusal("move", path, error)),
  );
  return aside;
}
