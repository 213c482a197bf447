// Reads the move records of the tables. A move is one change that a firing makes to a slot or
// queue.

import { Action } from "./codes.ts";
import { JobClass, Move, OutputBatch, type Tables } from "./tables.ts";

/** The offsets of the moves in a range. */
export function moveOffsets(start: number, end: number): number[] {
  const offsets: number[] = [];
  for (let move = start; move < end; move += Move.size) offsets.push(move);
  return offsets;
}

/** Given the offset of an output batch. */
export function movesOfBatch({ outputBatches }: Tables, batch: number): number[] {
  return moveOffsets(
    outputBatches[batch + OutputBatch.moves],
    outputBatches[batch + OutputBatch.movesEnd],
  );
}

/** The slot that a move changes or, if it joins a queue, that of the queue's servers. */
export function slotOfMove({ moves, queues, jobClasses }: Tables, move: number): number {
  const target = moves[move + Move.target];
  const isJob = moves[move + Move.action] === Action.enqueue;
  return isJob ? queues[jobClasses[target + JobClass.queue]].busySlot : target;
}
