import type { CompiledNet } from "../compile/compile.ts";
import { DisjointSets } from "../compile/disjoint-sets.ts";
import { modeLookahead } from "../compile/lookahead.ts";
import type { Mapping } from "../kernel/share.ts";
import { NONE } from "../model/flat/types.ts";

/** Calls back for each output arc that leads from one region to another. */
export function forEachCrossing(
  { net, regions }: CompiledNet,
  visit: (from: number, to: number, lookahead: number, transition: number) => void,
): void {
  net.transitions.forEach((transition, index) => {
    const from = regions.ofNode[net.places.length + index];
    for (const mode of transition.modes) {
      const lookahead = modeLookahead(transition, mode);
      for (const { place } of mode.output) {
        if (regions.ofNode[place] !== from) visit(from, regions.ofNode[place], lookahead, index);
      }
    }
  });
}

/** Without blocks, each worker has one. */
export function mappingOf(
  compiled: CompiledNet,
  workerOfRegion: Int32Array,
  workers: number,
  blockOfRegion: Int32Array = new Int32Array(workerOfRegion.length),
): Mapping {
  const lookahead = new Array<number>(workers).fill(Infinity);
  const blockLookahead = [...lookahead];
  forEachCrossing(compiled, (from, to, ahead) => {
    const worker = workerOfRegion[from];
    if (worker !== workerOfRegion[to]) lookahead[worker] = Math.min(lookahead[worker], ahead);
    else if (blockOfRegion[from] !== blockOfRegion[to]) {
      blockLookahead[worker] = Math.min(blockLookahead[worker], ahead);
    }
  });
  return { workerOfRegion, lookahead, blockOfRegion, blockLookahead };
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

/**
 * An LP with a processor goes to that processor's worker, round and round if there are fewer
 * workers. The other LPs and the loose regions even out the load, in the order of the document,
 * which keeps neighbours together. `load` and the result are by region.
 */
export function mapRegions(compiled: CompiledNet, workers: number, load: Float64Array): Int32Array {
  const { lpOf } = lpOfRegions(compiled);
  const workerOfProcessor = new Map(namedProcessors(compiled).map((p, at) => [p, at % workers]));
  const workerOfRegion = lpOf.map((lp) => {
    const processor = compiled.net.lps[lp]?.processor;
    return processor === undefined ? NONE : (workerOfProcessor.get(processor) ?? NONE);
  });
  const carried = new Float64Array(workers);
  workerOfRegion.forEach((worker, region) => {
    if (worker !== NONE) carried[worker] += load[region];
  });
  const fairShare = load.reduce((sum, part) => sum + part, 0) / workers;
  const loadOf = (group: number[]): number => group.reduce((sum, region) => sum + load[region], 0);

  const isFree = (region: number): boolean => workerOfRegion[region] === NONE;
  let groups = groupRegions(compiled, lpOf, isFree, true);
  if (groups.some((group) => loadOf(group) > 1.25 * fairShare)) {
    groups = groupRegions(compiled, lpOf, isFree, false);
  }
  let worker = 0;
  for (const group of groups) {
    const added = loadOf(group);
    const isFull = (): boolean => carried[worker] > 0 && carried[worker] + added / 2 > fairShare;
    while (worker < workers - 1 && isFull()) worker++;
    carried[worker] += added;
    for (const region of group) workerOfRegion[region] = worker;
  }
  return workerOfRegion;
}

/** Moves each set of regions, and those that overlap with it, to the worker of its first. */
export function keepTogether(
  workerOfRegion: Int32Array,
  together: readonly (readonly number[])[],
): Int32Array {
  const sets = new DisjointSets(workerOfRegion.length);
  for (const regions of together) for (const region of regions) sets.join(region, regions[0]);
  return workerOfRegion.map((_, region) => workerOfRegion[sets.least(region)]);
}

/** The free regions that stay together: those of an LP, and if asked those with no lookahead between them. */
function groupRegions(
  compiled: CompiledNet,
  lpOf: Int32Array,
  isFree: (region: number) => boolean,
  keepLookahead: boolean,
): number[][] {
  const sets = new DisjointSets(lpOf.length);
  const firstOfLp = new Map<number, number>();
  lpOf.forEach((lp, region) => {
    if (lp === NONE) return;
    if (!firstOfLp.has(lp)) firstOfLp.set(lp, region);
    sets.join(region, firstOfLp.get(lp) ?? region);
  });
  if (keepLookahead) {
    forEachCrossing(compiled, (from, to, lookahead) => {
      if (lookahead === 0 && isFree(from) && isFree(to)) sets.join(from, to);
    });
  }
  const groups = new Map<number, number[]>();
  for (let region = 0; region < lpOf.length; region++) {
    const root = sets.least(region);
    if (isFree(region) && !groups.get(root)?.push(region)) groups.set(root, [region]);
  }
  return [...groups.values()];
}
