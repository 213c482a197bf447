import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Imported, ReadOptions } from "../formats/format.ts";
import { readModel } from "../formats/read.ts";

/** One small model in each format that is read. */
export const FIXTURES = [
  "version-1.petri.json",
  "cafe.PNPRO",
  "cafe.net",
  "cafe.qpe",
  "cafe.pnml",
  "cafe-pipe.xml",
];

export function fixturePath(name: string): string {
  return fileURLToPath(new URL(`../formats/fixtures/${name}`, import.meta.url));
}

export function fixtureText(name: string): string {
  return readFileSync(fixturePath(name), "utf8");
}

/** Reads a fixture, or other contents in its place. */
export function readFixture(
  fileName: string,
  contents: string | Uint8Array = fixtureText(fileName),
  options: ReadOptions = {},
): Imported {
  const companion = (name: string): Uint8Array | undefined =>
    existsSync(fixturePath(name)) ? readFileSync(fixturePath(name)) : undefined;
  return readModel(Buffer.from(contents), { fileName, companion, ...options });
}
