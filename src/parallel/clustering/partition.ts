import FlatQueue from "flatqueue";
import { contracted, type Graph, matching, renumbered, totalOf } from "./graph.ts";

/** A graph is coarsened to about this many vertices, and cut there from so many starts. */
const COARSEST = 48;
const STARTS = 8;
/** Of the whole load: how far a side may be from its share. */
const TOLERANCE = 0.08;
/** Within that, a unit of excess load counts as this much of the cut's cost. */
const COST_OF_EXCESS = 2;
const MOST_PASSES = 6;
/** A pass gives up after this many moves without a better cut. */
const MOVES_UPHILL = 120;

/** Two sides of a graph, improved by the method of Fiduccia and Mattheyses. */
class Bisection {
  private cut = 0;
  /** The load of side 0 beyond its share. */
  private excess: number;
  /** By vertex: how much less the cut would cost with it on the other side. */
  private readonly gain: Float64Array;
  private readonly slack: number;

  constructor(
    private readonly graph: Graph,
    readonly side: Uint8Array,
    share: number,
  ) {
    const { load, first, to, cost } = graph;
    const total = totalOf(load);
    this.slack = TOLERANCE * total;
    this.excess = -share * total;
    this.gain = new Float64Array(load.length);
    for (let vertex = 0; vertex < load.length; vertex++) {
      if (side[vertex] === 0) this.excess += load[vertex];
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        const isCut = side[to[edge]] !== side[vertex];
        this.gain[vertex] += isCut ? cost[edge] : -cost[edge];
        if (isCut) this.cut += cost[edge] / 2;
      }
    }
  }

  get imbalance(): number {
    return Math.max(0, Math.abs(this.excess) - this.slack);
  }

  get cost(): number {
    return this.cut + COST_OF_EXCESS * Math.abs(this.excess);
  }

  /** Being within the tolerance comes first. */
  isBetterThan({ imbalance, cost }: Pick<Bisection, "imbalance" | "cost">): boolean {
    return Math.abs(this.imbalance - imbalance) > 1e-9 * this.slack
      ? this.imbalance < imbalance
      : this.cost < cost * (1 - 1e-9);
  }

  refine(): this {
    for (let pass = 0; pass < MOST_PASSES && this.pass(); pass++);
    return this;
  }

  /** Moves each vertex once at most, always from the heavier side, and goes back to the best cut seen. */
  private pass(): boolean {
    const { side, gain, graph } = this;
    const { first, to } = graph;
    const queues = [new FlatQueue(), new FlatQueue()];
    const isMoved = new Uint8Array(side.length);
    for (let vertex = 0; vertex < side.length; vertex++)
      queues[side[vertex]].push(vertex, -gain[vertex]);
    const moves: number[] = [];
    let best = { imbalance: this.imbalance, cost: this.cost, moves: 0 };
    while (moves.length - best.moves < MOVES_UPHILL) {
      const queue = queues[this.excess > 0 ? 0 : 1];
      const key = queue.peekValue();
      const vertex = queue.pop();
      if (vertex === undefined) break;
      if (isMoved[vertex] || key !== -gain[vertex]) continue;
      isMoved[vertex] = 1;
      moves.push(vertex);
      this.move(vertex);
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++)
        queues[side[to[edge]]].push(to[edge], -gain[to[edge]]);
      if (this.isBetterThan(best))
        best = { imbalance: this.imbalance, cost: this.cost, moves: moves.length };
    }
    for (const vertex of moves.slice(best.moves)) this.move(vertex);
    return best.moves > 0;
  }

  private move(vertex: number): void {
    const {
      side,
      gain,
      graph: { load, first, to, cost },
    } = this;
    this.excess += side[vertex] === 0 ? -load[vertex] : load[vertex];
    this.cut -= gain[vertex];
    gain[vertex] = -gain[vertex];
    side[vertex] ^= 1;
    for (let edge = first[vertex]; edge < first[vertex + 1]; edge++)
      gain[to[edge]] += side[to[edge]] === side[vertex] ? -2 * cost[edge] : 2 * cost[edge];
  }
}

/** The graph is coarsened, cut, and refined on the way back (Karypis and Kumar's multilevel scheme). */
function bisect(graph: Graph, share: number): Uint8Array {
  const count = graph.load.length;
  const groupOf =
    count > COARSEST ? matching(graph, (2 * totalOf(graph.load)) / COARSEST) : undefined;
  const coarse = groupOf && contracted(graph, groupOf);
  if (groupOf && coarse && coarse.load.length < 0.95 * count) {
    const sides = bisect(coarse, share);
    return new Bisection(
      graph,
      new Uint8Array(count).map((_, vertex) => sides[groupOf[vertex]]),
      share,
    ).refine().side;
  }
  const starts = Math.min(count, STARTS);
  return Array.from({ length: starts }, (_, start) => {
    const side = new Uint8Array(count).fill(1);
    side[Math.floor((start * count) / starts)] = 0;
    return new Bisection(graph, side, share).refine();
  }).reduce((best, other) => (other.isBetterThan(best) ? other : best)).side;
}

/** By vertex, its part: a cheap cut into parts whose loads are in proportion to the shares. */
export function partition(graph: Graph, shares: readonly number[]): Int32Array {
  const count = graph.load.length;
  const partOf = new Int32Array(count);
  if (shares.length < 2 || count === 0) return partOf;
  const halves = [shares.slice(0, shares.length >> 1), shares.slice(shares.length >> 1)];
  const side = bisect(graph, totalOf(halves[0]) / (totalOf(shares) || 1));
  halves.forEach((own, half) => {
    const within = renumbered(count, (vertex) => (side[vertex] === half ? vertex : -1));
    const parts = own.length > 1 ? partition(contracted(graph, within), own) : undefined;
    for (let vertex = 0; vertex < count; vertex++)
      if (side[vertex] === half)
        partOf[vertex] = half * halves[0].length + (parts?.[within[vertex]] ?? 0);
  });
  return partOf;
}

/**
 * Evens out the loads of parts with few moves: from the heaviest to the lightest, those vertices first
 * that cost the cut least.
 */
export function rebalanced(
  graph: Graph,
  before: Int32Array,
  parts: number,
  mayMove: (vertex: number) => boolean,
): Int32Array {
  const { load, first, to, cost } = graph;
  const partOf = before.slice();
  const loads = new Array<number>(parts).fill(0);
  for (const [vertex, part] of partOf.entries()) loads[part] += load[vertex];
  const fair = totalOf(load) / parts;
  for (let round = 1; round < parts; round++) {
    const [heavy, light] = [loads.indexOf(Math.max(...loads)), loads.indexOf(Math.min(...loads))];
    const queue = new FlatQueue();
    const offer = (vertex: number): void => {
      if (partOf[vertex] !== heavy || !mayMove(vertex)) return;
      let price = 0;
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++)
        price +=
          partOf[to[edge]] === heavy ? cost[edge] : partOf[to[edge]] === light ? -cost[edge] : 0;
      queue.push(vertex, price / load[vertex]);
    };
    for (const vertex of partOf.keys()) offer(vertex);
    for (
      let vertex = queue.pop();
      vertex !== undefined && loads[heavy] > fair && loads[light] < fair;
      vertex = queue.pop()
    ) {
      if (partOf[vertex] !== heavy || loads[light] + load[vertex] >= loads[heavy]) continue;
      partOf[vertex] = light;
      loads[heavy] -= load[vertex];
      loads[light] += load[vertex];
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) offer(to[edge]);
    }
  }
  return partOf;
}
