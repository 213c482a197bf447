import type { Kernel } from "../../kernel/kernel.ts";
import type { Moment } from "../../kernel/moment.ts";
import type { Companion, Overhead, Post, Standing } from "../protocol.ts";
import type { Courier } from "./courier.ts";

/**
 * One worker under a protocol without windows. Between synchronisations of all workers it runs in
 * turns, each a limited number of steps, at its own pace. It never waits, so a single thread can
 * step several of them.
 */
export interface Party {
  readonly kernel: Kernel;
  readonly overhead: Overhead;
  /** Milliseconds in the kernel. */
  readonly working: number;
  /** One that no rollback can undo. The run then ends. */
  readonly fault: Standing["fault"];
  readonly wantsMeeting: boolean;
  follow?(companion: Companion): void;
  /** Before its first synchronisation, and after `endSlice`. */
  open?(): void;
  /** Returns whether it made progress. */
  turn(until: number, budget?: number): boolean;
  /**
   * At a synchronisation: takes in all that has been sent to it, and reports its next event and its
   * bound.
   */
  report(): Report;
  /** With the least of all reports, once no message is under way. */
  adjourn(agreed: Report, wasStuck: boolean): void;
  /**
   * Leaves the kernel with its committed state and nothing else, so that it can be read or saved.
   */
  close?(): void;
}

export interface Report {
  readonly nextTime: number;
  /** What the protocol needs the least of. */
  readonly moment: Moment;
}

export type PartyMaker = (post: Post, courier: Courier) => Party;
