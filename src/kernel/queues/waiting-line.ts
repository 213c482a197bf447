import { JobClass } from "../../compile/tables.ts";
import { NONE } from "../../model/flat/types.ts";
import { Chains } from "../chains.ts";
import type { Core } from "../core.ts";
import { Event, EventReal, realsOf } from "../events.ts";
import { drawDemand, type Scheduler } from "./scheduler.ts";

export interface LineRules {
  readonly order: "arrival" | "random" | "priority";
  /** A job of higher priority interrupts one in service, which later resumes where it stopped. */
  readonly preempts: boolean;
}

/** A priority key is rank * RANK + number of arrival, so that equals are served in order. */
const RANK = 2 ** 40;
const NOT_DRAWN = -1;
/** What rounding leaves of a demand that is a multiple of the quantum is not worth another turn. */
const SLICE_TOLERANCE = 1 + 1e-9;

/**
 * Servers that take jobs from one line. A job is served for at most the queue's quantum, which is
 * infinite except under round robin, and then joins the line again.
 */
export class WaitingLine implements Scheduler {
  readonly state: readonly Int32Array[];
  private readonly serving: Chains;
  private readonly core: Core;
  private readonly byPriority: boolean;
  private readonly atRandom: boolean;
  private readonly preempts: boolean;

  constructor(core: Core, { order, preempts }: LineRules) {
    this.core = core;
    this.byPriority = order === "priority";
    this.atRandom = order === "random";
    this.preempts = preempts;
    this.serving = new Chains(core.events, core.tables.queues.length);
    this.state = [this.serving.first, this.serving.length];
  }

  arrive(queue: number, job: number): void {
    this.core.events.reals[realsOf(job) + EventReal.remaining] = NOT_DRAWN;
    this.join(queue, job);
  }

  expire(queue: number, job: number): number {
    this.serving.remove(queue, job);
    if (this.core.events.reals[realsOf(job) + EventReal.remaining] === 0) return job;
    this.join(queue, job);
    return NONE;
  }

  dispatch(queue: number): void {
    const { core, serving } = this;
    const { lines, events } = core;
    const { servers, quantum } = core.tables.queues[queue];
    while (lines.length(queue) > 0) {
      if (serving.length[queue] >= servers && !(this.preempts && this.preempt(queue))) return;
      const job = this.atRandom ? lines.shiftAtRandom(queue) : lines.shift(queue);
      const at = realsOf(job) + EventReal.remaining;
      const work = events.reals[at] === NOT_DRAWN ? drawDemand(core, queue, job) : events.reals[at];
      const isLast = work <= quantum * SLICE_TOLERANCE;
      events.reals[at] = isLast ? 0 : work - quantum;
      serving.add(queue, job);
      events.schedule(job, core.clock.time + (isLast ? work : quantum));
    }
  }

  private join(queue: number, job: number): void {
    const { lines, events, tables, random } = this.core;
    let key = this.atRandom
      ? lines.keyAtRandom(queue, random.of(tables.queues[queue].stream))
      : lines.keyInOrder(queue);
    if (this.byPriority) {
      key += RANK * tables.jobClasses[events.records[job + Event.source] + JobClass.rank];
    }
    events.reals[realsOf(job) + EventReal.key] = key;
    lines.join(queue, key, job);
  }

  /** Frees the server of the job with the least claim to it, if the first in line has more. */
  private preempt(queue: number): boolean {
    const { lines, events, clock } = this.core;
    const { records, reals } = events;
    let victim = NONE;
    let worst = lines.firstKey(queue);
    for (let job = this.serving.first[queue]; job !== NONE; job = records[job + Event.next]) {
      const key = reals[realsOf(job) + EventReal.key];
      if (key < worst) continue;
      // A job that is done at this very moment is about to free its server anyway.
      if (events.timeOf(job) === clock.time) return false;
      victim = job;
      worst = key;
    }
    if (victim === NONE) return false;
    reals[realsOf(victim) + EventReal.remaining] = events.timeOf(victim) - clock.time;
    events.cancel(victim);
    this.serving.remove(queue, victim);
    lines.join(queue, worst, victim);
    return true;
  }
}
