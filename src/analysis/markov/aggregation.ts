import { GrowableArray } from "../graph.ts";
import { type ClosedBlock, CompensatedSums, neighboursOf } from "./block.ts";

/** A flow is strong for a state if it is at least this share of the state's largest. */
const STRONG = 0.4;

/**
 * The chain of small groups of neighbouring states. A state joins a group only by a flow that is strong
 * for it, so no group spans a rare transition, or the unlikely states between two stable regimes.
 */
export class Aggregation {
  /** Its rates are those of the latest `restrict`. */
  readonly coarse: ClosedBlock;
  private readonly fine: ClosedBlock;
  private readonly groupOf: Int32Array;
  /** By edge: the coarse edge that it is part of, or -1 within a group. */
  private readonly coarseEdge: Int32Array;

  constructor(fine: ClosedBlock, probability: Float64Array) {
    const [groupOf, size] = groupsOf(fine, probability);
    const firstMember = new Int32Array(size + 1);
    for (const group of groupOf) firstMember[group]++;
    for (let group = 1; group <= size; group++) firstMember[group] += firstMember[group - 1];
    const members = new Int32Array(fine.size);
    for (let state = 0; state < fine.size; state++) members[--firstMember[groupOf[state]]] = state;

    const first = new Int32Array(size + 1);
    const source = new GrowableArray(Int32Array);
    const latestFrom = new Int32Array(size).fill(-1);
    this.coarseEdge = new Int32Array(fine.source.length).fill(-1);
    for (let group = 0; group < size; group++) {
      for (let at = firstMember[group]; at < firstMember[group + 1]; at++) {
        for (let edge = fine.first[members[at]]; edge < fine.first[members[at] + 1]; edge++) {
          const from = groupOf[fine.source[edge]];
          if (from === group) continue;
          if (latestFrom[from] < first[group]) {
            latestFrom[from] = source.length;
            source.push(from);
          }
          this.coarseEdge[edge] = latestFrom[from];
        }
      }
      first[group + 1] = source.length;
    }
    const [rate, total] = [new Float64Array(source.length), new Float64Array(size)];
    this.coarse = { size, first, source: source.view(), rate, total };
    this.fine = fine;
    this.groupOf = groupOf;
  }

  /** Sums by group. */
  gather(values: Float64Array): Float64Array {
    const sums = new Float64Array(this.coarse.size);
    for (let state = 0; state < values.length; state++) sums[this.groupOf[state]] += values[state];
    return sums;
  }

  /** Sets the coarse rates by the distribution within each group, and returns the groups' probabilities. */
  restrict(probability: Float64Array): Float64Array {
    const { fine, coarseEdge } = this;
    const { size, source, rate, total } = this.coarse;
    const mass = this.gather(probability);
    rate.fill(0);
    for (let edge = 0; edge < coarseEdge.length; edge++) {
      if (coarseEdge[edge] >= 0)
        rate[coarseEdge[edge]] += probability[fine.source[edge]] * fine.rate[edge];
    }
    const totals = new CompensatedSums(size);
    for (let edge = 0; edge < rate.length; edge++) {
      rate[edge] /= mass[source[edge]];
      totals.add(source[edge], rate[edge]);
    }
    total.set(totals.totals());
    return mass;
  }

  /** Rescales each group from the probability that it has to the one that it should have. */
  prolong(probability: Float64Array, mass: Float64Array, wanted: Float64Array): void {
    const { groupOf } = this;
    for (let state = 0; state < probability.length; state++)
      probability[state] *= wanted[groupOf[state]] / mass[groupOf[state]];
  }
}

/** A state takes the free neighbours for which it is strong. What is left joins its strongest neighbour. */
function groupsOf(block: ClosedBlock, probability: Float64Array): [Int32Array, number] {
  const { size, source, rate } = block;
  const { first, state: neighbour, edge } = neighboursOf(block);
  const flowAt = (at: number): number => probability[source[edge[at]]] * rate[edge[at]];
  const [largest, strongest] = [new Float64Array(size), new Int32Array(size)];
  for (let state = 0; state < size; state++) {
    for (let at = first[state]; at < first[state + 1]; at++) {
      const flow = flowAt(at);
      if (flow < largest[state]) continue;
      largest[state] = flow;
      strongest[state] = neighbour[at];
    }
  }
  const groupOf = new Int32Array(size).fill(-1);
  let count = 0;
  for (let state = 0; state < size; state++) {
    if (groupOf[state] >= 0) continue;
    for (let at = first[state]; at < first[state + 1]; at++) {
      const other = neighbour[at];
      if (groupOf[other] < 0 && !(flowAt(at) < STRONG * largest[other]))
        groupOf[state] = groupOf[other] = count;
    }
    if (groupOf[state] >= 0) count++;
  }
  return [groupOf.map((group, state) => (group < 0 ? groupOf[strongest[state]] : group)), count];
}
