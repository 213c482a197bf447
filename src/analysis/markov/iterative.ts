// Solves a block by iteration, until the error bound is as small as rounding lets it be.

import { grouped } from "../progress.ts";
import { AndersonMixer } from "./anderson.ts";
import {
  type Block,
  type BlockSolution,
  type ClosedBlock,
  CompensatedSums,
  type Solver,
  scale,
  sum,
} from "./block.ts";
import type { Effort } from "./effort.ts";
import { errorBound, FLOOR } from "./error-bound.ts";
import { Level } from "./multilevel.ts";

/** The error bound that is aimed at, per state. Rounding alone gives a few times 1e-16. */
const GOAL = 8e-15;
/** Relative changes in a round: the first at which the bound is worked out, and mere rounding. */
const FIRST_CHECK = 1e-13;
const ROUNDING = 2e-15;
/** Above this change, acceleration only holds the iteration back, and the groups may not fit. */
const ROUGH = 0.3;
/** It has stalled if the change has not fallen by so much in so many rounds. */
const PATIENCE = { sweeps: { fall: 4, rounds: 12 }, cycles: { fall: 2, rounds: 25 } };
/** Coarse chains are formed anew so many times after a stall. */
const MOST_STALLS = 4;
const MOST_ROUGH_ROUNDS = 300;
/** The most probability, per entry to the block, that may lie in states at the floor. */
const UNRESOLVED = 1e-215;

/**
 * For blocks of one pattern: each solution starts from the one before. The error is Infinity where
 * nothing can be proved.
 */
export function iterativeSolvers(effort: Effort): (block: Block) => Solver {
  let latest: { block: Block; iteration: Iteration } | undefined;
  return (block) => (inflow) => {
    if (latest?.block !== block) {
      const closed = inflow ? withOutside(block) : block;
      latest = { block, iteration: new Iteration(closed, effort, latest?.iteration) };
    }
    const { iteration } = latest;
    if (!inflow) return iteration.converge();
    const { size } = block;
    const { first, rate, total } = iteration.block;
    const entering = sum(inflow);
    const shares = new CompensatedSums(1);
    for (let state = 0; state < size; state++) {
      rate[first[state]] = inflow[state] / entering;
      shares.add(0, rate[first[state]]);
    }
    total[size] = shares.totals()[0];
    const { time, error } = iteration.converge(size);
    return { time: scale(time.slice(0, size), entering / time[size]), error };
  };
}

/** Closes a block with one more state, to which all leaks lead. Each state's first edge comes from it. */
function withOutside(block: Block): ClosedBlock {
  const { size, leak } = block;
  const edges = block.source.length + size + leak.reduce((count, own) => count + +(own > 0), 0);
  const first = new Int32Array(size + 2);
  const [source, rate] = [new Int32Array(edges), new Float64Array(edges)];
  let next = 0;
  const add = (from: number, own: number): void => {
    source[next] = from;
    rate[next++] = own;
  };
  for (let state = 0; state < size; state++) {
    add(size, 0);
    for (let edge = block.first[state]; edge < block.first[state + 1]; edge++)
      add(block.source[edge], block.rate[edge]);
    first[state + 1] = next;
  }
  for (let state = 0; state < size; state++) if (leak[state] > 0) add(state, leak[state]);
  first[size + 1] = next;
  const total = new Float64Array(size + 1);
  total.set(block.total);
  return { size: size + 1, first, source, rate, total };
}

/** Sweeps alone for as long as they make good progress, and multilevel cycles from then on. */
class Iteration {
  readonly block: ClosedBlock;
  private readonly effort: Effort;
  private readonly level: Level;
  private readonly mixer = new AndersonMixer();
  private readonly guess: Float64Array;
  private method: keyof typeof PATIENCE;

  constructor(block: ClosedBlock, effort: Effort, before?: Iteration) {
    this.block = block;
    this.effort = effort;
    this.level = new Level(block, new Float64Array(block.size).fill(FLOOR), effort);
    this.guess = before?.guess ?? new Float64Array(block.size).fill(1 / block.size);
    this.method = before?.method ?? "sweeps";
  }

  /** `outside` is the state by whose probability the others will be divided. */
  converge(outside?: number): BlockSolution {
    const { block, effort, level, mixer, guess } = this;
    const goal = GOAL * block.size;
    const image = new Float64Array(block.size);
    const deadline = effort.spent + effort.limit;
    let best: BlockSolution = { time: image, error: Infinity };
    let [checkAt, mark, markRound, stalls] = [FIRST_CHECK, Infinity, 0, 0];
    mixer.forget();
    for (let round = 1; ; round++) {
      const change = this.advance(image);
      if (Number.isNaN(change)) return best;
      const done = Math.max(0, Math.min(1, Math.log(mark) / Math.log(ROUNDING)));
      effort.progress(`Solving: ${grouped(round)} iterations`, done);
      const { fall, rounds } = PATIENCE[this.method];
      const isRough = change > ROUGH;
      const isMoving = isRough && this.method === "cycles" && round < MOST_ROUGH_ROUNDS;
      if (change < mark / fall || isMoving) [mark, markRound] = [change, round];
      let isStalled = round - markRound >= rounds;
      const isLast = effort.spent > deadline || (isStalled && stalls === MOST_STALLS);

      if (change <= checkAt || (isStalled && change < 1e-9) || isLast) {
        const { relative, unresolved } = errorBound(block, image);
        effort.spent += 20 * block.source.length;
        const isResolved = unresolved <= UNRESOLVED * (outside === undefined ? 1 : image[outside]);
        if (relative <= goal) return { time: image, error: isResolved ? relative : Infinity };
        const hasGained = relative < best.error / 2;
        if (isResolved && relative < best.error) best = { time: image.slice(), error: relative };
        const isRounding = change < 10 * ROUNDING && !hasGained;
        if (isLast || (isRounding && (best.error < 100 * goal || stalls === MOST_STALLS)))
          return best;
        // A small change with a large bound is a part of the chain that this method does not reach.
        isStalled ||= isRounding || relative > 1e3 * goal;
        checkAt = Math.max(ROUNDING, Math.min(FIRST_CHECK, change / 4));
      }

      if (isStalled) {
        this.method = "cycles";
        [mark, markRound, checkAt] = [Infinity, round, FIRST_CHECK];
        stalls++;
      }
      if (isStalled || (isRough && round % 3 === 0)) level.regroup();
      if (isStalled || isRough) {
        mixer.forget();
        guess.set(image);
      } else mixer.improve(guess, image);
    }
  }

  /** Makes one round from the guess, and returns the largest relative change. */
  private advance(image: Float64Array): number {
    const { level, guess } = this;
    image.set(guess);
    if (this.method === "cycles") level.cycle(image);
    else for (let twice = 0; twice < 2; twice++) level.smooth(image);
    scale(image, 1 / sum(image));
    // A common factor is no change.
    let [least, most] = [Infinity, 0];
    for (let state = 0; state < image.length; state++) {
      const ratio = image[state] / guess[state];
      if (ratio < least) least = ratio;
      if (!(ratio <= most)) most = ratio;
    }
    this.effort.spent += 20 * image.length;
    return 1 - least / most;
  }
}
