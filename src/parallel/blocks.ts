// Cuts each worker's regions into blocks that fit the cache, each with an event list of its own.

import type { CompiledNet } from "../compile/compile.ts";
import { DisjointSets } from "../compile/disjoint-sets.ts";
import { cutIntoBands } from "./bands.ts";
import { contracted, type Graph, matching, renumbered } from "./clustering/graph.ts";
import { forEachCrossing } from "./clustering/traffic.ts";

/** A block of this many regions has a shallow event list, and its records fit the cache. */
const REGIONS_PER_BLOCK = 256;
/** With fewer events per block and window, going round the blocks costs more than it saves. */
const EVENTS_PER_TURN = 8;

/** Bands part more neighbours than compact blocks do, which pays only far beyond the cache's size. */
const REGIONS_WORTH_SWEEPING = 16_000;
/** A band is thin, so it takes more regions before most of its arcs stay inside it. */
const REGIONS_PER_BAND = 512;

export interface Blocks {
  readonly blockOfRegion: Int32Array;
  readonly bandOfBlock?: Int32Array;
}

export function needsBlocks({ regions }: CompiledNet): boolean {
  return regions.count > REGIONS_PER_BLOCK;
}

/**
 * Blocks part only across arcs with lookahead. They are bands in a very large net, and else made by
 * pairing neighbours again and again. `rate` is the net's events per unit of time.
 */
export function cutIntoBlocks(
  compiled: CompiledNet,
  traffic: Graph,
  workerOfRegion: Int32Array,
  together: readonly (readonly number[])[],
  rate: number,
): Blocks {
  const { count } = compiled.regions;
  const sets = new DisjointSets(count);
  for (const regions of together) for (const region of regions) sets.join(region, regions[0]);
  let window = Infinity;
  const receivers: number[] = [];
  forEachCrossing(compiled, (from, to, lookahead) => {
    if (workerOfRegion[from] !== workerOfRegion[to]) receivers.push(to);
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
  if (count >= REGIONS_WORTH_SWEEPING && graph.load.length >= count / size) {
    const workerOf = new Int32Array(graph.load.length);
    for (const [region, group] of blockOf.entries()) workerOf[group] = workerOfRegion[region];
    const border = [...new Set(receivers.map((region) => blockOf[region]))];
    const bands = cutIntoBands(graph, workerOf, border, Math.max(size, REGIONS_PER_BAND));
    return {
      blockOfRegion: blockOf.map((group) => bands.blockOf[group]),
      bandOfBlock: bands.bandOfBlock,
    };
  }
  const merge = (merged: Int32Array): void => {
    blockOf = blockOf.map((block) => merged[block]);
    graph = contracted(graph, merged);
  };
  for (let before = Infinity; graph.load.length < 0.95 * before; ) {
    before = graph.load.length;
    merge(matching(graph, 1.5 * size));
    // Pairing strands small blocks among large ones, and each would cost a turn in every window.
    merge(absorbing(graph, Math.min(size, count / graph.load.length) / 2));
  }
  return { blockOfRegion: blockOf };
}

/** Joins each vertex with less than the `least` load to the larger neighbour that it is most tightly bound to. */
function absorbing({ load, first, to, cost }: Graph, least: number): Int32Array {
  return renumbered(load.length, (vertex) => {
    let [host, best] = [vertex, -1];
    for (let edge = first[vertex]; load[vertex] < least && edge < first[vertex + 1]; edge++)
      if (load[to[edge]] >= least && cost[edge] > best) [host, best] = [to[edge], cost[edge]];
    return host;
  });
}
