// The elimination of Grassmann, Taksar and Heyman. It never subtracts, so every probability keeps its
// relative precision, however small it is and however far apart the rates are.

import type { Block, BlockSolution } from "./block.ts";
import type { Effort } from "./effort.ts";
import type { EliminationPlan } from "./elimination-plan.ts";
import { shifted, WideArray } from "./wide-array.ts";

const REPORT_EVERY = 2e7;
/** What a step in wide numbers costs, in plain multiplications. */
const WIDE_COST = 4;

type Rates = Omit<Block, "total">;

export class Elimination {
  private readonly plan: EliminationPlan;
  private readonly effort: Effort;
  /** By entry, at its pivot's turn: the chance to go to the later state, and the rate back from it. */
  private readonly forward: WideArray;
  private readonly back: WideArray;
  /** By pivot, at its turn: the rate of leaving it, and the chance that this leaves the block. */
  private readonly total: WideArray;
  private readonly leak: WideArray;

  constructor(block: Rates, plan: EliminationPlan, effort: Effort) {
    this.plan = plan;
    this.effort = effort;
    this.forward = new WideArray(plan.later.length);
    this.back = new WideArray(plan.later.length);
    this.total = new WideArray(block.size);
    this.leak = new WideArray(block.size);
    this.load(block);
    this.eliminate();
  }

  /** As a `Solver`. */
  solve(inflow?: Float64Array): BlockSolution {
    const { forward, back, total } = this;
    const { pivotOf, first, later, cost } = this.plan;
    const size = pivotOf.length;
    const wide = new WideArray(size);
    if (inflow) {
      for (let state = 0; state < size; state++) wide.set(pivotOf[state], inflow[state], 0);
      for (let pivot = 0; pivot < size; pivot++) {
        for (let at = first[pivot]; at < first[pivot + 1]; at++)
          wide.addProduct(later[at], wide, pivot, forward, at);
      }
    } else wide.set(size - 1, 1, 0);
    for (let pivot = size - (inflow ? 1 : 2); pivot >= 0; pivot--) {
      for (let at = first[pivot]; at < first[pivot + 1]; at++)
        wide.addProduct(pivot, wide, later[at], back, at);
      wide.divide(pivot, total, pivot);
    }
    if (!inflow) {
      const all = new WideArray(1);
      for (let at = 0; at < size; at++) all.add(0, wide.mantissa[at], wide.exponent[at]);
      for (let at = 0; at < size; at++) wide.divide(at, all, 0);
    }
    const time = new Float64Array(size);
    for (let state = 0; state < size; state++)
      time[state] = shifted(wide.mantissa[pivotOf[state]], wide.exponent[pivotOf[state]]);
    this.effort.spent += 2 * WIDE_COST * (later.length + size) + 500;
    // A rate that is rounded by some share moves no result by more than that. The roundings of one
    // state after another may all go one way; those of the multiplications are taken as independent.
    return { time, error: 4 * Number.EPSILON * (size + Math.sqrt(cost)) };
  }

  private load({ size, first: firstEdge, source, rate, leak }: Rates): void {
    const { pivotOf, first, later } = this.plan;
    const entry = (pivot: number, other: number): number => {
      let low = first[pivot];
      for (let high = first[pivot + 1] - 1; low < high; ) {
        const middle = (low + high) >> 1;
        if (later[middle] < other) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    for (let state = 0; state < size; state++) {
      const to = pivotOf[state];
      this.leak.set(to, leak[state], 0);
      for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
        const from = pivotOf[source[edge]];
        if (from < to) this.forward.add(entry(from, to), rate[edge], 0);
        else this.back.add(entry(to, from), rate[edge], 0);
      }
    }
  }

  /** Left-looking: each pivot gathers its detours through the earlier pivots that neighbour it. */
  private eliminate(): void {
    const { forward, back, total, leak, effort } = this;
    const { first, later, cost } = this.plan;
    const size = first.length - 1;
    // By later state, the rates to it and from it. Most detours need no exponents, and have their own sums.
    const [to, from] = [new Float64Array(size), new Float64Array(size)];
    const [wideTo, wideFrom] = [new WideArray(size), new WideArray(size)];
    const isPlain = new Uint8Array(size).fill(1);
    // An earlier pivot waits in the list of its next neighbour, whose entry is at `cursor`.
    const [head, link] = [new Int32Array(size).fill(-1), new Int32Array(size)];
    const cursor = first.slice();
    const enlist = (pivot: number): void => {
      if (cursor[pivot] === first[pivot + 1]) return;
      link[pivot] = head[later[cursor[pivot]]];
      head[later[cursor[pivot]]] = pivot;
    };

    for (let pivot = 0, done = 0, reported = 0; pivot < size; pivot++) {
      for (let earlier = head[pivot]; earlier >= 0; earlier = head[pivot]) {
        head[pivot] = link[earlier];
        const own = cursor[earlier]++;
        const end = first[earlier + 1];
        leak.addProduct(pivot, back, own, leak, earlier);
        if (isPlain[earlier])
          addDetours(later, forward.mantissa, back.mantissa, own, end, to, from);
        else {
          for (let at = own + 1; at < end; at++) {
            wideTo.addProduct(later[at], back, own, forward, at);
            wideFrom.addProduct(later[at], back, at, forward, own);
          }
        }
        done += 2 * (end - own);
        enlist(earlier);
      }
      total.set(pivot, leak.mantissa[pivot], leak.exponent[pivot]);
      for (let at = first[pivot]; at < first[pivot + 1]; at++) {
        collect(forward, at, to, wideTo, later[at]);
        collect(back, at, from, wideFrom, later[at]);
        total.add(pivot, forward.mantissa[at], forward.exponent[at]);
      }
      if (total.mantissa[pivot] > 0) leak.divide(pivot, total, pivot);
      for (let at = first[pivot]; at < first[pivot + 1]; at++) {
        forward.divide(at, total, pivot);
        if (!forward.isPlain(at) || !back.isPlain(at)) isPlain[pivot] = 0;
      }
      enlist(pivot);
      if (done - reported < REPORT_EVERY) continue;
      reported = done;
      effort.progress("Solving by elimination", Math.min(1, done / cost));
    }
    effort.spent += cost + 8 * WIDE_COST * later.length;
  }
}

/** The inner loop, on its own so that it is compiled on its own. */
function addDetours(
  later: Int32Array,
  forward: Float64Array,
  back: Float64Array,
  own: number,
  end: number,
  to: Float64Array,
  from: Float64Array,
): void {
  const rateThere = back[own];
  const chanceHere = forward[own];
  for (let at = own + 1; at < end; at++) {
    const state = later[at];
    to[state] += rateThere * forward[at];
    from[state] += back[at] * chanceHere;
  }
}

/** Moves both sums of a state into an entry. */
function collect(
  entries: WideArray,
  at: number,
  plain: Float64Array,
  wide: WideArray,
  state: number,
): void {
  entries.add(at, plain[state], 0);
  entries.add(at, wide.mantissa[state], wide.exponent[state]);
  plain[state] = 0;
  wide.mantissa[state] = 0;
}
