// Measures the time and memory that reading a file takes, in each format.

import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { median, printRow, repeat, spread } from "./measure.ts";
import { RINGS } from "./rings.ts";

const MEGABYTES = [5, 50];
const TIMES = 3;
const READER = fileURLToPath(new URL("./read-once.js", import.meta.url));

/** Each reading has a process to itself, so that its peak memory is its own. */
async function readOnce(path: string): Promise<{ seconds: number; megabytes: number }> {
  return JSON.parse((await promisify(execFile)(process.execPath, [READER, path])).stdout);
}

/** Numbers grow longer with the ring, so its size is found in two steps. */
function ringOf(write: (stages: number) => string, megabytes: number): string {
  const fitted = (stages: number): number =>
    Math.round((stages * megabytes * 2 ** 20) / write(stages).length);
  return write(fitted(fitted(1000)));
}

export async function benchReading(): Promise<void> {
  console.log(`\nReading a ring from a file, per MB of the file (medians of ${TIMES})`);
  const folder = await mkdtemp(join(tmpdir(), "petriloom-"));
  try {
    for (const [extension, write] of RINGS) {
      const medians: number[][] = [];
      for (const size of MEGABYTES) {
        const path = join(folder, `ring${extension}`);
        await writeFile(path, ringOf(write, size));
        const readings = await repeat(() => readOnce(path), TIMES);
        const times = readings.map(({ seconds }) => (1000 * seconds) / size);
        const memory = readings.map(({ megabytes }) => megabytes / size);
        medians.push([median(times), median(memory)]);
        printRow(`${extension}, ${size} MB`, spread(times, " ms", 0), spread(memory, " MB", 1));
      }
      const ratios = medians[medians.length - 1].map((large, at) => large / medians[0][at]);
      printRow("  Large to small", ...ratios.map((ratio) => `${ratio.toFixed(2)}x`));
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}
