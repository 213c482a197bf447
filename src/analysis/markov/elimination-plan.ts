// The order in which to eliminate a block's states, and the edges that doing so creates.

import { type Neighbours, neighboursOf, type Pattern } from "./block.ts";
import { nestedDissection } from "./dissection.ts";

/** About 500 MB. */
const MOST_ENTRIES = 2.5e7;
/** Multiplications per edge below which a better order would not repay the search for it. */
const TRIVIAL = 50;

/** A pivot is a state's position in the order. */
export interface EliminationPlan {
  readonly pivotOf: Int32Array;
  /** By pivot: the range of `later` with its neighbours when its turn comes, in rising order. */
  readonly first: Int32Array;
  readonly later: Int32Array;
  /** In multiplications. */
  readonly cost: number;
}

/** Nothing if it would take more than `mostCost` multiplications, or too much memory. */
export function planElimination(pattern: Pattern, mostCost: number): EliminationPlan | undefined {
  const { size, source } = pattern;
  const neighbours = neighboursOf(pattern);
  // Markings are numbered breadth first, so the reverse order keeps to a band.
  const reverse = new Int32Array(size).map((_, at) => size - 1 - at);
  let best = countFill(neighbours, reverse, mostCost);
  if (!best || best.cost > TRIVIAL * source.length) {
    const bound = best?.cost ?? mostCost;
    const order = nestedDissection(neighbours, Math.cbrt(1.5 * bound));
    best = (order && countFill(neighbours, order, bound)) ?? best;
  }
  if (!best) return undefined;
  const { order, pivotOf, counts, cost } = best;
  const first = new Int32Array(size + 1);
  for (let pivot = 0; pivot < size; pivot++) first[pivot + 1] = first[pivot] + counts[pivot];
  const later = new Int32Array(first[size]);
  const next = first.slice();
  eachEntry(neighbours, order, pivotOf, (earlier, pivot) => {
    later[next[earlier]++] = pivot;
    return true;
  });
  return { pivotOf, first, later, cost };
}

function countFill(
  neighbours: Neighbours,
  order: Int32Array,
  mostCost: number,
): { order: Int32Array; pivotOf: Int32Array; counts: Int32Array; cost: number } | undefined {
  const [pivotOf, counts] = [new Int32Array(order.length), new Int32Array(order.length)];
  for (let pivot = 0; pivot < order.length; pivot++) pivotOf[order[pivot]] = pivot;
  let [cost, entries] = [0, 0];
  const fits = eachEntry(neighbours, order, pivotOf, (earlier) => {
    cost += 2 * counts[earlier]++ + 1;
    return cost <= mostCost && ++entries <= MOST_ENTRIES;
  });
  return fits ? { order, pivotOf, counts, cost } : undefined;
}

/** Walks up the elimination tree from each pivot's earlier neighbours, while `visit` returns true. */
function eachEntry(
  { first, state: neighbour }: Neighbours,
  order: Int32Array,
  pivotOf: Int32Array,
  visit: (earlier: number, pivot: number) => boolean,
): boolean {
  const parent = new Int32Array(order.length).fill(-1);
  const seenBy = new Int32Array(order.length).fill(-1);
  for (let pivot = 0; pivot < order.length; pivot++) {
    const state = order[pivot];
    for (let at = first[state]; at < first[state + 1]; at++) {
      let earlier = pivotOf[neighbour[at]];
      for (; earlier < pivot && seenBy[earlier] !== pivot; earlier = parent[earlier]) {
        seenBy[earlier] = pivot;
        if (parent[earlier] < 0) parent[earlier] = pivot;
        if (!visit(earlier, pivot)) return false;
      }
    }
  }
  return true;
}
