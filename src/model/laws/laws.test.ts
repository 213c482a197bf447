import erfc from "@stdlib/math-base-special-erfc";
import { expect, test } from "vitest";
import { instantiate } from "../../kernel/instantiate.ts";
import { CoreStream } from "../../kernel/kernel.ts";
import { LAWS } from "./index.ts";

const SAMPLES = 200_000;
const phi = (z) => erfc(-z / Math.SQRT2) / 2;

function streamOf(id) {
  const core = instantiate(new Proxy({}, { get: () => () => 0 }));
  core.begin(1, 0);
  const stream = new CoreStream(core);
  stream.address = core.newRegion(core.blockAt(0), 0);
  core.seedStream(stream.address, id, 0, 1, 0);
  return stream;
}

/** Kind, arguments and distribution function. */
const CASES = [
  ["exponential", [2], (x) => 1 - Math.exp(-2 * x)],
  ["deterministic", [3], (x) => +(x >= 3)],
  ["uniform", [1, 5], (x) => (x - 1) / 4],
  ["erlang", [3, 2], (x) => 1 - Math.exp(-2 * x) * (1 + 2 * x + 2 * x * x)],
  ["gamma", [0.5, 2], (x) => 1 - erfc(Math.sqrt(2 * x))],
  ["normal", [1, 2], (x) => phi((x - 1) / 2)],
  ["log-normal", [0.5, 0.7], (x) => phi((Math.log(x) - 0.5) / 0.7)],
  ["weibull", [2, 1.5], (x) => 1 - Math.exp(-((x / 2) ** 1.5))],
  ["triangular", [1, 2, 5], (x) => (x < 2 ? (x - 1) ** 2 / 4 : 1 - (5 - x) ** 2 / 12)],
  ["pareto", [2, 5], (x) => 1 - (2 / x) ** 5],
  ["hyper-exponential", [1, 4, 1, 3], (x) => 1 - Math.exp(-x) / 4 - (3 * Math.exp(-4 * x)) / 4],
  ["empirical", [1, 2, 7, 1, 0, 3], (x) => (x < 7 ? 0.25 : 1)],
  ["truncated-exponential", [1, 2], (x) => (x < 2 ? 1 - Math.exp(-x) : 1)],
];

test("every law has a case here", () => {
  expect(CASES.map(([kind]) => kind).sort()).toEqual([...LAWS.keys()].sort());
});

test.each(CASES)("%s samples follow the law, its mean and its lower bound", (kind, args, cdf) => {
  const law = LAWS.get(kind);
  const random = streamOf(1);
  const samples = Float64Array.from({ length: SAMPLES }, () => law.sample(random, args)).sort();
  const distance = samples.reduce(
    (most, x, at) =>
      samples[at + 1] === x ? most : Math.max(most, Math.abs((at + 1) / SAMPLES - cdf(x))),
    0,
  );
  // Kolmogorov's limit at the 0.01% level.
  expect(distance).toBeLessThan(2.23 / Math.sqrt(SAMPLES));
  const mean = samples.reduce((sum, x) => sum + x) / SAMPLES;
  const variance = samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / SAMPLES;
  expect(Math.abs(mean - law.mean(args))).toBeLessThanOrEqual(3.9 * Math.sqrt(variance / SAMPLES));
  expect(samples[0]).toBeGreaterThanOrEqual(law.lowerBound(args));
});

test("the exponential sampler reaches its far tail as often as it should", () => {
  const random = streamOf(3);
  const draws = 1e7;
  let beyond = 0;
  for (let n = 0; n < draws; n++) if (random.exponential() > 8) beyond++;
  const expected = draws * Math.exp(-8);
  expect(Math.abs(beyond - expected)).toBeLessThan(3.9 * Math.sqrt(expected));
});
