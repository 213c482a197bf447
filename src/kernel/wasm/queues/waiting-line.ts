import { Service } from "../../codes";
import { Event, phaseOfRound, TIMED } from "../events";
import { state } from "../state";
import { JobClass, Queue } from "./queue";

/** A priority key is rank * RANK + number of arrival, so that equals are served in order. */
const RANK: f64 = 1099511627776;
const NOT_DRAWN: f64 = -1;
/** What rounding leaves of a demand that is a multiple of the quantum is not worth another turn. */
const SLICE_TOLERANCE: f64 = 1 + 1e-9;

/**
 * Servers that take jobs from one line. A job is served for at most the queue's quantum, which is
 * infinite except under round robin, and then joins the line again.
 */
export class WaitingLine {
  @inline static arrive(queue: Queue, job: Event): void {
    job.remaining = NOT_DRAWN;
    WaitingLine.join(queue, job);
  }

  /** Returns whether the job is done. */
  @inline static expire(queue: Queue, job: Event): bool {
    WaitingLine.stopServing(queue, job);
    if (job.remaining <= 0) return true;
    WaitingLine.join(queue, job);
    return false;
  }

  @inline static dispatch(queue: Queue): void {
    if (queue.length === 0) return;
    do {
      if (<f64>queue.servingCount >= queue.servers) {
        if (queue.service !== Service.preemptive) break;
        if (!WaitingLine.preempt(queue)) break;
      }
      const job = changetype<Event>(
        queue.service === Service.atRandom ? queue.shiftAndAdvance() : queue.shift(),
      );
      const work = job.remaining < 0 ? queue.demandOf(job) : job.remaining;
      const turn = work <= queue.quantum * SLICE_TOLERANCE ? work : queue.quantum;
      job.remaining = turn === work ? 0 : work - turn;
      queue.serving = job.joinChain(queue.serving);
      queue.servingCount++;
      const end = state.time + turn;
      // A turn that takes no time takes a round, so that the job cannot overtake the one before it.
      job.phase = end > state.time ? TIMED : phaseOfRound(state.round + 1) + TIMED;
      state.block.schedule(job, end);
    } while (queue.length > 0);
  }

  @inline private static join(queue: Queue, job: Event): void {
    job.key = queue.service === Service.atRandom ? queue.keyAtRandom() : queue.keyInOrder();
    if (queue.service >= Service.byPriority)
      job.key += RANK * changetype<JobClass>(job.source).rank;
    queue.join(job.key, changetype<usize>(job));
  }

  @inline private static stopServing(queue: Queue, job: Event): void {
    queue.serving = job.leaveChain(queue.serving);
    queue.servingCount--;
  }

  /** Frees the server of the job with the least claim to it, if the first in line has more. */
  private static preempt(queue: Queue): bool {
    const block = state.block;
    let victim: Event | null = null;
    let worst = queue.firstKey();
    let job = changetype<Event>(queue.serving);
    for (let left = queue.servingCount; left > 0; left--, job = changetype<Event>(job.next)) {
      // A job that is done at this very time is about to free its server anyway.
      if (block.timeOf(job) === state.time) return false;
      if (job.key < worst) continue;
      victim = job;
      worst = job.key;
    }
    if (!victim) return false;
    victim.remaining = block.timeOf(victim) - state.time;
    block.cancel(victim);
    WaitingLine.stopServing(queue, victim);
    queue.join(worst, changetype<usize>(victim));
    return true;
  }
}
