// Saves and loads a kernel's state in a portable form, for checkpoints and for moving LPs.

import type { Kernel } from "./kernel.ts";
import type { Address } from "./wasm-interface.ts";

/**
 * A saved kernel is a list of records: kind, index, length, then that many numbers. Checkpoints hold
 * them, so a new kind goes at the end.
 */
enum Kind {
  slot,
  mode,
  region,
  queue,
  orderedPlace,
  infiniteServerJob,
  delivery,
  turn,
}

const HEADER = 3;

function regionOfQueue({ at, tables }: Kernel, queue: number): Address {
  return at.regions[tables.slotRegion[tables.queues[queue].busySlot]];
}

/**
 * The state of a kernel that has done everything up to some time, in terms that any partition of
 * the same net can load.
 */
export function saveKernel(kernel: Kernel): Float64Array {
  const { core, at, stateBuffer } = kernel;
  stateBuffer.at = 0;
  /** `save` returns the record's index, or -1 if it had nothing to write. */
  const record = (kind: Kind, save: () => number): void => {
    const start = stateBuffer.at;
    for (let field = 0; field < HEADER; field++) stateBuffer.write(kind);
    const index = save();
    stateBuffer.numbers[start + 1] = index;
    stateBuffer.numbers[start + 2] = stateBuffer.at - start - HEADER;
    if (index < 0) stateBuffer.at = start;
  };
  const each = (
    kind: Kind,
    addresses: Uint32Array,
    save: (address: Address, index: number) => void,
  ): void => {
    addresses.forEach((address, index) => {
      if (address === 0) return;
      record(kind, () => {
        save(address, index);
        return index;
      });
    });
  };
  each(Kind.slot, at.slots, (slot) => core.saveSlot(slot));
  each(Kind.mode, at.modes, (mode) => core.saveMode(mode));
  each(Kind.region, at.regions, (region) => core.saveStream(region));
  each(Kind.queue, at.queues, (queue, index) =>
    core.saveQueue(queue, regionOfQueue(kernel, index)),
  );
  each(Kind.orderedPlace, at.orderedPlaces, (order) => core.saveOrderedPlace(order));
  each(Kind.turn, at.turns, (law) => core.saveTurn(law));
  for (let position = 0; position < core.blockCount(); position++) {
    const block = core.blockAt(position);
    for (let event = core.eventCount(block) - 1; event >= 0; event--) {
      record(Kind.delivery, () => core.saveDelivery(block, event));
      record(Kind.infiniteServerJob, () => core.saveInfiniteServerJob(block, event));
    }
  }
  const saved = stateBuffer.numbers.slice(0, stateBuffer.at);
  stateBuffer.numbers = new Float64Array(0);
  return at.copies.size > 0 ? withoutCopiedQueues(kernel, saved) : saved;
}

/** A queue in a region that is cut may be simulated by several workers. Its owner alone saves it. */
function withoutCopiedQueues({ at, tables }: Kernel, saved: Float64Array): Float64Array {
  let length = 0;
  for (let start = 0, end = 0; start < saved.length; start = end) {
    end = start + HEADER + saved[start + 2];
    const isOfQueue = saved[start] === Kind.queue || saved[start] === Kind.infiniteServerJob;
    if (isOfQueue && at.copies.has(tables.queues[saved[start + 1]].busySlot)) continue;
    saved.copyWithin(length, start, end);
    length += end - start;
  }
  return saved.slice(0, length);
}

/** Whether each part ends with a whole record, and they hold a marking. */
export function isWhole(saved: readonly Float64Array[]): boolean {
  const endsWell = (numbers: Float64Array): boolean => {
    let start = 0;
    while (start < numbers.length && numbers[start + 2] >= 0) start += HEADER + numbers[start + 2];
    return start === numbers.length;
  };
  return saved.every(endsWell) && saved.some((numbers) => numbers[0] === Kind.slot);
}

/**
 * Takes its own partition out of what all the kernels of a run saved at a time. It must not have
 * run.
 */
export function loadKernel(kernel: Kernel, time: number, saved: readonly Float64Array[]): void {
  const { core, at, stateBuffer } = kernel;
  // An output batch that was under way to several blocks has been saved once by each.
  const delivered = new Set<string>();
  const load = (kind: Kind, index: number): void => {
    switch (kind) {
      case Kind.slot: {
        const slot = at.slots[index] || at.copies.get(index);
        if (slot) core.loadSlot(slot);
        return;
      }
      case Kind.mode:
        if (at.modes[index]) core.loadMode(at.modes[index]);
        return;
      case Kind.region:
        if (at.regions[index]) core.loadStream(at.regions[index]);
        return;
      case Kind.queue:
        if (at.queues[index]) core.loadQueue(at.queues[index], regionOfQueue(kernel, index));
        return;
      case Kind.orderedPlace:
        if (at.orderedPlaces[index]) core.loadOrderedPlace(at.orderedPlaces[index]);
        return;
      case Kind.turn:
        if (at.turns[index]) core.loadTurn(at.turns[index]);
        return;
      case Kind.infiniteServerJob:
        if (at.queues[index]) core.loadInfiniteServerJob(regionOfQueue(kernel, index));
        return;
      case Kind.delivery: {
        const [arrival, sequence, count] = [
          stateBuffer.read(),
          stateBuffer.read(),
          stateBuffer.read(),
        ];
        const key = `${index} ${sequence}`;
        if (!delivered.has(key)) kernel.receive(arrival, 0, index, sequence, count);
        delivered.add(key);
      }
    }
  };
  core.startAt(time);
  for (const numbers of saved) {
    stateBuffer.numbers = numbers;
    for (let start = 0; start < numbers.length; start += HEADER + numbers[start + 2]) {
      stateBuffer.at = start + HEADER;
      load(numbers[start], numbers[start + 1]);
    }
  }
  stateBuffer.numbers = new Float64Array(0);
}
