// Orders a large net's blocks by their distance from other workers, for the kernel's sweeps.

import type { Graph } from "./clustering/graph.ts";

/** The vertices of a worker by their distance from `start`, then those of other components likewise. */
function* levelsOf(
  { first, to }: Graph,
  own: readonly number[],
  start: readonly number[],
): Generator<readonly number[]> {
  const unseen = new Uint8Array(first.length);
  for (const vertex of own) unseen[vertex] = 1;
  let level = start;
  for (const vertex of start) unseen[vertex] = 0;
  for (let seed = 0; ; ) {
    if (level.length === 0) {
      while (seed < own.length && !unseen[own[seed]]) seed++;
      if (seed === own.length) return;
      unseen[own[seed]] = 0;
      level = [own[seed]];
    }
    yield level;
    const next: number[] = [];
    for (const vertex of level) {
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        if (unseen[to[edge]]) next.push(to[edge]);
        unseen[to[edge]] = 0;
      }
    }
    level = next;
  }
}

/**
 * Cuts each worker's vertices into bands by their distance from the `border`, and the bands into
 * blocks with a load of about `size`.
 */
export function cutIntoBands(
  graph: Graph,
  workerOf: Int32Array,
  border: readonly number[],
  size: number,
): { blockOf: Int32Array; bandOfBlock: Int32Array } {
  const blockOf = new Int32Array(workerOf.length);
  const bands: number[] = [];
  for (const worker of new Set(workerOf)) {
    const isOwn = (vertex: number): boolean => workerOf[vertex] === worker;
    let [band, filled] = [-1, Infinity];
    for (const level of levelsOf(graph, [...workerOf.keys()].filter(isOwn), border.filter(isOwn))) {
      // Narrow levels share a block, and a wide one is divided evenly.
      const load = level.reduce((sum, vertex) => sum + graph.load[vertex], 0);
      const parts = Math.max(1, Math.round(load / size));
      if (filled + load >= 1.5 * size) {
        band++;
        filled = 0;
        for (let part = 0; part < parts; part++) bands.push(band);
      }
      let before = 0;
      for (const vertex of level) {
        blockOf[vertex] = bands.length - parts + Math.floor((parts * before) / load);
        before += graph.load[vertex];
      }
      filled += load;
    }
  }
  return { blockOf, bandOfBlock: Int32Array.from(bands) };
}
