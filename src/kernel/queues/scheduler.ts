import { JobClass } from "../../compile/tables.ts";
import type { Core } from "../core.ts";
import { Event } from "../events.ts";

/** How the queues of one discipline serve their jobs. A job is an event record. */
export interface Scheduler {
  arrive(queue: number, job: number): void;
  /** An event of this queue is due. Returns the job that it completes, or NONE. */
  expire(queue: number, event: number): number;
  /** Hands out the servers, once all that arrives and leaves at this point has done so. */
  dispatch(queue: number): void;
  /** The state that is not in the core. */
  readonly state: readonly (Int32Array | Float64Array)[];
}

export function drawDemand(core: Core, queue: number, job: number): number {
  const { tables, events, delays, random } = core;
  const law = tables.jobClasses[events.records[job + Event.source] + JobClass.law];
  return delays[law].draw(random.of(tables.queues[queue].stream));
}
