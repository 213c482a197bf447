import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { RegionsApi } from "./regions.worker.ts";

let client: WorkerClient<RegionsApi> | undefined;

/** Regions need the flat net, which takes long to make for a large model. */
export function regionsWorker(): WorkerClient<RegionsApi> {
  client ??= newRegionsWorker();
  return client;
}

export function startRegionsWorker(): Worker {
  return new Worker(new URL("./regions.worker.ts", import.meta.url), { type: "module" });
}

export function newRegionsWorker(): WorkerClient<RegionsApi> {
  return new WorkerClient(startRegionsWorker());
}
