import { NONE } from "../../model/flat/types.ts";
import type { Core } from "../core.ts";
import { Event, EventKind } from "../events.ts";
import { drawDemand, type Scheduler } from "./scheduler.ts";

/**
 * With n jobs and c servers, each job advances at min(1, c/n). All advance alike, so the queue keeps
 * one running total of the service each has had (its line's origin), and a job is done when that
 * reaches the job's key. An event therefore costs log n, not n.
 */
export class ProcessorSharing implements Scheduler {
  readonly state: readonly (Int32Array | Float64Array)[];
  /** By queue: when its total was last brought up to date, and the event for its first job. */
  private readonly since: Float64Array;
  private readonly timer: Int32Array;
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
    this.since = new Float64Array(core.tables.queues.length);
    this.timer = new Int32Array(core.tables.queues.length).fill(NONE);
    this.state = [this.since, this.timer];
  }

  arrive(queue: number, job: number): void {
    const { core } = this;
    const { lines } = core;
    const { time } = core.clock;
    const jobs = lines.length(queue);
    const served =
      jobs === 0
        ? 0
        : lines.origin[queue] + (time - this.since[queue]) / this.slowdown(queue, jobs);
    lines.origin[queue] = served;
    this.since[queue] = time;
    lines.join(queue, served + drawDemand(core, queue, job), job);
  }

  expire(queue: number, timer: number): number {
    const { lines, clock, events, random, tables } = this.core;
    lines.origin[queue] = lines.firstKey(queue);
    this.since[queue] = clock.time;
    events.records[timer + Event.ticket] = random.ticket(tables.queues[queue].stream);
    return lines.shift(queue);
  }

  dispatch(queue: number): void {
    const { lines, events, random, tables } = this.core;
    const jobs = lines.length(queue);
    if (jobs === 0) return;
    if (this.timer[queue] === NONE) {
      const ticket = random.ticket(tables.queues[queue].stream);
      this.timer[queue] = events.create(EventKind.share, queue, ticket);
    }
    const left = Math.max(0, lines.firstKey(queue) - lines.origin[queue]);
    events.reschedule(this.timer[queue], this.since[queue] + left * this.slowdown(queue, jobs));
  }

  private slowdown(queue: number, jobs: number): number {
    const { servers } = this.core.tables.queues[queue];
    return jobs > servers ? jobs / servers : 1;
  }
}
