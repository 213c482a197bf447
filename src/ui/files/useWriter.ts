import { type Answer, type Request, useAnswer } from "../state/useAnswer.ts";
import type { WriterApi } from "./writer.worker.ts";

function start(): Worker {
  return new Worker(new URL("./writer.worker.ts", import.meta.url), { type: "module" });
}

/** Empty until the writer has answered this request. */
export function useWriter<T>(request: Request<WriterApi, T>): Answer<T> {
  const answer = useAnswer(start, request);
  return answer.isCurrent ? answer : {};
}
