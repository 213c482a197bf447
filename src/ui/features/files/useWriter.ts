import {
  useWorkerRequest,
  type WorkerRequest,
  type WorkerResponse,
} from "../../shared/workers/useWorkerRequest.ts";
import type { WriterApi } from "./writer.worker.ts";

function start(): Worker {
  return new Worker(new URL("./writer.worker.ts", import.meta.url), { type: "module" });
}

/** Empty until the writer has answered this request. */
export function useWriter<T>(request: WorkerRequest<WriterApi, T>): WorkerResponse<T> {
  const answer = useWorkerRequest(start, request);
  return answer.isCurrent ? answer : {};
}
