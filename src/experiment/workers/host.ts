import type { Endpoint } from "comlink";

/** A thread that exposes a `Simulator`. */
export interface WorkerHandle {
  readonly endpoint: Endpoint;
  /** Resolves with the cause if the thread ends without being told to. */
  readonly died: Promise<string>;
  terminate(): void;
}

/** What a run needs from the browser or from Node. */
export interface Host {
  readonly cores: number;
  startWorker(): WorkerHandle;
  /** How many cores other programs have lately left free, where that can be known. */
  readonly freeCores?: () => number;
  /** Called when much memory has just been let go of, and as much is about to be asked for. */
  readonly collectGarbage?: () => void;
}
