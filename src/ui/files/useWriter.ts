import type { Remote } from "comlink";
import { useEffect, useState } from "react";
import { messageOf } from "../../model/problem.ts";
import { WorkerLink } from "../state/worker.ts";
import type { WriterApi } from "./writer.worker.ts";

type Request<T> = (writer: Remote<WriterApi>) => Promise<T>;

/** Asks a worker of its own, which stops when the request changes. Empty until it has answered. */
export function useWriter<T>(request: Request<T>): { value?: T; failure?: string } {
  const [answer, setAnswer] = useState<{ request: Request<T>; value?: T; failure?: string }>();
  useEffect(() => {
    const link = new WorkerLink<WriterApi>(
      new Worker(new URL("./writer.worker.ts", import.meta.url), { type: "module" }),
    );
    let isWanted = true;
    link.call(request).then(
      (value) => setAnswer({ request, value }),
      (error) => isWanted && setAnswer({ request, failure: messageOf(error) }),
    );
    return () => {
      isWanted = false;
      link.stop();
    };
  }, [request]);
  return answer?.request === request ? answer : {};
}
