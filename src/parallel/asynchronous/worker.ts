import type { Kernel } from "../../kernel/kernel.ts";
import type { Timestamp } from "../../kernel/timestamp.ts";
import type { ExternalState, Overhead, WorkerSetup, WorkerStatus } from "../protocol.ts";
import type { Channel } from "./channel.ts";

/**
 * One worker under a protocol without windows. Between synchronisations of all workers it runs in
 * turns, each a limited number of steps, at its own pace. It never waits, so a single thread can
 * step several of them.
 */
export interface AsyncWorker {
  readonly kernel: Kernel;
  readonly overhead: Overhead;
  /** Milliseconds in the kernel. */
  readonly working: number;
  /** One that no rollback can undo. The run then ends. */
  readonly fault: WorkerStatus["fault"];
  readonly wantsSync: boolean;
  attachState?(externalState: ExternalState): void;
  /** Before its first synchronisation, and after `endSlice`. */
  beginSlice?(): void;
  /** After a turn without progress: whether a message that it waits for is sure to come. */
  awaitsMessage?(until: number): boolean;
  /** Returns whether it made progress. */
  turn(until: number, budget?: number): boolean;
  /**
   * At a synchronisation: takes in all that has been sent to it, and reports its next event and its
   * bound.
   */
  report(): SyncReport;
  /** With the least of all reports, once no message is under way. */
  resume(agreed: SyncReport, wasStuck: boolean): void;
  /**
   * Leaves the kernel with its committed state and nothing else, so that it can be read or saved.
   */
  endSlice?(): void;
}

export interface SyncReport {
  readonly nextTime: number;
  /** What the protocol needs the least of. */
  readonly timestamp: Timestamp;
  /** It had yet to act on a message, so it was slow and not blocked. */
  readonly wasBehind?: boolean;
}

export type AsyncWorkerFactory = (setup: WorkerSetup, channel: Channel) => AsyncWorker;
