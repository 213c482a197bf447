// The event list and the queues of a game, as the page shows them.

import { EventKind } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { jobsInLine, type Pending } from "../../kernel/pending.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Actor, Deed, Legend } from "./legend.ts";

const JOBS_SHOWN = 24;
/** A waiting line is a heap. Unless it is very long, its first jobs are among this many entries. */
const JOBS_READ = 4096;

/** A row of the event list. */
export interface Appointment {
  readonly node: number;
  readonly detail: string;
  readonly deed: Deed;
  readonly since: number;
  readonly time: number;
}

export interface Job {
  readonly node: number;
  readonly detail: string;
  /** Undefined for a firing. */
  readonly colour: number | undefined;
}

export interface QueueView {
  readonly queue: number;
  /** The first few of each, and how many there are. */
  readonly served: readonly Job[];
  readonly servedCount: number;
  readonly waiting: readonly Job[];
  readonly waitingCount: number;
}

function actorOf(legend: Legend, kernel: Kernel, event: Pending): { actor: Actor; deed: Deed } {
  const [first] = event.kind === EventKind.share ? jobsInLine(kernel, event.source, 1) : [];
  return legend.foresee(first ?? event);
}

export function appointmentOf(legend: Legend, kernel: Kernel, event: Pending): Appointment {
  const { actor, deed } = actorOf(legend, kernel, event);
  return { node: actor.node, detail: actor.detail, deed, since: event.since, time: event.time };
}

/** Leaves out the extra deliveries of a firing whose multiplicities depend on the marking. */
export function isAppointment(legend: Legend, { kind, source }: Pending): boolean {
  return kind !== EventKind.delivery || legend.endOf[source] !== NONE;
}

/** The queues that are not empty, up to `most` of them. */
export function queueViews(
  legend: Legend,
  kernel: Kernel,
  events: readonly Pending[],
  most: number,
): QueueView[] {
  const inService = new Map<number, Pending[]>();
  for (const event of events) {
    if (event.kind !== EventKind.job) continue;
    const queue = legend.queueOf(event.source);
    if (!inService.get(queue)?.push(event)) inService.set(queue, [event]);
  }
  const jobsOf = (jobs: readonly Pending[]): Job[] =>
    jobs.slice(0, JOBS_SHOWN).map(({ source }) => {
      const { node, detail, colour } = legend.jobClasses[source];
      return { node, detail, colour };
    });
  const views: QueueView[] = [];
  const { queues } = kernel.tables;
  for (let queue = 0; queue < queues.length && views.length < most; queue++) {
    const served = inService.get(queue) ?? [];
    const length = kernel.core.lengthOfLine(kernel.at.queues[queue]);
    if (served.length + length === 0) continue;
    const line = jobsOf(jobsInLine(kernel, queue, JOBS_READ));
    views.push(
      queues[queue].discipline === "PS"
        ? { queue, served: line, servedCount: length, waiting: [], waitingCount: 0 }
        : {
            queue,
            served: jobsOf(served),
            servedCount: served.length,
            waiting: line,
            waitingCount: length,
          },
    );
  }
  return views;
}
