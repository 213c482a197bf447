import type { Send } from "./exports.ts";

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
  /** By worker: the least lookahead of the arcs between its blocks. */
  readonly blockLookahead: readonly number[];
}

/** The part of the net that one kernel runs. */
export interface Share {
  readonly mapping: Mapping;
  readonly worker: number;
  readonly send: Send;
}

/** One worker with one block. */
export function wholeNet(regions: number): Share {
  const zeros = new Int32Array(regions);
  const mapping = {
    workerOfRegion: zeros,
    blockOfRegion: zeros,
    lookahead: [Infinity],
    blockLookahead: [Infinity],
  };
  return soleWorker(mapping);
}

export function soleWorker(mapping: Mapping): Share {
  return {
    mapping,
    worker: 0,
    send() {
      throw new Error("There is no other worker to send to");
    },
  };
}
