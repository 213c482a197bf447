import { expect, test } from "vitest";
import { findRegions } from "../compile/regions.ts";
import { simulate } from "../experiment/run.ts";
import { flatten } from "../model/flatten.ts";
import { expectToCover, TEST_CONFIDENCE, throughputOf } from "../testing/expect.ts";
import { reusedThreads } from "../testing/host.ts";
import { EXAMPLES, GENERATORS } from "./index.ts";

const host = reusedThreads();
const run = (model, until) =>
  simulate(model, host, {
    until,
    warmup: until / 10,
    confidence: TEST_CONFIDENCE,
    protocol: "serial",
  });
const generate = (name, size, length) => GENERATORS.get(name)({ size, length });
const MODELS = [
  ...EXAMPLES.map(({ name, build }) => [name, build()]),
  ...[...GENERATORS.keys()].flatMap((name) =>
    [1, 2, 7, 12].map((size) => [`${name} ${size}`, generate(name, size, 2)]),
  ),
];

test.each(MODELS)(
  "%s is sound and live, and its LPs cut no region unless that is its point",
  async (name, model) => {
    const { net, problems } = flatten(model);
    expect(problems).toEqual([]);
    const { ofNode } = findRegions(net);
    const regions = net.lps.flatMap((lp) => [
      ...new Set(
        [...lp.places, ...lp.transitions.map((t) => net.places.length + t)].map(
          (node) => ofNode[node],
        ),
      ),
    ]);
    expect(new Set(regions).size < regions.length).toBe(
      name === "shared-place" || name === "nulls",
    );
    const { transitions, run: report } = await run(model, name === "philosophers" ? 1e6 : 20_000);
    expect(report.ended).toBe(name === "philosophers" ? "deadlock" : "until");
    expect(transitions.filter(({ throughput }) => throughput.mean === 0)).toEqual([]);
  },
);

test.each([
  ["mesh", 17, 9],
  ["memory-ring", 26, 23],
  ["pipeline", 4, 2],
])(
  "each LP of %s has Nicol and Roy's %d places and %d transitions",
  (name, places, transitions) => {
    const { lps } = flatten(generate(name, 16)).net;
    expect(lps.map((lp) => [lp.places.length, lp.transitions.length])).toEqual(
      Array(16).fill([places, transitions]),
    );
  },
);

test("a cycle of N has throughput N / (2N - 1)", async () => {
  expectToCover(throughputOf(await run(generate("cycle", 5), 1e5), "t3"), 5 / 9);
});

test("a size that would not fit is refused", () => {
  expect(() => generate("mesh", 1e6)).toThrow(/largest size is 42307/);
});
