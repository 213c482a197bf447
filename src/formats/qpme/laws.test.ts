import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { simulate } from "../../experiment/run.ts";
import { lawNamed } from "../../model/laws/index.ts";
import { placeRow } from "../../testing/expect.ts";
import { fixtureText, readFixture } from "../../testing/fixtures.ts";
import { threads } from "../../testing/host.ts";

const PAIR = 'valuesFile="a" probabilitiesFile="b"';

/** Two tokens that circle through infinite servers. */
function open(law, attributes, files = {}) {
  const text = fixtureText("cafe.qpe").replace(
    '"Exponential" lambda="0.5"',
    `"${law}" ${attributes}`,
  );
  const companion = (name) => files[name] && Buffer.from(files[name]);
  return readFixture("cafe.qpe", text, { companion });
}

test.each([
  ["Deterministic", 'p1="3"', {}, 3],
  ["Uniform", 'min="-1" max="3"', {}, 9 / 8],
  ["ChiSquare", 'freedom="5"', {}, 5],
  ["Beta", 'alpha="1" beta="3"', {}, 0.25],
  ["StudentT", 'freedom="2"', {}, Math.SQRT1_2],
  ["VonMises", 'freedom="1e-9"', {}, Math.PI / 4],
  ["Logarithmic", 'p="0.5"', {}, 1 / Math.LN2],
  ["ExponentialPower", 'tau="1"', {}, 0.5],
  ["Hyperbolic", 'alpha="1e4" beta="6e3"', {}, 0.75],
  ["BreitWigner", 'mean="4" gamma="1" cut="2"', {}, 4],
  ["BreitWignerMeanSquare", 'mean="4" gamma="1e-6" cut="2"', {}, 4],
  ["Empirical", 'pdf_filename="a" scale="4" offset="10"', { a: "1;3" }, 12.5],
  ["DiscreteEmpirical", PAIR, { a: "1; 4\r\n", b: "p\n0,25\n0,75" }, 3.25],
  ["ContinuousEmpirical", PAIR, { a: "2;6", b: "0.5;0.5" }, 2.5],
  ["Periodical", 'pdf_filename="a"', { a: "1\n2\n6" }, 3],
])("%s with %s has its mean", (law, attributes, files, mean) => {
  const { net } = prepare(open(law, attributes, files).model).compiled;
  const { kind, args } = net.places[0].holdings[0].service;
  expect(lawNamed(kind).mean(args)).toBeCloseTo(mean, 3);
});

test.each([
  [
    "DeterministicConcurrency",
    'concurrenciesFile="a" responsetimesFile="b"',
    { a: "1;2", b: "3;5" },
  ],
  ["MARS", 'marsFile="a"', { a: "4\n2 1.5 1 thé\n-7 2 0 thé" }],
])("%s counts the newcomer among the tokens in the queue", async (law, attributes, files) => {
  const settings = { until: 1000, warmup: 100, workers: 1 };
  const results = await simulate(open(law, attributes, files).model, threads, settings);
  expect(placeRow(results, "Café €", "thé").throughput.mean).toBeCloseTo(2 / 5, 2);
});

test("Periodical and Replay keep the order of their files", async () => {
  // The two tokens draw 4 and 1 at time 0; then 0 and 2 at 1, 4 at 3, 1 at 4, and 0 and 2 at 5.
  const files = { a: "4;1\r\n-3;2" };
  const periodical = open("Periodical", 'pdf_filename="a"', files);
  const replay = open("Replay", 'replay_filename="a"', files);
  expect([...periodical.problems, ...replay.problems]).toEqual([]);
  const served = async ({ model }, until) =>
    (await simulate(model, threads, { until, warmup: 0, workers: 1 })).run.completions;
  for (const [until, count] of [
    [0.5, 0],
    [1, 2],
    [3, 3],
    [4, 4],
    [6.5, 6],
    [7, 8],
  ])
    expect(await served(periodical, until)).toBe(count);
  expect(await served(replay, 2.5)).toBe(2);
  await expect(served(replay, 3)).rejects.toThrow(/At time 3, place Café € has used all 4 values/);
});

test("what is missing, broken or too large is named", () => {
  expect(() => open("DiscreteEmpirical", PAIR)).toThrow(/needs the file a/);
  expect(() => open("DiscreteEmpirical", PAIR, { a: "1\nx" })).toThrow(/In a: Line 2/);
  expect(() => open("DiscreteEmpirical", PAIR, { a: "1;2", b: "1" })).toThrow(/2 numbers in a/);
  expect(() => open("WEKA", "")).toThrow(/Line 6.*WEKA/);
  const huge = { a: Buffer.alloc(26 * 2 ** 20, "1\n") };
  expect(() => open("Replay", 'replay_filename="a"', huge)).toThrow(/In a: .* 25 MB/);
});
