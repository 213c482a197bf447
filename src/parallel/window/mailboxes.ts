import { grown } from "./grow-array.ts";

// The words of a message. As members of an enum they would share a hidden class with every object that
// starts with a time, and V8 would compile the loops over messages anew for each window.
export const [TIME, ROUND, BATCH, SEQUENCE, COUNT] = [0, 1, 2, 3, 4];
export const MESSAGE_WORDS = 5;

/** Messages per mailbox. There is one for each pair of workers, so they shrink as those grow. */
export function mailboxCapacity(workers: number): number {
  return Math.max(64, Math.floor(65_536 / workers ** 2));
}

/** In words of 8 bytes: its length, then its messages, up to a whole number of cache lines. */
function mailboxSize(capacity: number): number {
  return Math.ceil((1 + capacity * MESSAGE_WORDS) / 16) * 16;
}

export function mailboxBytes(workers: number, capacity: number): number {
  return 8 * 2 * workers * workers * mailboxSize(capacity);
}

/** The messages for one worker that are not in its mailbox yet. */
export class Outbox {
  words = new Float64Array(64 * MESSAGE_WORDS);
  end = 0;

  add(time: number, round: number, batch: number, sequence: number, count: number): void {
    const at = this.end;
    if (at === this.words.length) this.words = grown(this.words, 2 * at);
    const { words } = this;
    words[at + TIME] = time;
    words[at + ROUND] = round;
    words[at + BATCH] = batch;
    words[at + SEQUENCE] = sequence;
    words[at + COUNT] = count;
    this.end = at + MESSAGE_WORDS;
  }
}

/**
 * Shared memory through which workers hand over messages: written before a barrier, read after it.
 * Odd and even barriers use different halves, so one barrier per window is enough.
 */
export class Mailboxes {
  readonly words: Float64Array;
  private readonly workers: number;
  private readonly capacity: number;
  private readonly size: number;

  constructor(memory: ArrayBufferLike, workers: number, capacity: number) {
    this.words = new Float64Array(memory);
    this.workers = workers;
    this.capacity = capacity;
    this.size = mailboxSize(capacity);
  }

  /** The offset of the word that holds a mailbox's length. Its messages follow. */
  at(from: number, to: number, half: number): number {
    return this.size * (2 * (from * this.workers + to) + half);
  }

  /** Moves in as much as fits. The rest stays in the outbox for the next window. */
  write(outbox: Outbox, mailbox: number): void {
    const { words } = this;
    const length = Math.min(outbox.end, this.capacity * MESSAGE_WORDS);
    const start = outbox.end - length;
    for (let at = 0; at < length; at++) words[mailbox + 1 + at] = outbox.words[start + at];
    words[mailbox] = length;
    outbox.end = start;
  }
}
