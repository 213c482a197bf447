// The distribution of a stiff chain at a time, by implicit Euler steps and Richardson extrapolation.
//
// A step of length h gives the distribution after an exponential time with mean h. That is the time
// spent in a block that leaks at rate 1/h, which the solvers of blocks find to a relative precision
// whatever the fastest rate is. An interval is crossed in ever more steps, and the results are
// extrapolated to steps of length 0.

import { nodeCount } from "../graph.ts";
import { type Block, blockOf, type Solver, scale, sum } from "./block.ts";
import { solversFor } from "./block-solver.ts";
import type { Distribution } from "./distribution.ts";
import { Effort } from "./effort.ts";
import type { Chain } from "./vanishing.ts";

/** Per interval: on the errors of all states together, and on the relative error of each. */
const TOLERANCE = 1e-9;
/** How many of the latest results are extrapolated. */
const ORDER = 9;
/** An interval that needs more steps is halved. */
const MOST_STEPS = 96;
/** Small probabilities get more steps than that, for so many multiplications in an interval and in all. */
const SPARE_WORK = { each: 1e8, all: 1e9 };
/** Errors that are not worth more steps: while there is work to spare, and after that. */
const IGNORED = { cheap: 1e-220, costly: 1e-30 };

/** Nothing if it takes more work than is allowed. */
export function extrapolate(chain: Chain, time: number, effort: Effort): Distribution | undefined {
  const stepper = new Stepper(chain, new Effort(() => undefined, effort.limit));
  let now: Distribution = { probability: chain.initial, relativeError: 0 };
  // Long implicit steps would damp an oscillation unnoticed, so intervals start short and grow only
  // while they are easy. A cycle of n states keeps its phase for about n turns.
  let length = time / Math.max(1, depthOf(chain) / 2);
  for (let left = time; left > 0; ) {
    if (length > 0.8 * left) length = left;
    const report = (): void => effort.progress(`Stepping to time ${time}`, 1 - left / time);
    const crossed = stepper.cross(now, length, report);
    if (stepper.isExhausted) return undefined;
    if (!crossed) {
      length /= 2;
      continue;
    }
    now = crossed.distribution;
    left -= length;
    length *= crossed.steps <= 8 ? 8 : crossed.steps <= 16 ? 4 : crossed.steps <= 48 ? 2 : 1;
  }
  return now;
}

/** The most edges on a shortest path from the first state. */
function depthOf({ first, target }: Chain): number {
  const depth = new Int32Array(first.length - 1);
  let most = 0;
  for (let state = 0; state < depth.length; state++) {
    most = Math.max(most, depth[state]);
    for (let edge = first[state]; edge < first[state + 1]; edge++)
      if (target[edge] > state) depth[target[edge]] ||= depth[state] + 1;
  }
  return most;
}

/** The result of crossing an interval in so many steps. */
interface Crossing extends Distribution {
  readonly steps: number;
}

class Stepper {
  private readonly block: Block;
  private readonly solverOf: (block: Block) => Solver;
  private readonly effort: Effort;

  constructor(chain: Chain, effort: Effort) {
    const size = nodeCount(chain);
    const states = new Int32Array(size).map((_, state) => state);
    const whole = { of: new Int32Array(size), members: () => states };
    this.block = blockOf(chain, whole, 0, new Int32Array(size));
    this.solverOf = solversFor(this.block, effort);
    this.effort = effort;
  }

  get isExhausted(): boolean {
    return this.effort.spent > this.effort.limit;
  }

  /** With the steps that the likely states needed. Nothing if the interval is too long. */
  cross(
    start: Distribution,
    length: number,
    report: () => void,
  ): { distribution: Distribution; steps: number } | undefined {
    const { effort } = this;
    const spareUntil = Math.min(effort.spent + SPARE_WORK.each, SPARE_WORK.all);
    const crossings: Crossing[] = [];
    let before: Float64Array | undefined;
    let needed: number | undefined;
    // Bulirsch's sequence, 1, 2, 3, 4, 6, 8, 12 and so on, hardly magnifies rounding.
    for (
      let steps = 1;
      !this.isExhausted;
      steps = steps < 4 ? steps + 1 : 2 * crossings[crossings.length - 2].steps
    ) {
      const advance = this.advancer(length, steps, report);
      crossings.push(advance(start.probability));
      if (crossings.length > ORDER) crossings.shift();
      const { probability, relativeError } = extrapolated(crossings);
      const previous = before;
      before = probability;
      if (!previous || steps < 3) continue;
      const change = probability.map((own, state) => Math.abs(own - previous[state]));
      const isClose = sum(change) <= TOLERANCE;
      needed = isClose ? (needed ?? steps) : undefined;
      if (needed === undefined) {
        if (steps >= MOST_STEPS) return undefined;
        continue;
      }
      const hasSpare = effort.spent < spareUntil;
      const ignored = hasSpare ? IGNORED.cheap : IGNORED.costly;
      let worst = 0;
      // What is not small against its own probability stays an absolute error.
      const excess = change.map((own, state) => {
        if (own > TOLERANCE * probability[state]) return own > IGNORED.cheap ? 2 * own : 0;
        if (own > 0) worst = Math.max(worst, own / probability[state]);
        return 0;
      });
      if (excess.some((own) => own > ignored) && (hasSpare || steps < MOST_STEPS)) continue;

      const carried = start.absoluteError && advance(start.absoluteError).probability;
      const absoluteError = excess.map(
        (own, state) => own + (carried?.[state] ?? 0) + Math.max(0, -probability[state]),
      );
      const distribution = {
        probability: probability.map((own) => Math.max(0, own)),
        relativeError: start.relativeError + relativeError + worst,
        absoluteError: absoluteError.some((own) => own > IGNORED.cheap) ? absoluteError : undefined,
      };
      return { distribution, steps: needed };
    }
    return undefined;
  }

  private advancer(
    length: number,
    steps: number,
    report: () => void,
  ): (start: Float64Array) => Crossing {
    const { block } = this;
    const rate = steps / length;
    const leak = new Float64Array(block.size).fill(rate);
    const solve = this.solverOf({ ...block, leak, total: block.total.map((own) => own + rate) });
    return (start) => {
      let [probability, squares] = [start, 0];
      for (let step = 0; step < steps && !this.isExhausted; step++) {
        const { time, error } = solve(probability);
        probability = scale(time, rate);
        // The errors of the steps are those of rounding, and independent.
        squares += error * error;
        if (step % 16 === 0) report();
      }
      return { probability, relativeError: Math.sqrt(squares), steps };
    };
  }
}

/** The value at step length 0 of the polynomial through the crossings. */
function extrapolated(crossings: readonly Crossing[]): Distribution {
  const latest = crossings[crossings.length - 1].probability;
  const probability = latest.slice();
  let squares = 0;
  for (const own of crossings) {
    let weight = 1;
    for (const { steps } of crossings)
      if (steps !== own.steps) weight *= own.steps / (own.steps - steps);
    for (let state = 0; state < latest.length; state++)
      probability[state] += weight * (own.probability[state] - latest[state]);
    squares += (weight * own.relativeError) ** 2;
  }
  return { probability, relativeError: Math.sqrt(squares) };
}
