// What a kernel is told about its run: the seed, the mapping of regions to workers, and its own
// partition.

import { Mode, type Tables } from "../compile/tables.ts";
import type { Send } from "./wasm-interface.ts";

/** What makes one run differ from another of the same model. */
export interface Seed {
  readonly seed: number;
  readonly replication: number;
}

/** Who runs what. It affects the time that a run takes and nothing else. */
export interface Mapping {
  readonly workerOfRegion: Int32Array;
  /** By worker: the least lookahead of the arcs that leave it; Infinity if none does. */
  readonly lookahead: readonly number[];
  /** Regions of one worker with the same number share an event list. */
  readonly blockOfRegion: Int32Array;
  /**
   * If the blocks are worth sweeping. A worker's bands rise with its blocks' numbers, arcs join only
   * bands that are at most 1 apart, and what other workers send arrives in band 0.
   */
  readonly bandOfBlock?: Int32Array;
  /** By worker: the least lookahead of the arcs between its blocks. */
  readonly blockLookahead: readonly number[];
  readonly cuts?: Cuts;
}

/** The regions that are cut between workers, against `workerOfRegion`. */
export interface Cuts {
  /** By region that has queues: the slots that count the tokens in those of its places. */
  readonly queuedSlots: ReadonlyMap<number, readonly number[]>;
  /** By region: the workers with a part of it. */
  readonly members: ReadonlyMap<number, readonly number[]>;
  readonly workerOfMode: ReadonlyMap<number, number>;
  /** By slot: the workers that keep a copy. The first reports its statistics. */
  readonly holders: ReadonlyMap<number, readonly number[]>;
}

export function workerOfMode(
  { modes }: Tables,
  { cuts, workerOfRegion }: Mapping,
  mode: number,
): number {
  return cuts?.workerOfMode.get(mode) ?? workerOfRegion[modes[mode * Mode.size + Mode.region]];
}

export function holdersOf(
  { slotRegion }: Tables,
  { cuts, workerOfRegion }: Mapping,
  slot: number,
): readonly number[] {
  return cuts?.holders.get(slot) ?? [workerOfRegion[slotRegion[slot]]];
}

/** The part of the net that one kernel runs. */
export interface Partition {
  readonly mapping: Mapping;
  readonly worker: number;
  readonly send: Send;
}

/** One worker with one block. */
export function wholeNet(regions: number): Partition {
  const zeros = new Int32Array(regions);
  const mapping = {
    workerOfRegion: zeros,
    blockOfRegion: zeros,
    lookahead: [Infinity],
    blockLookahead: [Infinity],
  };
  return soleWorker(mapping);
}

export function soleWorker(mapping: Mapping): Partition {
  return {
    mapping,
    worker: 0,
    send() {
      throw new Error("There is no other worker to send to");
    },
  };
}
