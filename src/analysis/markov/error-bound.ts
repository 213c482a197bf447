// A proof of how close each probability of a closed block is to the true one.
//
// If changing some rates by the shares e1, e2, ... makes a distribution balance exactly, then by the
// Markov chain tree theorem each of its probabilities is right to a share of about e1 + e2 + .... The
// rates changed here are those of a spanning tree of the largest flows. A set of states that is rarely
// entered hangs on it by a small flow, so an imbalance that no sweep would notice counts in full.

import { type ClosedBlock, CompensatedSums } from "./block.ts";

/**
 * An iteration feeds each state this flow from the likeliest one, so that no probability underflows.
 * It is the chain with these edges that is checked.
 */
export const FLOOR = 1e-280;
/** What the floor may add to the relative error of a state that counts as resolved. */
const FLOOR_SHARE = 1e-15;

export interface ErrorBound {
  /** Of each resolved probability. It is a bound only while it is well below 1. */
  readonly relative: number;
  /** The probability of the states that the floor may have fed. */
  readonly unresolved: number;
}

/** Each cluster's largest flow to or from another: one round of Borůvka's algorithm. */
interface Forest {
  readonly flow: Float64Array;
  /** The states at the near end and the far end of that edge. */
  readonly near: Int32Array;
  readonly far: Int32Array;
  /** Leaves first. A root has the parent -1. */
  readonly order: Int32Array;
  readonly parent: Int32Array;
}

export function errorBound(block: ClosedBlock, probability: Float64Array): ErrorBound {
  const { size, total } = block;
  let likeliest = 0;
  for (let state = 1; state < size; state++) {
    if (probability[state] * total[state] > probability[likeliest] * total[likeliest])
      likeliest = state;
  }
  /** By state: what the changes so far add to its inflow. */
  const changed = new Float64Array(size);
  // The flows themselves are rounded.
  let relative = Number.EPSILON * size;
  let smallestFlow = Infinity;

  /** Between the trees of a forest first, so that large flows within them never drown small ones. */
  function balance(clusterOf: Int32Array, count: number): void {
    const { forest, imbalance } = survey(block, probability, clusterOf, count);
    const { flow, near, far, order, parent } = forest;
    const treeOf = new Int32Array(count);
    let trees = 0;
    for (let at = count - 1; at >= 0; at--)
      treeOf[order[at]] = parent[order[at]] < 0 ? trees++ : treeOf[parent[order[at]]];
    if (trees > 1 && trees < count) {
      balance(
        clusterOf.map((cluster) => treeOf[cluster]),
        trees,
      );
    }
    const feeder = clusterOf[likeliest];
    for (let state = 0; state < size; state++) {
      imbalance[clusterOf[state]] += changed[state];
      if (clusterOf[state] === feeder) continue;
      imbalance[clusterOf[state]] += FLOOR;
      imbalance[feeder] -= FLOOR;
    }
    for (const cluster of order) {
      if (!(flow[cluster] > 0)) relative = Infinity;
      if (parent[cluster] < 0) continue;
      const excess = imbalance[cluster];
      relative += Math.abs(excess) / flow[cluster];
      smallestFlow = Math.min(smallestFlow, flow[cluster]);
      imbalance[parent[cluster]] += excess;
      changed[near[cluster]] -= excess;
      changed[far[cluster]] += excess;
    }
  }

  balance(
    new Int32Array(size).map((_, state) => state),
    size,
  );
  // The floor's share in a state is at most all its flow, times the resistance of a path to the state.
  const least = (FLOOR * size * size) / FLOOR_SHARE;
  return {
    relative: Number.isNaN(relative) ? Infinity : relative * (1 + 2 * Math.min(1, relative)),
    unresolved: smallestFlow < least ? probabilityBeyond(block, probability, likeliest, least) : 0,
  };
}

/** The forest of the clusters, and by how much the inflow of each exceeds its outflow. */
function survey(
  { size, first, source, rate }: ClosedBlock,
  probability: Float64Array,
  clusterOf: Int32Array,
  count: number,
): { forest: Forest; imbalance: Float64Array } {
  const flow = new Float64Array(count);
  const [near, far] = [new Int32Array(count), new Int32Array(count)];
  const imbalance = new CompensatedSums(count);
  for (let to = 0; to < size; to++) {
    const entered = clusterOf[to];
    for (let edge = first[to]; edge < first[to + 1]; edge++) {
      const from = source[edge];
      const left = clusterOf[from];
      if (left === entered) continue;
      const own = probability[from] * rate[edge];
      imbalance.add(entered, own);
      imbalance.add(left, -own);
      // Of equal flows the first wins at both ends, so the only cycles are two ends of one edge.
      if (own > flow[entered]) {
        flow[entered] = own;
        near[entered] = to;
        far[entered] = from;
      }
      if (own > flow[left]) {
        flow[left] = own;
        near[left] = from;
        far[left] = to;
      }
    }
  }
  const parent = far.map((state, cluster) => (flow[cluster] > 0 ? clusterOf[state] : -1));
  const children = new Int32Array(count);
  for (let cluster = 0; cluster < count; cluster++) {
    if (parent[cluster] < 0 || parent[parent[cluster]] === cluster) parent[cluster] = -1;
    else children[parent[cluster]]++;
  }
  const order = new Int32Array(count);
  let placed = 0;
  for (let cluster = 0; cluster < count; cluster++)
    if (children[cluster] === 0) order[placed++] = cluster;
  for (let at = 0; at < placed; at++) {
    const above = parent[order[at]];
    if (above >= 0 && --children[above] === 0) order[placed++] = above;
  }
  return { forest: { flow, near, far, order, parent }, imbalance: imbalance.totals() };
}

/** Of the states that no path of flows of at least `least` joins to `start`. */
function probabilityBeyond(
  { size, first, source, rate }: ClosedBlock,
  probability: Float64Array,
  start: number,
  least: number,
): number {
  const leader = new Int32Array(size).map((_, state) => state);
  const find = (state: number): number => {
    let at = state;
    for (; leader[at] !== at; at = leader[at]) leader[at] = leader[leader[at]];
    return at;
  };
  for (let to = 0; to < size; to++) {
    for (let edge = first[to]; edge < first[to + 1]; edge++)
      if (probability[source[edge]] * rate[edge] >= least) leader[find(to)] = find(source[edge]);
  }
  return probability.reduce(
    (all, own, state) => (find(state) === find(start) ? all : all + own),
    0,
  );
}
