import { grouped, NO_PROGRESS, type Progress } from "../progress.ts";
import { Aggregation } from "./aggregation.ts";
import { type Block, distance, dot, scale, sum } from "./block.ts";
import { directCost, directSolver } from "./direct.ts";

/** On the change of the distribution in one round, summed over its states. */
const TOLERANCE = 1e-12;
const SWEEPS_PER_ROUND = 4;
const SWEEPS_EXPECTED = 1000;
/** Numbers near underflow are slow and count for nothing, but no state may drop out altogether. */
const FLOOR = 1e-200;
const REMEMBERED = 6;
/** It gives up when the change has not halved in so many rounds. */
const PATIENCE = 150;
/** At first, probability drifts across the chain at a steady pace, and acceleration only holds it back. */
const DRIFT = 1e-4;
const MOST_DRIFT_ROUNDS = 2000;

/** Gauss-Seidel with Anderson acceleration. Answers as a `Solver` does, or not at all. */
export function iterate(
  block: Block,
  inflow: Float64Array | undefined,
  progress: Progress,
): Float64Array | undefined {
  const { size, leak } = block;
  const entering = inflow ? sum(inflow) : 0;
  const groups = new Aggregation(block);
  const mixer = new AndersonMixer(size);
  const guess = new Float64Array(size).fill(1 / size);
  const image = new Float64Array(size);
  let isDrifting = true;
  for (let round = 0, best = Infinity, bestRound = 0; round - bestRound < PATIENCE; round++) {
    image.set(guess);
    for (let at = 0; at < SWEEPS_PER_ROUND; at++) {
      // Feeding back what leaks makes a closed chain, which converges even if leaks are rare.
      sweep(block, image, inflow, inflow ? dot(image, leak) / entering : 0, at % 2 === 1);
    }
    if (groups.count > 1 && !groups.correct(image, inflow, solveGroups)) return undefined;
    scale(image, 1 / sum(image));
    const change = distance(image, guess);
    if (change < TOLERANCE) return inflow ? scale(image, entering / dot(image, leak)) : image;
    if (change < best / 2) [best, bestRound] = [change, round];
    const done = Math.max(0, Math.log(best) / Math.log(TOLERANCE));
    progress(`Solving: ${grouped((round + 1) * SWEEPS_PER_ROUND)} iterations`, done);
    isDrifting &&= change > DRIFT && round < MOST_DRIFT_ROUNDS;
    if (isDrifting) {
      guess.set(image);
      bestRound = round;
    } else mixer.improve(guess, image);
  }
  return undefined;
}

function solveGroups(coarse: Block, inflow: Float64Array | undefined): Float64Array | undefined {
  const isCheap = directCost(coarse) < SWEEPS_EXPECTED * coarse.source.length;
  return isCheap ? directSolver(coarse, NO_PROGRESS)(inflow) : iterate(coarse, inflow, NO_PROGRESS);
}

/** A sweep carries probability far only in its own direction, so the directions alternate. */
function sweep(
  block: Block,
  time: Float64Array,
  inflow: Float64Array | undefined,
  fed: number,
  isBackward: boolean,
): void {
  const { size, first, source, rate, total } = block;
  for (let at = 0; at < size; at++) {
    const state = isBackward ? size - 1 - at : at;
    let entering = inflow ? fed * inflow[state] : 0;
    for (let edge = first[state], end = first[state + 1]; edge < end; edge++)
      entering += time[source[edge]] * rate[edge];
    time[state] = Math.max(entering, FLOOR) / total[state];
  }
}

/** Mixes the latest images so that their residuals cancel as far as they can. */
class AndersonMixer {
  private readonly images: Float64Array[] = [];
  private readonly residuals: Float64Array[] = [];
  private readonly products = Array.from(
    { length: REMEMBERED },
    () => new Float64Array(REMEMBERED),
  );
  private readonly size: number;
  private round = 0;

  constructor(size: number) {
    this.size = size;
  }

  improve(guess: Float64Array, image: Float64Array): void {
    const { images, residuals, products, size } = this;
    const own = this.round++ % REMEMBERED;
    images[own] ??= new Float64Array(size);
    residuals[own] ??= new Float64Array(size);
    images[own].set(image);
    const residual = residuals[own];
    for (let state = 0; state < size; state++) residual[state] = image[state] - guess[state];
    residuals.forEach((other, at) => {
      products[own][at] = products[at][own] = dot(residual, other);
    });
    const weights = this.weights();
    guess.fill(0);
    for (let at = 0; at < images.length; at++) {
      const [each, weight] = [images[at], weights[at]];
      for (let state = 0; state < size; state++) guess[state] += weight * each[state];
    }
    for (let state = 0; state < size; state++) guess[state] = Math.abs(guess[state]);
    scale(guess, 1 / sum(guess));
  }

  /** Least squares under the condition that the weights add up to 1. */
  private weights(): Float64Array {
    const count = this.images.length;
    const rows = this.products.slice(0, count).map((row) => row.slice());
    const weights = new Float64Array(count).fill(1);
    for (let at = 0; at < count; at++) rows[at][at] *= 1 + 1e-11;
    for (let pivot = 0; pivot < count; pivot++) {
      for (let row = 0; row < count; row++) {
        if (row === pivot) continue;
        const factor = rows[row][pivot] / rows[pivot][pivot];
        for (let at = pivot; at < count; at++) rows[row][at] -= factor * rows[pivot][at];
        weights[row] -= factor * weights[pivot];
      }
    }
    for (let at = 0; at < count; at++) weights[at] /= rows[at][at];
    return scale(weights, 1 / sum(weights));
  }
}
