import type { CompiledNet } from "../compile/compile.ts";
import { DisjointSets } from "../compile/disjoint-sets.ts";
import { forEachCrossing } from "./mapping.ts";

/** A block of this many regions has a shallow event list, and its records fit the cache. */
const REGIONS_PER_BLOCK = 128;
/** With fewer events per block and window, going round the blocks costs more than it saves. */
const EVENTS_PER_TURN = 8;

export function needsBlocks({ regions }: CompiledNet): boolean {
  return regions.count >= 2 * REGIONS_PER_BLOCK;
}

/**
 * By region, the number of its block. Blocks are cut in the order of the document, and only across
 * arcs with lookahead. `rate` is the net's events per unit of time.
 */
export function cutIntoBlocks(
  compiled: CompiledNet,
  together: readonly (readonly number[])[],
  rate: number,
): Int32Array {
  const { count } = compiled.regions;
  const sets = new DisjointSets(count);
  for (const regions of together) for (const region of regions) sets.join(region, regions[0]);
  let window = Infinity;
  forEachCrossing(compiled, (from, to, lookahead) => {
    if (lookahead === 0) sets.join(from, to);
    else window = Math.min(window, lookahead);
  });
  const size = Math.max(REGIONS_PER_BLOCK, (count * EVENTS_PER_TURN) / (rate * window) || 0);
  return new Int32Array(count).map((_, region) => Math.floor(sets.least(region) / size));
}
