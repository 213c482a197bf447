import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import type { Host } from "../experiment/workers/host.ts";
import { watchFreeCores } from "./free-cores.ts";

/** Runs workers as threads of this process. `script` is the built worker.ts. */
export function nodeHost(script = new URL("./worker.js", import.meta.url)): Host {
  return {
    cores: availableParallelism(),
    freeCores: watchFreeCores(),
    startWorker() {
      const worker = new Worker(script);
      return {
        endpoint: nodeEndpoint(worker),
        died: new Promise((resolve) => {
          worker.once("error", (error) => resolve(error.message));
          worker.once("exit", (code) => resolve(`It exited with code ${code}.`));
        }),
        terminate: () => void worker.terminate(),
      };
    },
  };
}
