import FlatQueue from "flatqueue";
import type { CompiledNet } from "../../compile/compile.ts";
import type { Mapping } from "../../kernel/mapping.ts";
import { type CausalEdge, CausalityGraph, edgesBy } from "./causality-graph.ts";
import { type FutureList, findFutureLists } from "./future-lists.ts";

/** With more draws than this to look at for each bound, the least of them is not worth the time. */
const MOST_PEEKS = 64;

/**
 * The least model time from each event of one worker to a message that leaves it, by the shortest
 * paths through its LPs.
 */
export interface BorderDistances {
  readonly sourceOffsets: CausalityGraph["sourceOffsets"];
  /** Two for each source of events: on a path that no future list covers, and on any path. */
  readonly distances: Float64Array;
  /** The future lists that are the last on a path to a border. */
  readonly futureLists: readonly FutureList[];
  /** From a message that comes in to one that goes out, on the same two kinds of path. */
  readonly minUncoveredTransit: number;
  readonly minTransit: number;
}

/** Dijkstra's algorithm, backwards from the borders. */
function distancesTo(
  borders: readonly number[],
  into: (CausalEdge[] | undefined)[],
  mayPass: (edge: CausalEdge) => boolean,
): Float64Array {
  const distances = new Float64Array(into.length).fill(Infinity);
  const queue = new FlatQueue();
  for (const border of borders) {
    distances[border] = 0;
    queue.push(border, 0);
  }
  for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
    for (const edge of into[node] ?? []) {
      const distance = distances[node] + edge.delay;
      if (distance >= distances[edge.from] || !mayPass(edge)) continue;
      distances[edge.from] = distance;
      queue.push(edge.from, distance);
    }
  }
  return distances;
}

/** By worker. */
export function findBorderDistances(compiled: CompiledNet, mapping: Mapping): BorderDistances[] {
  const allFutureLists = findFutureLists(compiled);
  return mapping.lookahead.map((_, worker): BorderDistances => {
    const causality = new CausalityGraph(compiled.tables, mapping, worker);
    const into = edgesBy(causality, "to");
    const borders = mapping.lookahead.map((_, other) => causality.border(other));
    const futureListAt = new Map(
      allFutureLists.map((futureList) => [
        futureList.kind === "mode"
          ? causality.enables(futureList.index)
          : causality.joins(futureList.index),
        futureList,
      ]),
    );
    const shortest = distancesTo(borders, into, () => true);
    let uncovered = distancesTo(borders, into, ({ drawnAt }) => !futureListAt.has(drawnAt));
    let futureLists = [
      ...new Set(
        causality.edges.flatMap(
          ({ drawnAt, to }) => (uncovered[to] < Infinity && futureListAt.get(drawnAt)) || [],
        ),
      ),
    ];
    if (futureLists.reduce((sum, { count, draws }) => sum + count * draws.length, 0) > MOST_PEEKS)
      [futureLists, uncovered] = [[], shortest];
    const { sourceOffsets } = causality;
    const arrivalNodes = [...causality.arrivalNodes.values()].flat();
    const least = (distances: Float64Array): number =>
      arrivalNodes.reduce((found, node) => Math.min(found, distances[node]), Infinity);
    return {
      sourceOffsets,
      distances: new Float64Array(2 * sourceOffsets[3]).map(
        (_, at) => (at % 2 === 0 ? uncovered : shortest)[at >> 1],
      ),
      futureLists,
      minUncoveredTransit: least(uncovered),
      minTransit: least(shortest),
    };
  });
}
