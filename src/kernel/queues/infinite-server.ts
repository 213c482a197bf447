import type { Core } from "../core.ts";
import { drawDemand, type Scheduler } from "./scheduler.ts";

/** Every job is served from the moment it arrives. */
export class InfiniteServer implements Scheduler {
  readonly state = [];
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  arrive(queue: number, job: number): void {
    const { core } = this;
    core.events.schedule(job, core.clock.time + drawDemand(core, queue, job));
  }

  expire(_queue: number, job: number): number {
    return job;
  }

  dispatch(): void {
    // Nobody waits.
  }
}
