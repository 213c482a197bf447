import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import type { PointSolver, SweepRequest } from "../exact/sweep.ts";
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

/** Threads for the points of an exact sweep. Default: one per core. */
export function nodeSolvers(
  workers?: number,
  host = nodeHost(),
): Pick<SweepRequest, "workers" | "startSolver"> {
  return {
    workers: workers ?? host.cores,
    startSolver() {
      const { endpoint, died, terminate } = host.startWorker();
      const solver = wrap<Pick<PointSolver, "solve">>(endpoint);
      const failure = died.then((cause) => ({
        problems: [{ severity: "error", message: `The solver died. ${cause}` } as const],
      }));
      return {
        solve: (...args) => Promise.race([solver.solve(...args), failure]),
        stop: terminate,
      };
    },
  };
}
