import { type Remote, wrap } from "comlink";

/** A worker whose calls fail, and do not hang, when it dies or is stopped. */
export class WorkerClient<Api> {
  private readonly worker: Worker;
  private readonly api: Remote<Api>;
  private readonly waiting = new Set<(error: Error) => void>();
  private ended: Error | undefined;

  constructor(
    worker: Worker,
    private readonly onStop?: () => void,
  ) {
    this.worker = worker;
    this.api = wrap<Api>(worker);
    worker.addEventListener("error", (event) =>
      this.stop(event.message || "Its worker could not start."),
    );
  }

  call<T>(request: (api: Remote<Api>) => Promise<T>): Promise<T> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      request(this.api)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  stop(reason = "It was stopped."): void {
    this.ended = new Error(reason);
    this.worker.terminate();
    this.onStop?.();
    for (const reject of this.waiting) reject(this.ended);
  }
}
