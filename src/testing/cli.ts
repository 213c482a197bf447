import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Results } from "../experiment/results/results.ts";

export const COMMAND = fileURLToPath(new URL("../../dist/node/petriloom.js", import.meta.url));

export interface Exit {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the built command. */
export function petriloom(...args: (string | number)[]): Promise<Exit> {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [COMMAND, ...args.map(String)],
      { maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ code: Number(error?.code ?? 0), stdout, stderr }),
    );
  });
}

export async function runJson(...args: (string | number)[]): Promise<Results> {
  const { code, stdout, stderr } = await petriloom("run", ...args, "--json");
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
