import { Action, JobClass, Move, Parcel, type Tables } from "../compile/tables.ts";

/** A parcel on its way to another worker. */
export type Send = (
  worker: number,
  time: number,
  round: number,
  parcel: number,
  ticket: number,
  count: number,
) => void;

/** The part of the net that one kernel runs, when there are several. */
export interface Share {
  readonly worker: number;
  readonly workerOfRegion: Int32Array;
  readonly send: Send;
}

/** A kernel's view of the parcels. */
export interface Routes {
  /** As in the tables, but each parcel keeps only the moves in the kernel's own regions. */
  readonly moves: Int32Array;
  readonly parcels: Int32Array;
  /** By parcel index, its offset into `workers`; a last entry closes the ranges. */
  readonly firstWorker: Int32Array;
  /** The other workers that parcels go to. */
  readonly workers: Int32Array;
}

export function regionOfMove(tables: Tables, move: number): number {
  const target = tables.moves[move + Move.target];
  const slot =
    tables.moves[move + Move.action] === Action.enqueue
      ? tables.queues[tables.jobClasses[target + JobClass.queue]].busySlot
      : target;
  return tables.slotRegion[slot];
}

export function routesOf(tables: Tables, share: Share | undefined): Routes {
  const firstWorker = new Int32Array(tables.parcels.length / Parcel.size + 1);
  if (!share) return { ...tables, firstWorker, workers: new Int32Array(0) };
  const moves = tables.moves.slice();
  const parcels = tables.parcels.slice();
  const workers: number[] = [];
  for (let parcel = 0; parcel < parcels.length; parcel += Parcel.size) {
    const first = workers.length;
    let kept = parcels[parcel + Parcel.moves];
    for (let move = kept; move < parcels[parcel + Parcel.movesEnd]; move += Move.size) {
      const worker = share.workerOfRegion[regionOfMove(tables, move)];
      if (worker === share.worker) {
        moves.copyWithin(kept, move, move + Move.size);
        kept += Move.size;
      } else if (!workers.includes(worker, first)) workers.push(worker);
    }
    parcels[parcel + Parcel.movesEnd] = kept;
    firstWorker[parcel / Parcel.size + 1] = workers.length;
  }
  return { moves, parcels, firstWorker, workers: Int32Array.from(workers) };
}
