import fc from "fast-check";
import { expect, test } from "vitest";
import { mesh } from "../../examples/mesh.ts";
import { factoryLine, singleQueue } from "../../examples/textbook.ts";
import { webShop } from "../../examples/web-shop.ts";
import { simulate } from "../../experiment/run.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { expectToCover, TEST_CONFIDENCE, throughputOf } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import {
  immediate,
  law,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../../testing/net.ts";

const host = reusedThreads();
const run = (model, settings) => simulate(model, host, { method: "recurrence", ...settings });
const means = ({ places, transitions, queues }) =>
  [
    ...places.flatMap((row) => [row.meanTokens, row.throughput]),
    ...transitions.map((row) => row.throughput),
    ...queues.map((row) => row.utilisation),
  ].map(({ mean }) => mean);

/** A ring with chords. Places that lead backwards hold tokens, so that it is live. */
const markedGraphs = fc
  .array(fc.noBias(fc.nat(999)), { minLength: 80, maxLength: 80 })
  .map((draws) => {
    const below = (limit) => draws.pop() % limit;
    const size = 2 + below(4);
    const random = () =>
      [
        exponentialLaw(1 + below(3)),
        law("uniform", { min: 0.1, max: 1 }),
        law("gamma", { shape: 2, rate: 3 }),
      ][below(3)];
    const links = Array.from({ length: size + 3 }, (_, at) =>
      at < size ? [at, (at + 1) % size] : [below(size), below(size)],
    );
    const places = links.map(([from, to], at) => {
      const tokens = [{ initial: String(to <= from ? 1 + below(3) : below(2)) }];
      return below(4) === 0
        ? station(`p${at}`, { discipline: "FCFS" }, random(), { tokens })
        : place(`p${at}`, 0, { tokens });
    });
    const side = (end, stage) =>
      links.flatMap((link, at) => (link[end] === stage ? `p${at}` : [])).join(" + ");
    const timings = () => [
      race(random()),
      threePhase(random()),
      threePhase(deterministicLaw(0.37), "inf"),
      race(deterministicLaw(0.61), "2"),
      immediate,
    ];
    return modelOf(
      places,
      ...Array.from({ length: size }, (_, at) =>
        transition(
          `t${at}`,
          timings()[below(at === 0 ? 2 : 5)],
          `${side(1, at)} -> ${side(0, at)}`,
        ),
      ),
    );
  });

test("the recurrences give the kernel's run up to rounding, and the same bits in space, in time and on any workers", async () => {
  await fc.assert(
    fc.asyncProperty(
      markedGraphs,
      fc.nat(),
      fc.integer({ min: 2, max: 3 }),
      async (model, seed, workers) => {
        const settings = { seed, until: 3000.5, warmup: 100.5 };
        const [events, alone] = [
          await simulate(model, host, { ...settings, workers: 1 }),
          await run(model, { ...settings, workers: 1 }),
        ];
        expect(alone.run).toMatchObject({
          protocol: "max-plus",
          firings: events.run.firings,
          completions: events.run.completions,
        });
        for (const [at, mean] of means(events).entries())
          expect(means(alone)[at]).toBeCloseTo(mean, 6);
        for (const split of ["space", "time"]) {
          const shared = await run(model, { ...settings, workers, split });
          expect(shared.run.workers).toBe(workers);
          expect({ ...shared, run: 0 }).toEqual({ ...alone, run: 0 });
        }
      },
    ),
    { seed: 1, numRuns: 25 },
  );
});

test("with no length it runs until it is precise", async () => {
  const model = modelOf(
    place("A", 2),
    place("B", 1),
    transition("a", race(exponentialLaw(1)), "A -> B"),
    transition("b", race(exponentialLaw(1)), "B -> A"),
  );
  const results = await run(model, { confidence: TEST_CONFIDENCE });
  expect(results.run.ended).toBe("precision");
  expectToCover(throughputOf(results, "a"), 3 / 4);
});

test("the mesh and the factory line are marked graphs, and other nets are refused by name", async () => {
  for (const model of [mesh({ size: 4 }), factoryLine()])
    expect((await run(model, { until: 100 })).run.firings).toBeGreaterThan(100);
  await expect(run(webShop(), {})).rejects.toThrow(/needs a marked graph.*: admit has modes/);
  await expect(run(singleQueue(), {})).rejects.toThrow(/arrive has .* a capacity/);
});
