import type { CompiledNet } from "../compile/compile.ts";
import { DisjointSets } from "../compile/disjoint-sets.ts";
import { movesOfBatch, slotOfMove } from "../compile/moves.ts";
import { Mode, OutputBatch, type Tables } from "../compile/tables.ts";
import { type Cuts, holdersOf, type Mapping, workerOfMode } from "../kernel/mapping.ts";
import { NONE } from "../model/flat/types.ts";
import type { Blocks } from "./blocks.ts";
import { contracted, type Graph, renumbered, totalOf } from "./clustering/graph.ts";
import { partition, rebalanced } from "./clustering/partition.ts";
import { forEachCrossing } from "./clustering/traffic.ts";

/** Without blocks, each worker has one. */
export function mappingOf(
  compiled: CompiledNet,
  workerOfRegion: Int32Array,
  workers: number,
  blocks: Blocks = { blockOfRegion: new Int32Array(workerOfRegion.length) },
): Mapping {
  const { blockOfRegion } = blocks;
  const lookahead = new Array<number>(workers).fill(Infinity);
  const blockLookahead = [...lookahead];
  forEachCrossing(compiled, (from, to, ahead) => {
    const worker = workerOfRegion[from];
    if (worker !== workerOfRegion[to]) lookahead[worker] = Math.min(lookahead[worker], ahead);
    else if (blockOfRegion[from] !== blockOfRegion[to]) {
      blockLookahead[worker] = Math.min(blockLookahead[worker], ahead);
    }
  });
  return { workerOfRegion, lookahead, ...blocks, blockLookahead };
}

/** By region: the index of its LP, or NONE. A region that LPs cut goes with its first node. */
export function lpOfRegions({ net, regions }: CompiledNet): { lpOf: Int32Array; cut: Set<number> } {
  const lpOf = new Int32Array(regions.count).fill(NONE);
  const cut = new Set<number>();
  net.lps.forEach(({ places, transitions }, lp) => {
    for (const node of [...places, ...transitions.map((index) => net.places.length + index)]) {
      const region = regions.ofNode[node];
      if (lpOf[region] === NONE) lpOf[region] = lp;
      else if (lpOf[region] !== lp) cut.add(lp);
    }
  });
  return { lpOf, cut };
}

/** The processors that the LPs name, in rising order. */
export function namedProcessors({ net }: CompiledNet): number[] {
  const named = net.lps.flatMap(({ processor }) => processor ?? []);
  return [...new Set(named)].sort((a, b) => a - b);
}

/** By LP: the worker of its processor, wrapping around if there are fewer workers. */
export function assignedWorkers(compiled: CompiledNet, workers: number): (number | undefined)[] {
  const workerOf = new Map<number | undefined, number>(
    namedProcessors(compiled).map((processor, at) => [processor, at % workers]),
  );
  return compiled.net.lps.map(({ processor }) => workerOf.get(processor));
}

/** By worker: the numbers of the processors that it stands for. One that no LP names takes the least free number. */
export function processorsOfWorkers(compiled: CompiledNet, workers: number): number[][] {
  const named = namedProcessors(compiled);
  let free = 0;
  return Array.from({ length: workers }, (_, worker) => {
    if (worker < named.length) return named.filter((_, at) => at % workers === worker);
    do free++;
    while (named.includes(free));
    return [free];
  });
}

/** By node, places first: the worker that runs it. */
export function workersOfNodes(
  { net, tables, layout, firstMode }: CompiledNet,
  mapping: Mapping,
): Uint8Array {
  return Uint8Array.from([
    ...net.places.map(
      (_, place) => holdersOf(tables, mapping, layout.holdingsOf(place)[0].tokens)[0],
    ),
    ...net.transitions.map((_, index) => workerOfMode(tables, mapping, firstMode[index])),
  ]);
}

/** What is mapped and moved as one: an LP or a loose region, with all that must stay `together` with it. */
export class MappingUnits {
  /** By region. */
  readonly unitOf: Int32Array;
  /** By unit: its first LP. */
  private readonly lpOf: number[] = [];

  constructor(
    private readonly compiled: CompiledNet,
    together: readonly (readonly number[])[],
  ) {
    const { lpOf } = lpOfRegions(compiled);
    const sets = new DisjointSets(lpOf.length);
    const firstOfLp: number[] = [];
    lpOf.forEach((lp, region) => {
      if (lp === NONE) return;
      firstOfLp[lp] ??= region;
      sets.join(region, firstOfLp[lp]);
    });
    for (const regions of together) for (const region of regions) sets.join(region, regions[0]);
    this.unitOf = renumbered(lpOf.length, (region) => sets.least(region));
    for (const [region, lp] of lpOf.entries())
      if (lp !== NONE) this.lpOf[this.unitOf[region]] ??= lp;
  }

  /** By region, its worker. LPs go to their processors, and the rest is cut so as to even out the load. */
  map(regions: Graph, workers: number): Int32Array {
    const { unitOf, lpOf } = this;
    const graph = contracted(regions, unitOf);
    const assigned = assignedWorkers(this.compiled, workers);
    const shares = new Array<number>(workers).fill(totalOf(graph.load) / workers);
    const freeOf = renumbered(graph.load.length, (unit) => {
      const assignedTo = assigned[lpOf[unit]];
      if (assignedTo !== undefined)
        shares[assignedTo] = Math.max(0, shares[assignedTo] - graph.load[unit]);
      return assignedTo === undefined ? unit : -1;
    });
    const partOf = partition(contracted(graph, freeOf), shares);
    return unitOf.map((unit) => assigned[lpOf[unit]] ?? partOf[freeOf[unit]]);
  }

  /** Another mapping for a load that has drifted, with how many units move and the part of the busiest worker's load, messages included, that is left. */
  remap(
    regions: Graph,
    before: Int32Array,
    workers: number,
  ): { workerOfRegion: Int32Array; moved: number; left: number } {
    const { unitOf, lpOf, compiled } = this;
    const graph = contracted(regions, unitOf);
    const was = new Int32Array(graph.load.length);
    for (const [region, unit] of unitOf.entries()) was[unit] = before[region];
    const now = rebalanced(graph, was, workers, (unit) => !compiled.net.lps[lpOf[unit]]?.pinned);
    const busiest = (workerOf: Int32Array): number => {
      const { load, first, cost } = contracted(graph, workerOf);
      return Math.max(
        ...load.map((own, at) => own + totalOf(cost.subarray(first[at], first[at + 1]))),
      );
    };
    return {
      workerOfRegion: unitOf.map((unit) => now[unit]),
      moved: now.filter((worker, unit) => worker !== was[unit]).length,
      left: busiest(now) / busiest(was),
    };
  }
}

/** The pairs of workers, sender first, that output batches go between. */
export function channelsOf(tables: Tables, mapping: Mapping): [number, number][] {
  const workers = mapping.lookahead.length;
  const channels = new Set<number>();
  for (let batch = 0; batch < tables.outputBatches.length; batch += OutputBatch.size) {
    const from = workerOfMode(
      tables,
      mapping,
      tables.outputBatches[batch + OutputBatch.mode] / Mode.size,
    );
    for (const move of movesOfBatch(tables, batch))
      for (const to of holdersOf(tables, mapping, slotOfMove(tables, move)))
        if (to !== from) channels.add(from * workers + to);
  }
  return [...channels].map((channel) => [Math.floor(channel / workers), channel % workers]);
}

/** A cut leaves no lookahead that holds for a whole worker, and no blocks. */
export function withCuts({ workerOfRegion, lookahead }: Mapping, cuts: Cuts): Mapping {
  return {
    workerOfRegion,
    cuts,
    lookahead: lookahead.map(() => 0),
    blockOfRegion: new Int32Array(workerOfRegion.length),
    blockLookahead: lookahead.map(() => Infinity),
  };
}
