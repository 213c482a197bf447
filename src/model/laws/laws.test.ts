import erfc from "@stdlib/math-base-special-erfc";
import { expect, test, vi } from "vitest";
import { instantiate } from "../../kernel/instantiate.ts";
import { CoreStream } from "../../kernel/laws.ts";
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

/** The distribution function of a density that is known up to a factor. */
function cumulative(height, from, to) {
  const steps = 100_000;
  const sums = [0];
  for (let at = 0; at < steps; at++)
    sums.push(sums[at] + height(from + ((at + 0.5) * (to - from)) / steps));
  return (x) => sums[Math.min(steps, Math.round(((x - from) / (to - from)) * steps))] / sums[steps];
}

const logSeries = (k) => (k < 1 ? 0 : logSeries(k - 1) - 0.8 ** k / (k * Math.log(0.2)));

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
  ["periodic", [7, 1, 7, 7], (x) => (x < 7 ? 0.25 : 1)],
  ["replay", [2, 3], (x) => (x < 3 ? 0.5 : 1)],
  ["truncated-exponential", [1, 2], (x) => (x < 2 ? 1 - Math.exp(-x) : 1)],
  ["histogram", [1, 2, 6, 0, 1, 3], (x) => (x < 2 ? (x - 1) / 4 : 0.25 + (3 * (x - 2)) / 16)],
  ["beta", [0.5, 2], (x) => 1.5 * Math.sqrt(x) - 0.5 * x ** 1.5],
  ["geometric", [0.3, 0.5], (x) => 1 - 0.7 ** Math.floor(2 * x)],
  ["logarithmic", [0.8], logSeries],
  ["student-t", [4], cumulative((x) => (1 + (x * x) / 4) ** -2.5, -100, 100)],
  ["von-mises", [0.3], cumulative((x) => Math.exp(0.3 * Math.cos(x)), -Math.PI, Math.PI)],
  ["von-mises", [3], cumulative((x) => Math.exp(3 * Math.cos(x)), -Math.PI, Math.PI)],
  ["exponential-power", [1.5], cumulative((x) => Math.exp(-(Math.abs(x) ** 1.5)), -9, 9)],
  ["hyperbolic", [2, 1.5], cumulative((x) => Math.exp(1.5 * x - 2 * Math.hypot(1, x)), -9, 60)],
  ["breit-wigner", [1, 2, 3], cumulative((x) => 1 / (1 + (x - 1) ** 2), -2, 4)],
  ["breit-wigner", [2, 3, 1], cumulative((x) => 1 / (2.25 + (x - 2) ** 2), 1, 3)],
  ["breit-wigner-square", [2, 1, 1], cumulative((x) => x / (4 + (x * x - 4) ** 2), 1, 3)],
];

test("every law has a case here", () => {
  expect(new Set(CASES.map(([kind]) => kind))).toEqual(new Set(LAWS.keys()));
});

test.each(CASES)("%s samples follow the law, its mean and its lower bound", (kind, args, cdf) => {
  const law = LAWS.get(kind);
  const random = streamOf(1);
  const samples = Float64Array.from({ length: SAMPLES }, (_, turn) =>
    law.sample(random, args, turn),
  ).sort();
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

test.each(CASES.filter(([kind]) => LAWS.get(kind).sampler))(
  "the quick sampler of %s draws what the plain one does",
  (kind, args) => {
    const law = LAWS.get(kind);
    const [draw, one, other] = [law.sampler(args), streamOf(2), streamOf(2)];
    for (let n = 0; n < 1000; n++) expect(draw(one)).toBe(law.sample(other, args));
  },
);

test("no sampler calls a function whose last bit depends on the engine", () => {
  const spies = ["exp", "expm1", "log", "log1p", "pow", "sin", "cos", "tan", "atan"].map((name) =>
    vi.spyOn(Math, name),
  );
  const random = streamOf(1);
  for (const [kind, args] of CASES)
    for (let n = 0; n < 50; n++) LAWS.get(kind).sample(random, args);
  const calls = spies.flatMap((spy) => spy.mock.calls);
  vi.restoreAllMocks();
  expect(calls).toEqual([]);
});

test("the exponential sampler reaches its far tail as often as it should", () => {
  const random = streamOf(3);
  const draws = 1e7;
  let beyond = 0;
  for (let n = 0; n < draws; n++) if (random.exponential() > 8) beyond++;
  const expected = draws * Math.exp(-8);
  expect(Math.abs(beyond - expected)).toBeLessThan(3.9 * Math.sqrt(expected));
});
