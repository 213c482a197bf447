import { type FlatNet, NONE } from "../model/flat/types.ts";
import { SMALL_REGION } from "./codes.ts";
import { conflictSetsOf, writeConflictSets } from "./conflict-sets.ts";
import { ModeWriter } from "./modes.ts";
import { findRegions, type Regions } from "./regions.ts";
import { sharedCopy } from "./shared-ints.ts";
import { SlotLayout } from "./slots.ts";
import { TableWriter } from "./table-writer.ts";
import type { OrderedPlace, QueueRow, Tables } from "./tables.ts";

/** The tables, with what is needed to read the kernel's numbers in the net's terms. */
export interface CompiledNet {
  readonly net: FlatNet;
  readonly regions: Regions;
  readonly layout: SlotLayout;
  /** By transition, the index of its first mode; a last entry gives the number of modes. */
  readonly firstMode: readonly number[];
  readonly tables: Tables;
}

/** The net must be free of errors. Regions that are given may join those of the net, but not split them. */
export function compile(net: FlatNet, regions = findRegions(net)): CompiledNet {
  const layout = new SlotLayout(net, regions);
  const writer = new TableWriter(net, layout);

  const firstMode = [0];
  for (const { path, modes } of net.transitions) {
    for (const { id } of modes) writer.stream(`mode ${path}/${id}`);
    firstMode.push(writer.streamIds.length / 2);
  }

  const conflictSets = conflictSetsOf(net, regions);
  const entryOf = new Int32Array(firstMode[net.transitions.length]).fill(NONE);
  const hasBit = new Uint8Array(entryOf.length);
  for (const entries of conflictSets) {
    for (const [entry, { transition, from, to }] of entries.entries()) {
      entryOf.fill(entry, firstMode[transition] + from, firstMode[transition] + to);
      if (entries.length <= SMALL_REGION && to === from + 1)
        hasBit[firstMode[transition] + from] = 1;
    }
  }
  const modeWriter = new ModeWriter(
    net,
    regions,
    layout,
    writer,
    firstMode[net.transitions.length],
  );
  net.transitions.forEach(({ modes }, index) => {
    modes.forEach((mode, at) => {
      const number = firstMode[index] + at;
      modeWriter.write(number, index, mode, entryOf[number], hasBit[number] === 1);
    });
  });
  writer.rankJobClasses();

  const queues = net.queues.map(({ path, discipline, servers, quantum }, index): QueueRow => {
    const stream = writer.stream(`queue ${path}`);
    return { discipline, servers, quantum, busySlot: layout.busy[index], stream };
  });
  const orderedPlaces = net.places.flatMap(({ path, departure }, place): OrderedPlace[] => {
    if (departure === "any") return [];
    const colours = layout.holdingsOf(place).map(({ tokens, visible }) => ({ tokens, visible }));
    return [{ random: departure === "random", stream: writer.stream(`place ${path}`), colours }];
  });

  const tables: Tables = {
    ...modeWriter.finish(),
    ...writeConflictSets(net, conflictSets, firstMode, writer),
    queues,
    orderedPlaces,
    initial: layout.initial,
    slotRegion: layout.region,
    moves: sharedCopy(writer.moves),
    outputBatches: sharedCopy(writer.outputBatches),
    jobClasses: sharedCopy(writer.jobClasses),
    streamIds: sharedCopy(writer.streamIds),
    laws: writer.laws,
  };
  return { net, regions, layout, firstMode, tables };
}

/** The index of the transition that a mode belongs to. */
export function transitionOfMode({ firstMode }: CompiledNet, mode: number): number {
  let [low, high] = [0, firstMode.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (firstMode[middle] <= mode) low = middle;
    else high = middle;
  }
  return low;
}
