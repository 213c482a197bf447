import { Components, GrowableArray } from "../graph.ts";
import type { Block } from "./block.ts";

/** An edge with less than this share of its state's rate is weak. */
const WEAK = 1e-4;

/**
 * Sweeps hardly move probability between groups of states that only weak edges join, such as rare
 * failures, and so seem to converge while they are far off. The chain of the groups settles that part.
 */
export class Aggregation {
  readonly count: number;
  private readonly block: Block;
  private readonly groupOf: Int32Array;
  /** The edges between groups, listed by their target group. */
  private readonly crossing: Int32Array;
  private readonly shape: Pick<Block, "size" | "first" | "source" | "bandwidth">;

  constructor(block: Block) {
    const { size, first, source } = block;
    const [groupOf, count] = groupsOf(block);
    const into = Array.from({ length: count }, (): number[] => []);
    let bandwidth = 0;
    for (let state = 0; count > 1 && state < size; state++) {
      for (let edge = first[state]; edge < first[state + 1]; edge++) {
        const apart = Math.abs(groupOf[source[edge]] - groupOf[state]);
        if (apart > 0) into[groupOf[state]].push(edge);
        bandwidth = Math.max(bandwidth, apart);
      }
    }
    const starts = new Int32Array(count + 1);
    for (const [group, edges] of into.entries()) starts[group + 1] = starts[group] + edges.length;
    this.block = block;
    this.count = count;
    this.groupOf = groupOf;
    this.crossing = Int32Array.from(into.flat());
    const sources = this.crossing.map((edge) => groupOf[source[edge]]);
    this.shape = { size: count, first: starts, source: sources, bandwidth };
  }

  /** Rescales each group by the solution of the chain of groups. Returns whether there is one. */
  correct(
    time: Float64Array,
    inflow: Float64Array | undefined,
    solve: (coarse: Block, inflow: Float64Array | undefined) => Float64Array | undefined,
  ): boolean {
    const { block, groupOf, shape } = this;
    const mass = this.gather(time);
    const leak = this.gather(
      time.map((own, state) => (own / mass[groupOf[state]]) * block.leak[state]),
    );
    const total = leak.slice();
    const rate = new Float64Array(this.crossing.length);
    this.crossing.forEach((edge, at) => {
      rate[at] = (time[block.source[edge]] / mass[shape.source[at]]) * block.rate[edge];
      total[shape.source[at]] += rate[at];
    });
    const wanted = solve({ ...shape, rate, total, leak }, inflow && this.gather(inflow));
    for (let state = 0; wanted && state < time.length; state++)
      time[state] = (time[state] / mass[groupOf[state]]) * wanted[groupOf[state]];
    return wanted !== undefined;
  }

  private gather(values: Float64Array): Float64Array {
    // Compensated, for the reason that `sum` goes by halves.
    const [totals, lost] = [new Float64Array(this.count), new Float64Array(this.count)];
    for (let state = 0; state < values.length; state++) {
      const group = this.groupOf[state];
      const term = values[state] - lost[group];
      const total = totals[group] + term;
      lost[group] = total - totals[group] - term;
      totals[group] = total;
    }
    return totals;
  }
}

/** A group is a set that strong edges do not leave, with states whose strong edges lead to it. */
function groupsOf(block: Block): [Int32Array, number] {
  const { size, first, source, rate, total, leak } = block;
  const isStrong = (edge: number): boolean => rate[edge] >= WEAK * total[source[edge]];
  const groupOf = new Int32Array(size);
  if (source.every((_, edge) => isStrong(edge))) return [groupOf, 1];

  const backward = { first: new Int32Array(size + 1), target: new GrowableArray(Int32Array) };
  for (let state = 0; state < size; state++) {
    for (let edge = first[state]; edge < first[state + 1]; edge++)
      if (isStrong(edge)) backward.target.push(source[edge]);
    backward.first[state + 1] = backward.target.length;
  }
  const target = backward.target.view();
  const before = (state: number): Int32Array =>
    target.subarray(backward.first[state], backward.first[state + 1]);
  const { of, count } = new Components({ first: backward.first, target });
  const isLeft = new Uint8Array(count);
  for (let state = 0; state < size; state++) {
    if (leak[state] >= WEAK * total[state]) isLeft[of[state]] = 1;
    for (const earlier of before(state)) if (of[earlier] !== of[state]) isLeft[of[earlier]] = 1;
  }

  // What only leads out of the block stays in the group -1.
  const label = of.map((component) => (isLeft[component] ? -1 : component));
  const queue = [...label.keys()].filter((state) => label[state] >= 0);
  for (const state of queue) {
    for (const earlier of before(state)) {
      if (label[earlier] >= 0) continue;
      label[earlier] = label[state];
      queue.push(earlier);
    }
  }
  // Numbering groups in the order of their states keeps the band narrow.
  const numbers = new Map<number, number>();
  label.forEach((each, state) => {
    groupOf[state] = numbers.get(each) ?? numbers.size;
    numbers.set(each, groupOf[state]);
  });
  return [groupOf, numbers.size];
}
