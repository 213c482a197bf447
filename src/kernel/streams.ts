import { hashText } from "../compile/hash.ts";
import { Region, type Tables } from "../compile/tables.ts";
import { NONE } from "../model/flat/types.ts";
import type { Addresses } from "./addresses.ts";
import type { Seed } from "./mapping.ts";
import type { Address, Core } from "./wasm-interface.ts";

/** Sets the random stream of that number, which lies at `owner`, to its start. */
export type StreamSeeder = (owner: Address, stream: number) => void;

export function streamSeeder(
  core: Core,
  { streamIds }: Tables,
  { seed, replication }: Seed,
): StreamSeeder {
  const words = hashText(`${seed} ${replication}`);
  return (owner, stream) =>
    core.seedStream(owner, streamIds[2 * stream], streamIds[2 * stream + 1], ...words);
}

/** Sets all the streams of a core that has not run yet to their start, and lines up the initial tokens of ordered places. */
export function seedStreams(core: Core, tables: Tables, at: Addresses, seed: Seed): void {
  const start = streamSeeder(core, tables, seed);
  at.regions.forEach((address, region) => {
    const stream = tables.regions[region * Region.size + Region.stream];
    if (address !== 0 && stream !== NONE) start(address, stream);
  });
  at.modes.forEach((address, mode) => {
    if (address !== 0) start(address, mode);
  });
  at.queues.forEach((address, queue) => {
    if (address === 0) return;
    start(address, tables.queues[queue].stream);
    if (tables.queues[queue].discipline === "RANDOM") core.setRandomOrder(address);
  });
  at.orderedPlaces.forEach((address, place) => {
    if (address === 0) return;
    const { colours, random, stream } = tables.orderedPlaces[place];
    start(address, stream);
    if (random) core.setRandomOrder(address);
    core.clearOrderedPlace(address);
    // The initial tokens line up one of each colour in turn.
    for (let turn = 0, left = colours; left.length > 0; turn++) {
      left = left.filter(({ tokens }) => tables.initial[tokens] > turn);
      for (const { visible } of left) core.addInitialToken(address, at.slots[visible]);
    }
  });
}
