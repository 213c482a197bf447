import type { CompiledNet } from "../compile/compile.ts";
import { DisjointSets } from "../compile/disjoint-sets.ts";
import { contracted, type Graph, matching, renumbered } from "./clustering/graph.ts";
import { forEachCrossing } from "./clustering/traffic.ts";

/** A block of this many regions has a shallow event list, and its records fit the cache. */
const REGIONS_PER_BLOCK = 128;
/** With fewer events per block and window, going round the blocks costs more than it saves. */
const EVENTS_PER_TURN = 8;

export function needsBlocks({ regions }: CompiledNet): boolean {
  return regions.count >= 2 * REGIONS_PER_BLOCK;
}

/**
 * By region, the number of its block. Neighbours on one worker are paired again and again, and blocks
 * part only across arcs with lookahead. `rate` is the net's events per unit of time.
 */
export function cutIntoBlocks(
  compiled: CompiledNet,
  traffic: Graph,
  workerOfRegion: Int32Array,
  together: readonly (readonly number[])[],
  rate: number,
): Int32Array {
  const { count } = compiled.regions;
  const sets = new DisjointSets(count);
  for (const regions of together) for (const region of regions) sets.join(region, regions[0]);
  let window = Infinity;
  forEachCrossing(compiled, (from, to, lookahead) => {
    if (lookahead > 0) window = Math.min(window, lookahead);
    else if (workerOfRegion[from] === workerOfRegion[to]) sets.join(from, to);
  });
  const size = Math.max(REGIONS_PER_BLOCK, (count * EVENTS_PER_TURN) / (rate * window) || 0);
  const { first, to } = traffic;
  const cost = traffic.cost.slice();
  for (let region = 0; region < count; region++) {
    for (let edge = first[region]; edge < first[region + 1]; edge++)
      if (workerOfRegion[to[edge]] !== workerOfRegion[region]) cost[edge] = -Infinity;
  }
  let blockOf = renumbered(count, (region) => sets.least(region));
  let graph = contracted({ load: new Float64Array(count).fill(1), first, to, cost }, blockOf);
  for (let before = Infinity; graph.load.length < 0.95 * before; ) {
    const pairs = matching(graph, 1.5 * size);
    before = graph.load.length;
    blockOf = blockOf.map((block) => pairs[block]);
    graph = contracted(graph, pairs);
  }
  return blockOf;
}
