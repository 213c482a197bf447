// The event list and the queues of a game, as the page shows them.

import { EventKind } from "../kernel/codes.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type Pending, waitingJobs } from "../kernel/pending-events.ts";
import { NONE } from "../model/flat/types.ts";
import type { EventAction, EventDecoder, EventSubject } from "./event-decoder.ts";

const JOBS_SHOWN = 24;
/** A waiting line is a heap. Unless it is very long, its first jobs are among this many entries. */
const JOBS_READ = 4096;

/** A row of the event list. */
export interface ScheduledEvent {
  readonly node: number;
  readonly detail: string;
  readonly action: EventAction;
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
  /** It has jobs, but hands out its servers only once all that happens at this moment has happened. */
  readonly isUnscheduled: boolean;
}

function decodeEvent(
  decoder: EventDecoder,
  kernel: Kernel,
  event: Pending,
): { subject: EventSubject; action: EventAction } {
  const [first] =
    event.kind === EventKind.processorSharing ? waitingJobs(kernel, event.source, 1) : [];
  return decoder.decode(first ?? event);
}

export function scheduledEventOf(
  decoder: EventDecoder,
  kernel: Kernel,
  event: Pending,
): ScheduledEvent {
  const { subject, action } = decodeEvent(decoder, kernel, event);
  return {
    node: subject.node,
    detail: subject.detail,
    action,
    since: event.since,
    time: event.time,
  };
}

/** Leaves out the extra deliveries of a firing whose multiplicities depend on the marking. */
export function isListed(decoder: EventDecoder, { kind, source }: Pending): boolean {
  return kind !== EventKind.delivery || decoder.endOf[source] !== NONE;
}

/** The queues that are not empty, up to `most` of them. */
export function queueViews(
  decoder: EventDecoder,
  kernel: Kernel,
  events: readonly Pending[],
  most: number,
): QueueView[] {
  const inService = new Map<number, Pending[]>();
  for (const event of events) {
    if (event.kind !== EventKind.job) continue;
    const queue = decoder.queueOf(event.source);
    if (!inService.get(queue)?.push(event)) inService.set(queue, [event]);
  }
  const sharing = new Set(
    events.flatMap(({ kind, source }) => (kind === EventKind.processorSharing ? source : [])),
  );
  const jobsOf = (jobs: readonly Pending[]): Job[] =>
    jobs.slice(0, JOBS_SHOWN).map(({ source }) => {
      const { node, detail, colour } = decoder.jobClasses[source];
      return { node, detail, colour };
    });
  const views: QueueView[] = [];
  const { queues } = kernel.tables;
  for (let queue = 0; queue < queues.length && views.length < most; queue++) {
    const served = inService.get(queue) ?? [];
    const length = kernel.core.waitingCount(kernel.at.queues[queue]);
    if (served.length + length === 0) continue;
    const line = jobsOf(waitingJobs(kernel, queue, JOBS_READ));
    views.push(
      queues[queue].discipline === "PS"
        ? {
            queue,
            served: line,
            servedCount: length,
            waiting: [],
            waitingCount: 0,
            isUnscheduled: !sharing.has(queue),
          }
        : {
            queue,
            served: jobsOf(served),
            servedCount: served.length,
            waiting: line,
            waitingCount: length,
            isUnscheduled: served.length === 0,
          },
    );
  }
  return views;
}
