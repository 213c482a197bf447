import fc from "fast-check";
import { expect, test } from "vitest";
import { NO_PROGRESS } from "../progress.ts";
import { blockOf, scale, sum } from "./block.ts";
import { Effort } from "./effort.ts";
import { errorBound } from "./error-bound.ts";
import { iterativeSolvers } from "./iterative.ts";

const SIZE = 200;

/**
 * Flows round cycles balance at every state. Dividing them by any numbers gives a chain that has
 * those numbers as its stationary distribution.
 */
const chains = fc.integer().map((seed) => {
  const numbers = fc.sample(fc.noBias(fc.nat(1e6)), { seed, numRuns: 12 * SIZE });
  const random = () => numbers.pop() / (1e6 + 1);
  const decades = 30 * random();
  const truth = new Float64Array(SIZE).map(() => 10 ** (-20 * random()));
  const edges = Array.from({ length: SIZE }, () => []);
  for (let state = 0; state < SIZE; state++) {
    const flow = 10 ** (-decades * random());
    const cycle = [0, 1, 2 + Math.floor(20 * random())].map((step) => (state + step) % SIZE);
    for (const [at, from] of cycle.entries())
      edges[from].push([cycle[(at + 1) % 3], flow / truth[from]]);
  }
  const graph = {
    first: Int32Array.from({ length: SIZE + 1 }, (_, state) => edges.slice(0, state).flat().length),
    target: Int32Array.from(edges.flat(), ([to]) => to),
    rate: Float64Array.from(edges.flat(), ([, rate]) => rate),
  };
  const whole = { of: new Int32Array(SIZE), members: () => Int32Array.from(edges.keys()) };
  return {
    block: blockOf(graph, whole, 0, new Int32Array(SIZE)),
    truth: scale(truth, 1 / sum(truth)),
  };
});

const worstError = (found, truth) =>
  Math.max(...found.map((own, at) => Math.abs(own / truth[at] - 1)));

test("iteration solves chains with flows up to 30 orders of magnitude apart, within its bound", () => {
  const check = ({ block, truth }) => {
    const { time, error } = iterativeSolvers(new Effort(NO_PROGRESS))(block)();
    expect(worstError(time, truth)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-9);
  };
  fc.assert(fc.property(chains, check), {
    seed: 1,
    numRuns: 20,
    endOnFailure: true,
  });
});

test("the bound is never below the error of a distribution that is off in some states", () => {
  const check = ({ block, truth }, count, digits) => {
    const wrong = truth.map((own, state) => (state < count ? own * (1 + 10 ** -digits) : own));
    scale(wrong, 1 / sum(wrong));
    expect(errorBound(block, wrong).relative).toBeGreaterThanOrEqual(worstError(wrong, truth));
  };
  fc.assert(fc.property(chains, fc.nat(SIZE), fc.integer({ min: 1, max: 12 }), check), {
    seed: 1,
    numRuns: 20,
  });
});
