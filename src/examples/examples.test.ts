import { expect, test } from "vitest";
import { findRegions } from "../compile/regions.ts";
import { simulate } from "../experiment/run.ts";
import { flatten } from "../model/flatten.ts";
import { expectToCover, TEST_CONFIDENCE, throughputOf } from "../testing/expect.ts";
import { reusedThreads } from "../testing/host.ts";
import { overlapsIn } from "../testing/overlaps.ts";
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
const smallCity = (model) => ({
  ...model,
  elements: model.elements.map((each) => (each.name === "size" ? { ...each, value: "6" } : each)),
});

const MODELS = [
  ...EXAMPLES.map(({ name, build }) => [name, name === "city" ? smallCity(build()) : build()]),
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
    const { transitions, run: report } = await run(
      model,
      { philosophers: 1e6, city: 9000 }[name] ?? 20_000,
    );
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

test.each(EXAMPLES)(
  "in $name no arc passes through a label or a node, and no label lies on anything",
  ({ build }) => {
    expect(overlapsIn(build())).toEqual([]);
  },
);

test.each([
  ["mesh", 16, "Mesh[1,2].compute", "n7.compute"],
  ["memory-ring", 4, "Ring[1,0].compute", "n2.compute"],
  ["pipeline", 4, "Stages[2].work", "s3.work"],
  ["lanes", 3, "Lanes[1,0].Stops[2].pass", "t2_3"],
])("the array of the %s behaves as the generated net of %d", async (name, size, cell, flat) => {
  const { build } = EXAMPLES.find((each) => each.name === name);
  const array = throughputOf(await run(build(), 20_000), cell);
  const drawn = throughputOf(await run(generate(name, size, 3), 20_000), flat);
  expect(Math.abs(array.mean - drawn.mean)).toBeLessThanOrEqual(
    Math.hypot(array.halfWidth, drawn.halfWidth),
  );
  const { places } = flatten(build(), new Map([["size", 2 * size]])).net;
  expect(places.length).toBeGreaterThan(1.7 * flatten(build()).net.places.length);
});

test("a cycle of N has throughput N / (2N - 1)", async () => {
  expectToCover(throughputOf(await run(generate("cycle", 5), 1e5), "t3"), 5 / 9);
});

test("a size that would not fit is refused", () => {
  expect(() => generate("mesh", 1e6)).toThrow(/largest size is 42307/);
});
