import { afterAll } from "vitest";
import { nodeHost } from "../cli/host.ts";
import type { Host, WorkerHandle } from "../experiment/host.ts";

export const threads: Host = nodeHost(new URL("../../dist/node/worker.js", import.meta.url));

/** Real threads that are kept between runs, for test files with many short ones. */
export function reusedThreads(): Host {
  const idle: WorkerHandle[] = [];
  afterAll(() => {
    for (const handle of idle) handle.terminate();
  });
  return {
    cores: threads.cores,
    startWorker() {
      const handle = idle.pop() ?? threads.startWorker();
      const listeners: EventListenerOrEventListenerObject[] = [];
      const { endpoint } = handle;
      return {
        died: handle.died,
        endpoint: {
          ...endpoint,
          addEventListener(type, listener) {
            listeners.push(listener);
            endpoint.addEventListener(type, listener);
          },
        },
        terminate() {
          for (const listener of listeners) endpoint.removeEventListener("message", listener);
          idle.push(handle);
        },
      };
    },
  };
}
