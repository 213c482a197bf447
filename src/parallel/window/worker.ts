import { Kernel } from "../../kernel/kernel.ts";
import type { Timestamp } from "../../kernel/timestamp.ts";
import { atLeast, SendBounds } from "../lookahead/send-bounds.ts";
import type { WorkerSetup } from "../protocol.ts";
import {
  BATCH,
  COUNT,
  type Mailboxes,
  MESSAGE_WORDS,
  Outbox,
  ROUND,
  SEQUENCE,
  TIME,
} from "./mailboxes.ts";

/**
 * One worker's part in Nicol and Roy's window protocol: its kernel, its messages and its bound.
 * It never waits, so a single thread can step several of them in turn.
 */
export class WindowWorker {
  readonly kernel: Kernel;
  /** After `flush`: no message that has yet to be handed over can arrive before this. */
  readonly bound = { time: 0.5, round: 0 };
  /**
   * After `flush`: the time of its next event, or of a message that it has sent if that is earlier.
   */
  nextTime = 0.5;
  /** Its steps in the last window, and its messages in all. */
  steps = 0;
  sent = 0;
  private readonly outboxes: readonly Outbox[];
  private readonly mailboxes: Mailboxes;
  readonly worker: number;
  private readonly sendBounds: SendBounds;
  /** By worker: how soon after a message comes to it one can leave it. */
  private readonly minTransit: readonly number[];
  private readonly lookahead: readonly number[];
  /** Bounds from border distances assume that all its regions are at the same time. */
  private readonly mayRunAhead: boolean;
  private readonly edge = { time: 0, round: 0 };

  constructor(setup: WorkerSetup, mailboxes: Mailboxes) {
    const {
      tables,
      seed,
      worker,
      plan: { mapping, borderDistances },
    } = setup;
    this.worker = worker;
    this.lookahead = mapping.lookahead;
    this.minTransit = mapping.lookahead.map((_, at) => borderDistances?.[at].minTransit ?? 0);
    this.mayRunAhead = !borderDistances && setup.plan.protocol === "window";
    this.mailboxes = mailboxes;
    this.outboxes = mapping.lookahead.map(() => new Outbox());
    this.kernel = new Kernel(tables, seed, {
      worker,
      mapping,
      send: (to, time, round, batch, sequence, count) => {
        const { edge } = this;
        if (time < edge.time || (time === edge.time && round < edge.round)) {
          throw new Error(
            `A message for time ${time} was sent in a window that ends at ${edge.time}`,
          );
        }
        this.sent++;
        this.outboxes[to].add(time, round, batch, sequence, count);
      },
    });
    this.sendBounds = new SendBounds(this.kernel, setup);
  }

  /** Simulates up to the window's edge, unless its mailboxes were too small for the last one. */
  work(edge: Timestamp, budget: number): void {
    this.edge.time = edge.time;
    this.edge.round = edge.round;
    this.steps = this.hasBacklog() ? 0 : this.kernel.advance(edge.time, edge.round, budget);
  }

  /** Lets what lies far from the other workers go beyond the window's edge, up to `horizon`. */
  runAhead(edge: Timestamp, horizon: number): void {
    this.edge.time = edge.time;
    this.edge.round = 0;
    if (this.mayRunAhead && !this.hasBacklog()) this.kernel.sweep(edge.time, horizon);
  }

  hasBacklog(): boolean {
    for (const outbox of this.outboxes) if (outbox.end > 0) return true;
    return false;
  }

  /** The bound of the events in its list. */
  findBound(): void {
    const next = this.kernel.next();
    const own = this.sendBounds.bound(next);
    this.bound.time = own.time;
    this.bound.round = own.round;
    this.nextTime = next.time;
  }

  /** After `findBound`: fills its mailboxes, and lowers its bound by what the messages can cause. */
  flush(half: number): void {
    const { mailboxes, worker } = this;
    for (let to = 0; to < this.outboxes.length; to++) {
      if (to === worker) continue;
      const outbox = this.outboxes[to];
      const { words, end } = outbox;
      mailboxes.write(outbox, mailboxes.at(worker, to, half));
      for (let at = 0; at < end; at += MESSAGE_WORDS) {
        const time = words[at + TIME];
        const round = words[at + ROUND];
        // The receiver has not seen these yet, so their consequences are the sender's to count.
        this.countMessage(to, time, round);
        if (at < outbox.end) this.lowerBound(time, round);
      }
    }
  }

  /** Turns the messages in its mailboxes into events. */
  collect(half: number): void {
    const { mailboxes, worker } = this;
    const { words } = mailboxes;
    for (let from = 0; from < this.outboxes.length; from++) {
      if (from === worker) continue;
      const mailbox = mailboxes.at(from, worker, half);
      const end = mailbox + 1 + (words[mailbox] | 0);
      for (let at = mailbox + 1; at < end; at += MESSAGE_WORDS) {
        this.kernel.receive(
          words[at + TIME],
          words[at + ROUND] | 0,
          words[at + BATCH] | 0,
          words[at + SEQUENCE] | 0,
          words[at + COUNT] | 0,
        );
      }
    }
  }

  /** It can cause another that arrives a lookahead later or, with none, in the next round. */
  private countMessage(worker: number, time: number, round: number): void {
    if (time < this.nextTime) this.nextTime = time;
    const arrival = Math.max(time + this.lookahead[worker], atLeast(time, this.minTransit[worker]));
    this.lowerBound(arrival, arrival > time ? 0 : round + 1);
  }

  private lowerBound(time: number, round: number): void {
    const { bound } = this;
    if (time > bound.time || (time === bound.time && round >= bound.round)) return;
    bound.time = time;
    bound.round = round;
  }
}
