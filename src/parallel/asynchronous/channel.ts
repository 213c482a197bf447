import type { Timestamp } from "../../kernel/timestamp.ts";

export enum MessageKind {
  tokens,
  /**
   * A promise that no tokens will arrive before its timestamp, and no conflict begin before `sent`.
   */
  null,
  /** Cancels the token message that it is otherwise equal to. */
  anti,
  request,
  answer,
  grabbed,
}

/** A message between two workers. Its timestamp is when it takes effect. */
export interface Message extends Timestamp {
  readonly kind: MessageKind;
  readonly batch: number;
  readonly sequence: number;
  readonly count: number;
  readonly sent: Timestamp;
}

/** In words of 8 bytes. */
const MESSAGE_WORDS = 8;
/** The two ends of a ring, and each worker's wake-up cell, have two cache lines to themselves. */
const CELL = 16;
const WAKE_COUNT = 0;
const ASLEEP = 1;

function capacityFor(workers: number): number {
  return 2 ** Math.max(5, Math.min(10, Math.floor(Math.log2(16_384 / workers ** 2))));
}

export function channelBytes(workers: number, capacity = capacityFor(workers)): number {
  return 8 * (CELL * (workers + 1) + workers ** 2 * (2 * CELL + capacity * MESSAGE_WORDS));
}

/**
 * One worker's ends of the channels between workers: a ring in shared memory for each pair, with
 * one writer and one reader. What does not fit waits its turn, so nothing is dropped or reordered.
 */
export class Channel {
  /** Told of each message as it is sent. */
  onMessage: ((to: number, message: Message) => void) | undefined;
  /** Milliseconds spent on the messages that it has collected. */
  receiving = 0;
  private readonly words: Float64Array;
  private readonly flags: Int32Array;
  private readonly waiting: Message[][];
  private waitingCount = 0;

  /** The capacity is a power of two. */
  constructor(
    memory: ArrayBufferLike,
    private readonly worker: number,
    readonly workers: number,
    private readonly capacity = capacityFor(workers),
  ) {
    this.words = new Float64Array(memory);
    this.flags = new Int32Array(memory);
    this.waiting = Array.from({ length: workers }, () => []);
  }

  /** How many messages wait for room, or for `flush`. */
  get backlog(): number {
    return this.waitingCount;
  }

  /** Two words that all workers share. */
  get signals(): Int32Array {
    return this.flags.subarray(2 * CELL * this.workers);
  }

  /** A null that still waits is dropped for the next. */
  send(to: number, message: Message): void {
    const waiting = this.waiting[to];
    this.onMessage?.(to, message);
    if (message.kind === MessageKind.null && waiting.at(-1)?.kind === MessageKind.null)
      waiting.pop();
    else this.waitingCount++;
    waiting.push(message);
  }

  /** Returns whether any message went. */
  flush(): boolean {
    const { words, flags, capacity, waitingCount } = this;
    for (let to = 0; to < this.workers && this.waitingCount > 0; to++) {
      const waiting = this.waiting[to];
      if (waiting.length === 0) continue;
      const ring = this.ring(this.worker, to);
      let end = flags[2 * ring];
      const room = capacity - ((end - Atomics.load(flags, 2 * (ring + CELL))) | 0);
      if (room === 0) continue;
      for (const message of waiting.splice(0, room)) {
        const at = ring + 2 * CELL + (end & (capacity - 1)) * MESSAGE_WORDS;
        words[at] = message.kind;
        words[at + 1] = message.time;
        words[at + 2] = message.round;
        words[at + 3] = message.batch;
        words[at + 4] = message.sequence;
        words[at + 5] = message.count;
        words[at + 6] = message.sent.time;
        words[at + 7] = message.sent.round;
        end = (end + 1) | 0;
        this.waitingCount--;
      }
      Atomics.store(flags, 2 * ring, end);
      this.wake(to);
    }
    return this.waitingCount < waitingCount;
  }

  /** Returns whether there was any. */
  collect(from: number, take: (message: Message, from: number) => void): boolean {
    const { words, flags, capacity } = this;
    const ring = this.ring(from, this.worker);
    const [start, end] = [flags[2 * (ring + CELL)], Atomics.load(flags, 2 * ring)];
    if (start === end) return false;
    const began = performance.now();
    for (let position = start; position !== end; position = (position + 1) | 0) {
      const at = ring + 2 * CELL + (position & (capacity - 1)) * MESSAGE_WORDS;
      const sent = { time: words[at + 6], round: words[at + 7] | 0 };
      take(
        {
          kind: words[at] | 0,
          time: words[at + 1],
          round: words[at + 2] | 0,
          batch: words[at + 3] | 0,
          sequence: words[at + 4] | 0,
          count: words[at + 5] | 0,
          sent,
        },
        from,
      );
    }
    Atomics.store(flags, 2 * (ring + CELL), end);
    if (((end - start) | 0) === capacity) this.wake(from);
    this.receiving += performance.now() - began;
    return true;
  }

  wake(worker: number): void {
    const { flags } = this;
    if (Atomics.load(flags, 2 * CELL * worker + ASLEEP) === 0) return;
    Atomics.add(flags, 2 * CELL * worker + WAKE_COUNT, 1);
    Atomics.notify(flags, 2 * CELL * worker + WAKE_COUNT);
  }

  /** Until it is woken, unless a last check finds something to do. */
  sleep(look: () => boolean): void {
    const { flags } = this;
    const wakeCell = 2 * CELL * this.worker;
    const wakeCount = Atomics.load(flags, wakeCell + WAKE_COUNT);
    Atomics.store(flags, wakeCell + ASLEEP, 1);
    if (!look()) Atomics.wait(flags, wakeCell + WAKE_COUNT, wakeCount, 1);
    Atomics.store(flags, wakeCell + ASLEEP, 0);
  }

  private ring(from: number, to: number): number {
    return (
      CELL * (this.workers + 1) +
      (from * this.workers + to) * (2 * CELL + this.capacity * MESSAGE_WORDS)
    );
  }
}
