// Time Warp's state saving, rollback to a saved state, and fossil collection. The worker beside it
// detects stragglers, coasts forward and sends anti-messages.

import type { Kernel } from "../../kernel/kernel.ts";
import { isBefore, type Timestamp } from "../../kernel/timestamp.ts";
import type { ExternalState } from "../protocol.ts";

const MOST_MEGABYTES = 128;
const MOST_STATES = 256;
const LEAST_STATES = 3;

export interface SavedState {
  /** It holds nothing later than this, and every message up to it. */
  readonly reached: Timestamp;
  /** How many messages had been sent. */
  readonly sent: number;
  readonly memory: Uint8Array;
  readonly captured: unknown;
}

/** The states that a worker can roll back to, oldest first. Their memory is used again and again. */
export class StateHistory {
  externalState: ExternalState | undefined;
  private states: SavedState[] = [];
  private readonly spare: Uint8Array[] = [];

  constructor(private readonly kernel: Kernel) {}

  get oldest(): SavedState {
    return this.states[0];
  }

  get newest(): SavedState {
    return this.states[this.states.length - 1];
  }

  get isFull(): boolean {
    const { length } = this.states;
    return (
      length >= MOST_STATES ||
      (length >= LEAST_STATES && length * this.newest.memory.length > MOST_MEGABYTES * 2 ** 20)
    );
  }

  save(reached: Timestamp, sent: number): void {
    this.states.push({
      reached,
      sent,
      memory: this.kernel.snapshot(this.spare.pop()),
      captured: this.externalState?.capture(),
    });
  }

  /** Restores the latest state before a timestamp, and forgets those after it. */
  restoreBefore(timestamp: Timestamp): SavedState {
    this.drop(this.latestBefore(timestamp) + 1, Infinity);
    const { newest } = this;
    this.kernel.restore(newest.memory);
    this.externalState?.revert(newest.captured);
    return newest;
  }

  /** Fossil collection: no rollback goes further than the latest state before global virtual time. */
  collectFossils(timestamp: Timestamp): void {
    this.drop(0, this.latestBefore(timestamp));
  }

  clear(): void {
    this.drop(0, Infinity);
  }

  private latestBefore(timestamp: Timestamp): number {
    return Math.max(
      0,
      this.states.findLastIndex(({ reached }) => isBefore(reached, timestamp)),
    );
  }

  private drop(start: number, count: number): void {
    for (const { memory } of this.states.splice(start, count)) this.spare.push(memory);
  }
}
