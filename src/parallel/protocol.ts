// The types that all synchronisation protocols share.

import type { CompiledNet } from "../compile/compile.ts";
import type { Tables } from "../compile/tables.ts";
import { Fault, type FaultReport } from "../kernel/fault.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Mapping, Seed } from "../kernel/mapping.ts";
import type { Protocol } from "../model/types.ts";
import type { BorderDistances } from "./lookahead/border-distances.ts";

/**
 * The kernel returns after this many steps, about a millisecond's worth, so that the deadline can
 * be checked.
 */
export const STEPS_PER_CALL = 16_384;

/** Milliseconds since the start of the run. */
export interface TimeSpent {
  working: number;
  /** At barriers or idle, and in working out bounds. */
  waiting: number;
  messaging: number;
  /** The part of `messaging` that turns messages into events. */
  receiving: number;
}

export function noTimeSpent(): TimeSpent {
  return { working: 0, waiting: 0, messaging: 0, receiving: 0 };
}

/** What a protocol has had to do. Windows and recoveries count once for all workers. */
export interface Overhead {
  windows: number;
  nulls: number;
  /** Of deadlocks between null messages. */
  recoveries: number;
  /** Requests, answers and grabs of the conflict protocol. */
  conflictMessages: number;
  rollbacks: number;
  antiMessages: number;
}

export function noOverhead(): Overhead {
  return {
    windows: 0,
    nulls: 0,
    recoveries: 0,
    conflictMessages: 0,
    rollbacks: 0,
    antiMessages: 0,
  };
}

export function addOverhead(sum: Overhead, more: Overhead, times = 1): void {
  for (const key of Object.keys(noOverhead()) as (keyof Overhead)[]) sum[key] += times * more[key];
}

/** A worker's status when `advance` returns. */
export interface WorkerStatus {
  /** No worker has anything left to do before this time. Infinity in a deadlock. */
  readonly nextTime: number;
  /** The latest time at which any worker has done something. */
  readonly clock: number;
  /** Time ran out, or some worker has a fault. The same on all workers. */
  readonly interrupted: boolean;
  readonly spent: TimeSpent;
  readonly overhead: Overhead;
  readonly fault: (FaultReport & { readonly time: number }) | undefined;
}

/** State outside a kernel that changes with its events, and so is saved and rolled back with it. */
export interface ExternalState {
  capture(): unknown;
  revert(captured: unknown): void;
}

/** How the workers of one run divide a net and keep in step. It affects the time taken and nothing else. */
export interface Plan {
  readonly protocol: Exclude<Protocol, "auto">;
  readonly mapping: Mapping;
  /** By worker, if they give better bounds than the mapping's lookahead. */
  readonly borderDistances?: readonly BorderDistances[];
  /** Under `time-step`. */
  readonly step?: number;
}

/** What one worker is given. */
export interface WorkerSetup {
  readonly tables: Tables;
  readonly seed: Seed;
  readonly plan: Plan;
  readonly worker: number;
}

/** The memory that the workers of a run share. */
export interface SharedBuffers {
  readonly barrier: SharedArrayBuffer;
  readonly messages: SharedArrayBuffer;
}

export interface ProtocolDefinition {
  /** Why it cannot run this net, if it cannot. */
  refusal?(compiled: CompiledNet): string | undefined;
  messageBytes(workers: number): number;
  driver(setup: WorkerSetup, buffers: SharedBuffers): Driver;
}

export function workersOf({ mapping }: Plan): number {
  return mapping.lookahead.length;
}

/** One worker's side of a way to run the kernel. */
export interface Driver {
  readonly kernel: Kernel;
  /** An optimistic protocol rolls this back along with the kernel. */
  attachState?(externalState: ExternalState): void;
  /** Simulates through `until`, or for about so many milliseconds. All workers return together. */
  advance(until: number, milliseconds: number): WorkerStatus;
}

/** Anything but a fault of the model is rethrown. */
export function faultReport(error: unknown, kernel: Kernel): WorkerStatus["fault"] {
  if (!(error instanceof Fault)) throw error;
  return { subjects: error.subjects, text: error.text, time: kernel.time };
}
