// Tells an experiment how to start simulation workers in a browser.

import type { Host } from "../../../experiment/workers/host.ts";
import { whenWorkerDies } from "./liveness.ts";

export const browserHost: Host = {
  cores: navigator.hardwareConcurrency || 1,
  startWorker() {
    const name = `simulator ${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    const worker = new Worker(new URL("./simulator.worker.ts", import.meta.url), {
      type: "module",
      name,
    });
    return {
      endpoint: worker,
      died: whenWorkerDies(worker, name),
      terminate: () => worker.terminate(),
    };
  },
};
