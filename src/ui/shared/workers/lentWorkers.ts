// Firefox now and then hangs for good in a worker that starts other workers. So there the page starts the
// simulation workers, and lends them to the worker that directs a run. Elsewhere that starts them itself,
// and need not wait for a page that is busy.

import type { Host } from "../../../experiment/workers/host.ts";
import { browserHost } from "./host.ts";

/** `calls` leads to the simulator. Over `control` the borrower ends it, and the page tells of its death. */
interface Request {
  readonly calls: MessagePort;
  readonly control: MessagePort;
}

const borrowingHost: Host = {
  cores: browserHost.cores,
  startWorker() {
    const [calls, control] = [new MessageChannel(), new MessageChannel()];
    const request: Request = { calls: calls.port2, control: control.port2 };
    postMessage(request, { transfer: [request.calls, request.control] });
    return {
      endpoint: calls.port1,
      died: new Promise((resolve) => {
        control.port1.onmessage = ({ data }) => resolve(data);
      }),
      terminate: () => control.port1.postMessage("terminate"),
    };
  },
};

/** For a worker whose page has called `lendWorkers` on it. */
export const hostInWorker = navigator.userAgent.includes("Firefox/") ? borrowingHost : browserHost;

/** Returns a function that ends all that it has lent. */
export function lendWorkers(borrower: Worker): () => void {
  const ends: (() => void)[] = [];
  borrower.addEventListener("message", ({ data }: MessageEvent<Partial<Request>>) => {
    const { calls, control } = data;
    if (!calls || !control) return;
    const { endpoint, died, terminate } = browserHost.startWorker();
    endpoint.postMessage(calls, [calls]);
    void died.then((cause) => control.postMessage(cause));
    control.onmessage = terminate;
    ends.push(terminate);
  });
  return () => {
    for (const end of ends) end();
  };
}
