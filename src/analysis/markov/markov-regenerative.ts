// The long run of a net in which at most one general delay is under way at a time (Choi, Kulkarni and
// Trivedi, 1994). Its past is forgotten whenever such a delay starts, and whenever none is under way.

import { NONE } from "../../model/flat/types.ts";
import { GrowableArray } from "../graph.ts";
import { grouped } from "../progress.ts";
import type { GeneralDelay } from "../space/firing-rules.ts";
import type { StateSpace } from "../space/state-space.ts";
import { type Distribution, NEGLIGIBLE } from "./distribution.ts";
import type { Effort } from "./effort.ts";
import { tailsOf } from "./event-counts.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { leavingRate } from "./probability-flow.ts";
import { type SplitChain, splitAtRegenerations } from "./regeneration-points.ts";
import { type Fate, steadyState } from "./steady-state.ts";
import { Rows } from "./vanishing.ts";

/** What happens during one general delay, by uniformisation of the chain that runs beside it. */
class SubordinatedChain {
  /** By state, summed over the calls of `follow`: the time spent there, and how often the delay ends there. */
  readonly time: Float64Array;
  readonly firings: Float64Array;
  /** The most jumps that any delay has taken. */
  mostJumps = 0;
  private readonly jumpsOf = new Map<
    number,
    { pace: number; counts: Float64Array; tails: Float64Array }
  >();
  private readonly isReached: Uint8Array;
  private now: Float64Array;
  private next: Float64Array;

  constructor(
    private readonly split: SplitChain,
    delayOf: (step: number) => GeneralDelay | undefined,
    private readonly effort: Effort,
  ) {
    const { chain, clockIn } = split;
    [this.time, this.firings, this.now, this.next] = [0, 1, 2, 3].map(
      () => new Float64Array(clockIn.length),
    );
    this.isReached = new Uint8Array(clockIn.length);
    const fastest = new Map<number, number>();
    clockIn.forEach((clock, state) => {
      fastest.set(clock, Math.max(fastest.get(clock) ?? 0, leavingRate(chain, 2 * state + 1)));
    });
    for (const [clock, rate] of fastest) {
      const delay = delayOf(clock);
      if (!delay) continue;
      // A little more than the fastest state needs, so that staying is never a difference of near equals.
      const pace = Math.max(1.02 * rate, 1 / delay.mean);
      const counts = delay.eventsIn(pace);
      this.jumpsOf.set(clock, { pace, counts, tails: tailsOf(counts) });
    }
  }

  /** Follows so many delays that start in a state. Returns the states that they can pass through. */
  follow(start: number, weight: number): number[] {
    const { time, firings, isReached, effort } = this;
    const { chain, clockIn } = this.split;
    const { first, target, rate } = chain;
    const jumps = this.jumpsOf.get(clockIn[start]);
    if (!jumps) {
      time[start] += weight / (leavingRate(chain, 2 * start + 1) || 1);
      return [start];
    }
    const { pace, counts, tails } = jumps;
    const reached = [start];
    isReached[start] = 1;
    this.now[start] = 1;
    for (let jump = 0, isLeft = true; jump < counts.length && isLeft; jump++) {
      const { now, next } = this;
      isLeft = false;
      for (let at = 0, end = reached.length; at < end; at++) {
        const state = reached[at];
        const share = now[state];
        now[state] = 0;
        if (share < NEGLIGIBLE) continue;
        isLeft = true;
        firings[state] += weight * counts[jump] * share;
        time[state] += (weight * tails[jump] * share) / pace;
        let leaving = 0;
        for (let edge = first[2 * state + 1]; edge < first[2 * state + 2]; edge++) {
          const to = target[edge] >> 1;
          const goesOn = (target[edge] & 1) === 1;
          if (goesOn && to === state) continue;
          leaving += rate[edge];
          if (!goesOn) continue;
          next[to] += (share * rate[edge]) / pace;
          if (!isReached[to]) isReached[to] = Math.sign(reached.push(to));
        }
        next[state] += (share * (pace - leaving)) / pace;
        effort.spent += 4 + first[2 * state + 2] - first[2 * state + 1];
      }
      [this.now, this.next] = [next, now];
      this.mostJumps = Math.max(this.mostJumps, jump);
    }
    for (const state of reached) this.now[state] = isReached[state] = 0;
    return reached;
  }
}

/** By tangible marking. It gives the edges of the general steps the rates at which they fire in the long run. */
export function regenerativeSteadyState(
  space: StateSpace,
  effort: Effort,
): Distribution & { fate: Fate } {
  const split = splitAtRegenerations(space, effort);
  const { chain, markings, clockIn } = split;
  const { first, target, rate } = chain;
  const beside = new SubordinatedChain(split, (step) => space.rules.steps[step]?.general, effort);
  const { time, firings } = beside;

  // From one regeneration to the next. A chain that stays in each for the same mean time has the same long run.
  const starts: number[] = [];
  const numberOf = new Int32Array(markings.length).fill(NONE);
  const numbered = (state: number): number => {
    if (numberOf[state] === NONE) numberOf[state] = starts.push(state) - 1;
    return numberOf[state];
  };
  for (let state = 0; state < markings.length; state++)
    if (chain.initial[2 * state] > 0) numbered(state);
  const rows = new Rows(markings.length);
  const firstOfRow = new GrowableArray(Int32Array);
  const lengths: number[] = [];
  firstOfRow.push(0);
  for (const start of starts) {
    effort.progress(
      `Following delays from ${grouped(markings.length)} markings`,
      lengths.length / markings.length,
    );
    if (effort.spent > effort.limit)
      throw new NotSolvableError(
        `Following its delays from each of ${grouped(markings.length)} markings takes too long.`,
      );
    const reached = beside.follow(start, 1);
    const length = reached.reduce((sum, state) => sum + time[state], 0);
    for (const state of reached) {
      for (let edge = first[2 * state]; edge < first[2 * state + 2]; edge++) {
        const often = edge < first[2 * state + 1] ? firings[state] : time[state];
        if ((target[edge] & 1) === 0)
          rows.add(numbered(target[edge] >> 1), (often * rate[edge]) / length);
      }
      time[state] = firings[state] = 0;
    }
    lengths.push(length);
    firstOfRow.push(rows.next());
  }
  const initial = Float64Array.from(starts, (state) => chain.initial[2 * state]);
  const embedded = {
    ...chain,
    first: firstOfRow.view(),
    target: rows.target.view(),
    rate: rows.rate.view(),
    initial,
  };
  const { probability, relativeError, fate } = steadyState(embedded, effort);
  starts.forEach((start, at) => {
    if (probability[at] > 0) beside.follow(start, probability[at] / lengths[at]);
  });

  markings.forEach((marking, state) => {
    for (let edge = space.first[marking]; edge < space.first[marking + 1]; edge++)
      if (space.step[edge] === clockIn[state] && time[state] > 0)
        space.rate[edge] = firings[state] / time[state];
  });
  // Each rate of the embedded chain is off by the rounding of its jumps.
  const rounding = 16 * Number.EPSILON * (beside.mostJumps + 1) * Math.sqrt(starts.length);
  const isDead = fate.deadlockProbability > 1 - 1e-9;
  const transientMarkings = time.reduce((count, own) => count + Number(own === 0), 0);
  return {
    probability: time,
    relativeError: 2 * (relativeError + chain.error + rounding),
    // A set of markings may be entered in the middle of a delay, which the embedded chain does not see.
    fate: {
      ...fate,
      transientMarkings,
      meanTimeToAbsorption: isDead
        ? fate.meanTimeToAbsorption
        : transientMarkings > 0
          ? Number.NaN
          : 0,
    },
  };
}
