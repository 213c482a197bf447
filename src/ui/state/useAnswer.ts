import type { Remote } from "comlink";
import { useEffect, useState } from "react";
import { messageOf } from "../../model/problem.ts";
import { WorkerLink } from "./worker.ts";

export type Request<Api, T> = (api: Remote<Api>) => Promise<T>;

export interface Answer<T> {
  readonly value?: T;
  readonly failure?: string;
}

/**
 * Asks a worker of its own, which stops when the request changes. The answer before stands until the
 * next has come, and `isCurrent` tells which it is.
 */
export function useAnswer<Api, T>(
  start: () => Worker,
  request: Request<Api, T> | undefined,
): Answer<T> & { readonly isCurrent: boolean } {
  const [answer, setAnswer] = useState<Answer<T> & { request?: Request<Api, T> }>({});
  useEffect(() => {
    if (!request) return setAnswer({});
    const link = new WorkerLink<Api>(start());
    let isWanted = true;
    link.call(request).then(
      (value) => setAnswer({ request, value }),
      (error) => isWanted && setAnswer({ request, failure: messageOf(error) }),
    );
    return () => {
      isWanted = false;
      link.stop();
    };
  }, [start, request]);
  return { ...answer, isCurrent: answer.request === request };
}
