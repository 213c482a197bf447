import type { Remote } from "comlink";
import { useEffect, useState } from "react";
import { messageOf } from "../../../model/problem.ts";
import { WorkerClient } from "./WorkerClient.ts";

export type WorkerRequest<Api, T> = (api: Remote<Api>) => Promise<T>;

export interface WorkerResponse<T> {
  readonly value?: T;
  readonly failure?: string;
}

/**
 * Sends a request to a new worker, which stops when the request changes. The old response stays until the
 * next has come, and `isCurrent` tells which it is.
 */
export function useWorkerRequest<Api, T>(
  start: () => Worker,
  request: WorkerRequest<Api, T> | undefined,
): WorkerResponse<T> & { readonly isCurrent: boolean } {
  const [answer, setAnswer] = useState<WorkerResponse<T> & { request?: WorkerRequest<Api, T> }>({});
  useEffect(() => {
    if (!request) return setAnswer({});
    const client = new WorkerClient<Api>(start());
    let isWanted = true;
    client.call(request).then(
      (value) => setAnswer({ request, value }),
      (error) => isWanted && setAnswer({ request, failure: messageOf(error) }),
    );
    return () => {
      isWanted = false;
      client.stop();
    };
  }, [start, request]);
  return { ...answer, isCurrent: answer.request === request };
}
