import { JobClass } from "../../compile/tables.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Discipline } from "../../model/types.ts";
import type { Core } from "../core.ts";
import { Event, EventKind } from "../events.ts";
import { MAX_LINE, overfull } from "../fault.ts";
import { Worklist } from "../worklist.ts";
import { InfiniteServer } from "./infinite-server.ts";
import { ProcessorSharing } from "./processor-sharing.ts";
import type { Scheduler } from "./scheduler.ts";
import { WaitingLine } from "./waiting-line.ts";

const SCHEDULERS: Record<Discipline, (core: Core) => Scheduler> = {
  FCFS: (core) => new WaitingLine(core, { order: "arrival", preempts: false }),
  RR: (core) => new WaitingLine(core, { order: "arrival", preempts: false }),
  RANDOM: (core) => new WaitingLine(core, { order: "random", preempts: false }),
  PRIO: (core) => new WaitingLine(core, { order: "priority", preempts: false }),
  "PRIO-PREEMPT": (core) => new WaitingLine(core, { order: "priority", preempts: true }),
  PS: (core) => new ProcessorSharing(core),
  IS: (core) => new InfiniteServer(core),
};

/** The number of servers that a queue's utilisation refers to. */
export function countedServers(servers: number): number {
  return servers === Infinity ? 1 : servers;
}

/** All queues: what is common to the disciplines, around the scheduler of each. */
export class Queues {
  /** The queues whose servers may have to be handed out anew. */
  readonly changed: Worklist;
  readonly population: Int32Array;
  /** By queue. Those of one discipline share theirs. */
  readonly schedulers: readonly Scheduler[];
  private readonly counted: Int32Array;
  private readonly core: Core;

  constructor(core: Core) {
    const { queues } = core.tables;
    const made: Partial<Record<Discipline, Scheduler>> = {};
    this.core = core;
    this.changed = new Worklist(queues.length);
    this.population = new Int32Array(queues.length);
    this.counted = Int32Array.from(queues, ({ servers }) => countedServers(servers));
    this.schedulers = queues.map(({ discipline }) => {
      made[discipline] ??= SCHEDULERS[discipline](core);
      return made[discipline];
    });
  }

  /** `load` is a chain of deliveries that the job releases when it is done, or NONE. */
  enqueue(jobClass: number, load: number): void {
    const { tables, events, random, marking } = this.core;
    const queue = tables.jobClasses[jobClass + JobClass.queue];
    const row = tables.queues[queue];
    const population = ++this.population[queue];
    if (population > MAX_LINE) {
      const advice = "They arrive faster than they are served.";
      throw overfull({ kind: "queue", index: queue }, "tokens", advice);
    }
    if (population <= this.counted[queue]) marking.add(row.busySlot, 1);
    const job = events.create(EventKind.job, jobClass, random.ticket(row.stream));
    events.records[job + Event.load] = load;
    this.schedulers[queue].arrive(queue, job);
    this.changed.add(queue);
  }

  /** An event of a queue is due. Returns the job that it completes, or NONE. */
  expire(event: number): number {
    const { tables, events, marking } = this.core;
    const source = events.records[event + Event.source];
    const isJob = events.records[event + Event.kind] === EventKind.job;
    const queue = isJob ? tables.jobClasses[source + JobClass.queue] : source;
    const job = this.schedulers[queue].expire(queue, event);
    this.changed.add(queue);
    if (job !== NONE && this.population[queue]-- <= this.counted[queue]) {
      marking.add(tables.queues[queue].busySlot, -1);
    }
    return job;
  }

  dispatch(): void {
    while (this.changed.length > 0) {
      const queue = this.changed.pop();
      this.schedulers[queue].dispatch(queue);
    }
  }
}
