// The kernel's global variables. This file and the records that it points to import each other.

import { Subscription } from "./collectors/subscription";
import { Block, Event } from "./events";

import { Mode } from "./mode";
import { OrderedPlace } from "./ordered-places";
import { Queue } from "./queues/queue";
import { Region } from "./region";

/** Ends a worklist. An item whose link is 0 is not in one. */
export const END: usize = 1;

/**
 * The kernel's variables. They lie in its memory like all else that changes, so a copy of the
 * memory is a snapshot of the run.
 */
@unmanaged
export class State {
  /** The clock of the current block. */
  time: f64;
  round: i32;
  block: Block;
  blocks: usize;
  blockCount: i32;
  /** The least lookahead between blocks. */
  blockLookahead: f64;
  /** Steps that this call may still take, and those that an interrupt has taken from it. */
  budget: i32;
  /** See `deferDispatch`. */
  defersDispatch: bool;
  withheld: i32;
  /** Whether anyone is told of each firing, sending, delivery, arrival at a queue and completion. */
  tracing: bool;
  tracers: Subscription | null;
  tellsHost: bool;
  /** The arrival of the output batch that is being traced. */
  observedTime: f64;

  /** Worklists, linked through their items: what must be looked at before the next step. */
  readyRegions: Region;
  earlyModes: Mode;
  lateModes: Mode;
  changedQueues: Queue;
  changedPlaces: OrderedPlace;

  /**
   * The `Arrival` records for the block's next round, and how many of them depend on their order.
   */
  arrivals: usize;
  arrivalCount: i32;
  arrivalCapacity: i32;
  orderedArrivals: i32;

  freeEvents: Event | null;
}

export const state = changetype<State>(memory.data(offsetof<State>(), 8));

export function isEnd<T>(item: T): bool {
  return changetype<usize>(item) === END;
}
