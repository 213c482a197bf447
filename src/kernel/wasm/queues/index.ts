import { EventKind, Limit, MAX_QUEUE_LENGTH, Service, TraceKind } from "../../codes";
import { serversChanged, trace } from "../collectors/listeners";
import { Event } from "../events";
import { exceed } from "../host";
import { isEnd, state } from "../state";
import { ProcessorSharing } from "./processor-sharing";
import { JobClass, Queue } from "./queue";
import { WaitingLine } from "./waiting-line";

/** What is common to the disciplines, around the service of each. */
export class Queues {
  /** `load` is a chain of deliveries that the job releases when it is done. */
  static enqueue(jobClass: JobClass, deferredOutputs: Event | null): void {
    const queue = jobClass.queue;
    if (++queue.population > MAX_QUEUE_LENGTH) exceed(Limit.jobsInQueue, queue.index);
    if (queue.population <= queue.countedServers) queue.busy.add(1);
    const job = Event.create(EventKind.job, jobClass, queue.nextSequence());
    job.deferredOutputs = deferredOutputs;
    job.arrival = state.time;
    if (state.tracing) trace(TraceKind.enqueue, jobClass.index, job.sequence);
    if (queue.service === Service.infinite) {
      state.block.schedule(job, state.time + queue.demandOf(job));
      return;
    }
    if (queue.service === Service.shared) ProcessorSharing.arrive(queue, job);
    else WaitingLine.arrive(queue, job);
    Queues.list(queue);
  }

  /** An event of a queue is due. Returns the job that it completes, if any. */
  @inline static expire(event: Event): Event | null {
    const isProcessorSharing = event.kind === EventKind.processorSharing;
    const queue = isProcessorSharing
      ? changetype<Queue>(event.source)
      : changetype<JobClass>(event.source).queue;
    let job = event;
    if (queue.service !== Service.infinite) {
      Queues.list(queue);
      if (isProcessorSharing) job = ProcessorSharing.expire(queue);
      else if (!WaitingLine.expire(queue, job)) return null;
    }
    if (queue.population-- <= queue.countedServers) queue.busy.add(-1);
    return job;
  }

  /** Hands out the servers, once all that arrives and leaves at this point has done so. */
  @inline static dispatch(): void {
    if (isEnd(state.changedQueues)) return;
    if (state.budget <= 0) if (state.defersDispatch) return;
    do {
      const queue = state.changedQueues;
      state.changedQueues = queue.nextListed;
      queue.nextListed = changetype<Queue>(0);
      if (queue.service === Service.shared) ProcessorSharing.dispatch(queue);
      else WaitingLine.dispatch(queue);
      if (queue.listeners) serversChanged(queue.listeners);
    } while (!isEnd(state.changedQueues));
  }

  @inline private static list(queue: Queue): void {
    if (changetype<usize>(queue.nextListed) !== 0) return;
    queue.nextListed = state.changedQueues;
    state.changedQueues = queue;
  }
}
