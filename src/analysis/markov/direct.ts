import type { Progress } from "../progress.ts";
import { type Block, type Solver, scale, sum } from "./block.ts";

const MOST_ENTRIES = 5e7;
const HUGE = 1e150;

/** The multiplications that `directSolver` needs at most; Infinity if it needs too much memory. */
export function directCost({ size, bandwidth }: Block): number {
  return size * (2 * bandwidth + 1) > MOST_ENTRIES ? Infinity : size * bandwidth ** 2;
}

/**
 * The elimination of Grassmann, Taksar and Heyman, on the band that breadth-first numbering gives.
 * It never subtracts, so rates that are many orders of magnitude apart lose no digits.
 */
export function directSolver(block: Block, progress: Progress): Solver {
  const { size, first, source, rate, bandwidth } = block;
  const band = new Float64Array(size * (2 * bandwidth + 1));
  /** The rate from a state to state j lies at its row + j. */
  const row = (state: number): number => state * 2 * bandwidth + bandwidth;
  const lowest = (state: number): number => Math.max(0, state - bandwidth);
  for (let to = 0; to < size; to++) {
    for (let edge = first[to]; edge < first[to + 1]; edge++)
      band[row(source[edge]) + to] += rate[edge];
  }
  const leak = block.leak.slice();
  const total = new Float64Array(size);
  const reportEvery = Math.ceil(2e7 / (bandwidth ** 2 + 1));
  for (let state = size - 1; state >= 0; state--) {
    if (state % reportEvery === reportEvery - 1)
      progress("Solving by elimination", 1 - state / size);
    const own = row(state);
    const low = lowest(state);
    total[state] = leak[state];
    for (let to = low; to < state; to++) total[state] += band[own + to];
    for (let from = low; from < state; from++) {
      const other = row(from);
      if (band[other + state] === 0) continue;
      const share = band[other + state] / total[state];
      for (let to = low; to < state; to++) band[other + to] += share * band[own + to];
      leak[from] += share * leak[state];
    }
  }

  return (inflow) => {
    const time = inflow?.slice() ?? new Float64Array(size);
    for (let state = inflow ? size - 1 : 0; state > 0; state--) {
      const share = time[state] / total[state];
      for (let to = lowest(state); to < state; to++) time[to] += share * band[row(state) + to];
    }
    time[0] = inflow ? time[0] / total[0] : 1;
    for (let state = 1, negligible = 0; state < size; state++) {
      for (let from = lowest(state); from < state; from++)
        time[state] += time[from] * band[row(from) + state];
      time[state] /= total[state];
      if (inflow || time[state] < HUGE) continue;
      // The first state may be less likely than the last by more than a number can hold.
      scale(time.subarray(negligible, state + 1), 1 / time[state]);
      while (time[negligible] === 0) negligible++;
    }
    return inflow ? time : scale(time, 1 / sum(time));
  };
}
