import { afterAll } from "vitest";
import { nodeHost } from "../cli/host.ts";
import type { Host } from "../experiment/workers/host.ts";
import { reusingThreads } from "./reuse-threads.ts";

export const threads: Host = nodeHost(new URL("../../dist/node/worker.js", import.meta.url));

/** Real threads that are kept between runs, for test files with many short ones. */
export function reusedThreads(): Host {
  const host = reusingThreads(threads);
  afterAll(host.close);
  return host;
}
