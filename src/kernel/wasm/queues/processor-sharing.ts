import { Event } from "../events";
import { state } from "../state";
import { Queue } from "./queue";

/**
 * With n jobs and c servers, each job advances at min(1, c/n). All advance alike, so the queue
 * keeps one running total of the service each has had (the `origin` of its keys), and a job is done
 * when that reaches the job's key. An event therefore costs log n, not n.
 */
export class ProcessorSharing {
  @inline static arrive(queue: Queue, job: Event): void {
    const jobs = <f64>queue.length;
    const elapsed = state.time - queue.since;
    if (queue.length === 0) queue.origin = 0;
    else queue.origin += jobs > queue.servers ? (elapsed * queue.servers) / jobs : elapsed;
    queue.since = state.time;
    queue.join(queue.origin + queue.demandOf(job), changetype<usize>(job));
  }

  /** Returns the job that is done. */
  @inline static expire(queue: Queue): Event {
    queue.since = state.time;
    queue.timer.sequence = queue.nextSequence();
    return changetype<Event>(queue.shiftAndAdvance());
  }

  @inline static dispatch(queue: Queue): void {
    const jobs = <f64>queue.length;
    if (queue.length === 0) return;
    let left = queue.firstKey() - queue.origin;
    if (jobs > queue.servers) left *= jobs / queue.servers;
    state.block.reschedule(queue.timer, left > 0 ? state.time + left : state.time);
  }
}
