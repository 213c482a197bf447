// A browser sends no event when it kills a worker. But it does release the worker's locks, so each
// holds one for life, and whoever started it waits for that lock.

const ALIVE = "alive";

export function holdLivenessLock(): void {
  navigator.locks?.request(self.name, () => {
    postMessage(ALIVE);
    return new Promise(() => {});
  });
}

/** Resolves with the cause. `name` is the one that the worker was started with. */
export function whenWorkerDies(worker: Worker, name: string): Promise<string> {
  return new Promise((resolve) => {
    worker.addEventListener("error", ({ message }) => resolve(message || "It could not start."));
    worker.addEventListener("message", ({ data }) => {
      if (data !== ALIVE) return;
      navigator.locks.request(name, () =>
        resolve("The browser ended it, perhaps for lack of memory."),
      );
    });
  });
}
