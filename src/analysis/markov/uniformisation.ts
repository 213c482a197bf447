// The distribution at a time as the Poisson mixture of a jump chain's steps. Nothing is subtracted from
// a probability, so small ones keep their relative precision.

import { nodeCount } from "../graph.ts";
import { scale, sum } from "./block.ts";
import type { Distribution } from "./distribution.ts";
import type { Effort } from "./effort.ts";
import { leavingRate } from "./probability-flow.ts";
import type { Chain } from "./vanishing.ts";

/** Poisson weights and probabilities below this are left out. */
const CUT = 1e-230;
/** The relative distance from the steady state at which a chain has settled. */
const SETTLED = 1e-10;
const CHECK_EVERY = 16;

export class Uniformisation {
  /** The mean number of jumps, and the multiplications of each. */
  readonly jumps: number;
  readonly costPerJump: number;
  private readonly chain: Chain;
  private readonly time: number;
  private readonly effort: Effort;
  private readonly pace: number;
  /** By state: the chance that a jump stays in it. */
  private readonly staying: Float64Array;

  constructor(chain: Chain, time: number, effort: Effort) {
    const leaving = new Float64Array(nodeCount(chain)).map((_, state) => leavingRate(chain, state));
    // A little more than the fastest state needs, so that the jump chain has no period.
    const pace = 1.02 * leaving.reduce((most, each) => Math.max(most, each), 0);
    this.chain = chain;
    this.time = time;
    this.effort = effort;
    this.pace = pace;
    this.jumps = pace * time;
    this.costPerJump = leaving.length + chain.target.length + 50;
    this.staying = leaving.map((own) => (pace - own) / pace);
  }

  /** Fewer jumps than this have a weight below the cut. */
  get fewestJumps(): number {
    return Math.max(0, Math.floor(this.jumps - Math.sqrt(-2 * Math.log(CUT) * this.jumps)));
  }

  solve(): Distribution {
    const { jumps } = this;
    // Poisson weights up to a factor: the largest is 1.
    let [left, weight] = [Math.floor(jumps), 1];
    for (; left > 0 && weight > CUT; left--) weight *= left / jumps;
    const mixture = new Float64Array(this.staying.length);
    const made = this.walk(jumps, (now, jump) => {
      if (jump < left) return false;
      let least = Infinity;
      for (let state = 0; state < now.length; state++) {
        mixture[state] += weight * now[state];
        if (mixture[state] < least) least = mixture[state];
      }
      weight *= jumps / (jump + 1);
      // The weights to come must be small against the least likely state, not against 1.
      const rest = (weight * (jump + 2)) / (jump + 2 - jumps);
      return jump > jumps && rest < Math.max(CUT, Number.EPSILON * least);
    });
    const relativeError = 8 * Number.EPSILON * made;
    return { probability: scale(mixture, 1 / sum(mixture)), relativeError };
  }

  /** The steady state, if every probability is close to it within so many jumps. It then stays so. */
  settled(limit: Distribution, most: number): Distribution | undefined {
    const { probability, relativeError } = limit;
    const tolerance = SETTLED + relativeError;
    const made = this.walk(
      most,
      (now, jump) =>
        jump === most ||
        (jump % CHECK_EVERY === 0 &&
          probability.every((own, at) => Math.abs(now[at] - own) <= tolerance * own + CUT)),
    );
    return made < most ? { probability, relativeError: tolerance + 2 * relativeError } : undefined;
  }

  /** Jumps until `isDone`, and returns how often. */
  walk(expected: number, isDone: (now: Float64Array, jump: number) => boolean): number {
    const { staying, pace, effort, costPerJump } = this;
    const { first, target, rate, initial } = this.chain;
    const reportEvery = Math.ceil(1e7 / costPerJump);
    let [now, next] = [initial.slice(), new Float64Array(initial.length)];
    let jump = 0;
    for (; !isDone(now, jump); jump++) {
      if (jump % reportEvery === 0)
        effort.progress(`Stepping to time ${this.time}`, Math.min(1, jump / expected));
      next.fill(0);
      for (let state = 0; state < now.length; state++) {
        if (now[state] < CUT) continue;
        const share = now[state] / pace;
        next[state] += now[state] * staying[state];
        for (let edge = first[state]; edge < first[state + 1]; edge++) {
          if (target[edge] !== state) next[target[edge]] += share * rate[edge];
        }
      }
      [now, next] = [next, now];
    }
    effort.spent += jump * costPerJump;
    return jump;
  }
}
