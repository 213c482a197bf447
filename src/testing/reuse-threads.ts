import type { Host, WorkerHandle } from "../experiment/workers/host.ts";

/** Keeps a host's threads between runs, for many short ones. `close` ends them. */
export function reusingThreads(host: Host): Host & { close(): void } {
  const idle: WorkerHandle[] = [];
  return {
    cores: host.cores,
    close() {
      for (const handle of idle.splice(0)) handle.terminate();
    },
    startWorker() {
      const handle = idle.pop() ?? host.startWorker();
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
