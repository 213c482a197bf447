import type { EventKind } from "./codes.ts";
import type { Kernel } from "./kernel.ts";

/** An event in a list, or a job that waits in a queue. */
export interface Pending {
  readonly kind: EventKind;
  /** By kind: an output batch, a mode, a job class or a queue. */
  readonly source: number;
  readonly since: number;
  /** Of a waiting job: its key, of which only the order counts. */
  readonly time: number;
}

function listed({ stateBuffer }: Kernel, write: () => void): Pending[] {
  stateBuffer.at = 0;
  write();
  const found: Pending[] = [];
  for (let at = 0; at < stateBuffer.at; at += 4) {
    const { numbers } = stateBuffer;
    found.push({
      kind: numbers[at],
      source: numbers[at + 1],
      since: numbers[at + 2],
      time: numbers[at + 3],
    });
  }
  return found.sort((a, b) => a.time - b.time);
}

/** Earliest first. */
export function pendingEvents(kernel: Kernel): Pending[] {
  const { core } = kernel;
  return listed(kernel, () => {
    for (let block = 0; block < core.blockCount(); block++) core.listEvents(core.blockAt(block));
  });
}

/** The jobs that wait in a queue or, under processor sharing, are in it; next first. */
export function waitingJobs(kernel: Kernel, queue: number, most = 2 ** 30): Pending[] {
  return listed(kernel, () => kernel.core.listWaitingJobs(kernel.at.queues[queue], most));
}
