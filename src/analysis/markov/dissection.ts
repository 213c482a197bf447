import type { Neighbours } from "./block.ts";

const SMALLEST_PART = 8;

/**
 * George's nested dissection: a level of a breadth-first search cuts a part in two, and is eliminated
 * after both halves. Returns the states in that order, or nothing if a level has more than `widest`.
 */
export function nestedDissection(neighbours: Neighbours, widest: number): Int32Array | undefined {
  const { first, state: neighbour } = neighbours;
  const size = first.length - 1;
  const [order, queue, level, seenBy] = Array.from({ length: 4 }, () => new Int32Array(size));
  const isPlaced = new Uint8Array(size);
  let [unplaced, searches] = [size, 0];
  const place = (state: number): void => {
    order[--unplaced] = state;
    isPlaced[state] = 1;
  };

  /** Fills the queue with the part that holds `start`, and returns its size. */
  function search(start: number): number {
    let count = 1;
    queue[0] = start;
    level[start] = 0;
    seenBy[start] = ++searches;
    for (let head = 0; head < count; head++) {
      const state = queue[head];
      for (let at = first[state]; at < first[state + 1]; at++) {
        const next = neighbour[at];
        if (isPlaced[next] || seenBy[next] === searches) continue;
        seenBy[next] = searches;
        level[next] = level[state] + 1;
        queue[count++] = next;
      }
    }
    return count;
  }

  // A state next to very many, such as the one after a reset, would leave no levels to cut along.
  const crowded = Math.max(4 * Math.sqrt(size), (8 * neighbour.length) / size);
  for (let state = 0; state < size; state++)
    if (first[state + 1] - first[state] > crowded) place(state);
  for (let start = 0; start < size; start++) {
    while (!isPlaced[start]) {
      const count = search(start);
      if (count <= SMALLEST_PART) {
        queue.subarray(0, count).forEach(place);
        break;
      }
      search(queue[count - 1]);
      const middle = level[queue[count >> 1]];
      const before = unplaced;
      for (let at = 0; at < count; at++) if (level[queue[at]] === middle) place(queue[at]);
      if (before - unplaced > widest) return undefined;
    }
  }
  return order;
}
