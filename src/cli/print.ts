// Standard output that is written whole, or else is an error.

import { fstatSync, writeSync } from "node:fs";
import { refusal } from "./files.ts";

const STDOUT = 1;

function printToStream(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    process.stdout.write(text, (error) => (error ? reject(error) : resolve())),
  );
}

/** Node's own stream for a file takes a short write for a whole one. */
function printToFile(text: string | Uint8Array): void {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  for (let at = 0; at < bytes.length; ) at += writeSync(STDOUT, bytes, at);
}

let isHeard = true;

/** Waits until the text has been taken, and says whether anyone still listens: a reader such as `head` may stop. */
export async function print(text: string | Uint8Array): Promise<boolean> {
  try {
    const kind = fstatSync(STDOUT);
    if (process.stdout.isTTY || kind.isFIFO() || kind.isSocket()) {
      if (isHeard) await printToStream(text);
    } else printToFile(text);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE")
      throw refusal("write", "the output", error);
    isHeard = false;
  }
  return isHeard;
}

export async function printLine(text: string): Promise<void> {
  await print(`${text}\n`);
}
