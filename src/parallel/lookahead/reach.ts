import FlatQueue from "flatqueue";
import type { CompiledNet } from "../../compile/compile.ts";
import type { Mapping } from "../../kernel/share.ts";
import { type Cause, Causes, edgesBy } from "./causes.ts";
import { findGates, type Gate } from "./gates.ts";

/** With more draws than this to look at for each bound, the least of them is not worth the time. */
const MOST_PEEKS = 64;

/**
 * The least model time from each event of one worker to a message that leaves it, by the shortest
 * paths through its LPs.
 */
export interface Reach {
  readonly survey: Causes["survey"];
  /** Two for each source of events: on a path that no future list covers, and on any path. */
  readonly distances: Float64Array;
  /** The future lists that are the last on a path to a border. */
  readonly gates: readonly Gate[];
  /** From a message that comes in to one that goes out, on the same two kinds of path. */
  readonly openPassage: number;
  readonly passage: number;
}

/** Dijkstra's algorithm, backwards from the borders. */
function distancesTo(
  borders: readonly number[],
  into: (Cause[] | undefined)[],
  isOpen: (edge: Cause) => boolean,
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
      if (distance >= distances[edge.from] || !isOpen(edge)) continue;
      distances[edge.from] = distance;
      queue.push(edge.from, distance);
    }
  }
  return distances;
}

/** By worker. */
export function findReach(compiled: CompiledNet, mapping: Mapping): Reach[] {
  const allGates = findGates(compiled);
  return mapping.lookahead.map((_, worker): Reach => {
    const causes = new Causes(compiled.tables, mapping, worker);
    const into = edgesBy(causes, "to");
    const borders = mapping.lookahead.map((_, other) => causes.border(other));
    const gateAt = new Map(
      allGates.map((gate) => [
        gate.kind === "mode" ? causes.wakes(gate.index) : causes.joins(gate.index),
        gate,
      ]),
    );
    const gated = distancesTo(borders, into, () => true);
    let open = distancesTo(borders, into, ({ gate }) => !gateAt.has(gate));
    let gates = [
      ...new Set(
        causes.edges.flatMap(({ gate, to }) => (open[to] < Infinity && gateAt.get(gate)) || []),
      ),
    ];
    if (gates.reduce((sum, { count, draws }) => sum + count * draws.length, 0) > MOST_PEEKS)
      [gates, open] = [[], gated];
    const { survey } = causes;
    const landings = [...causes.landings.values()].flat();
    const least = (distances: Float64Array): number =>
      landings.reduce((found, node) => Math.min(found, distances[node]), Infinity);
    return {
      survey,
      distances: new Float64Array(2 * survey[3]).map(
        (_, at) => (at % 2 === 0 ? open : gated)[at >> 1],
      ),
      gates,
      openPassage: least(open),
      passage: least(gated),
    };
  });
}
