import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate } from "../experiment/run.ts";
import { deterministicLaw, lawOf } from "../model/laws/index.ts";
import { reusedThreads } from "../testing/host.ts";
import { randomConflicts, randomNet } from "../testing/random-net.ts";
import { randomSymmetric } from "../testing/random-symmetric.ts";
import { serialRunOrSkip } from "../testing/serial-run.ts";
import { InterleavedWorkers } from "./asynchronous/interleaved.ts";
import { findBorderDistances } from "./lookahead/border-distances.ts";
import { mappingOf, withCuts } from "./mapping.ts";
import { findCuts } from "./null-message/cut-regions.ts";
import { ASYNC_WORKERS } from "./registry.ts";
import { Lockstep } from "./window/lockstep.ts";
import { findStep } from "./window/time-step.ts";

const UNTIL = 40;
const NETS = Number(process.env.PETRILOOM_NETS ?? 200);
const host = reusedThreads();

/** A way to run a net: who has what, how much fits a mailbox, how long a turn is, and who is held up when. */
const layouts = fc.record({
  seed: fc.nat(),
  workers: fc.noBias(fc.integer({ min: 1, max: 4 })),
  picks: fc.array(fc.noBias(fc.nat(11)), { minLength: 60, maxLength: 60 }),
  capacity: fc.constantFrom(1, 4, 256),
  budget: fc.constantFrom(1, 3, 1000),
  looksFurther: fc.boolean(),
});

/** The same net with every delay a multiple of 0.1. */
function discrete(model) {
  const text = JSON.stringify(model, (key, value) => {
    const steps = value?.args && JSON.stringify(value).length % 17;
    if (value?.args)
      return steps % 3 === 1
        ? lawOf("geometric", String(1 / steps), "0.1")
        : deterministicLaw(0.1 * steps);
    return key === "discipline" && value === "PS" ? "RR" : value;
  });
  return JSON.parse(text);
}

/** Its transitions go to three processors in turn. */
function cutInTurns(model) {
  const ids = model.elements.filter(({ type }) => type === "transition").map(({ id }) => id);
  const lps = [1, 2, 3].map((processor) => ({
    type: "lp",
    id: `lp${processor}`,
    name: `lp${processor}`,
    processor,
    members: ids.filter((_, at) => at % 3 === processor - 1),
  }));
  return { ...model, elements: [...model.elements, ...lps] };
}

function inWindows(run, { capacity, budget }) {
  const lockstep = new Lockstep(run, capacity);
  while (lockstep.step(UNTIL, budget));
  return lockstep.windowWorkers;
}

/**
 * Workers take their turns in a random order, with long stalls, and synchronisations and commits
 * come at any time.
 */
function inTurns(run, { capacity, budget, seed }) {
  const interleaved = new InterleavedWorkers(run, ASYNC_WORKERS[run.plan.protocol], capacity);
  const { asyncWorkers } = interleaved;
  let state = seed | 1;
  const below = (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return (state >>> 8) % limit;
  };
  for (let isStuck = false; interleaved.synchronise(isStuck).nextTime <= UNTIL; ) {
    expect(asyncWorkers.map(({ fault }) => fault).filter(Boolean)).toEqual([]);
    if (below(8) === 0) {
      interleaved.commit();
      interleaved.synchronise(false);
    }
    isStuck = true;
    for (let left = 1 + below(12); left > 0; left--) {
      const asyncWorker = asyncWorkers[below(asyncWorkers.length)];
      for (let turns = 1 + below(20); turns > 0 && asyncWorker.turn(UNTIL, budget); turns--)
        isStuck = false;
    }
  }
  interleaved.commit();
  return asyncWorkers;
}

function expectSameBits(protocol, nets, planOf, numRuns = NETS) {
  const overheads = [];
  let lively = 0;
  fc.assert(
    fc.property(nets, layouts, (model, layout) => {
      const { seed, workers, picks } = layout;
      const { compiled, kernel, steps } = serialRunOrSkip(model, seed, UNTIL);
      const workerOfRegion = new Int32Array(compiled.regions.count).map(
        (_, at) => picks[at] % workers,
      );
      const mapping = mappingOf(compiled, workerOfRegion, workers, {
        blockOfRegion: workerOfRegion.map((_, at) => picks[59 - at] % 3),
      });
      const plan = { protocol, mapping, ...planOf(compiled, mapping, layout) };
      const run = { tables: compiled.tables, seed: { seed, replication: 0 }, plan };
      const asyncWorkers =
        protocol in ASYNC_WORKERS ? inTurns(run, layout) : inWindows(run, layout);
      const parts = asyncWorkers.map((asyncWorker) => asyncWorker.kernel.totals(UNTIL));
      const totals = kernel.totals(UNTIL);
      expect(totals.map((_, at) => parts.reduce((sum, part) => sum + part[at], 0))).toEqual(totals);
      overheads.push(...asyncWorkers.map(({ overhead }) => overhead));
      if (steps > 200 && workers > 1) lively++;
    }),
    { seed: 1, numRuns },
  );
  expect(lively).toBeGreaterThan(numRuns / 4);
  return (key) => overheads.reduce((sum, each) => sum + each[key], 0);
}

const lookingFurther = (compiled, mapping, { looksFurther }) => ({
  borderDistances: looksFurther ? findBorderDistances(compiled, mapping) : undefined,
});

// The conservative protocols check on every send that their bound has held.
describe("any mapping, size of mailbox and pattern of stalls gives the serial run's bits", () => {
  test("in windows, with and without future lists", () => {
    expectSameBits("window", randomNet, lookingFurther);
  });

  test("in time steps", () => {
    expectSameBits("time-step", randomNet.map(discrete), (compiled) => findStep(compiled));
  });

  test("with null messages", () => {
    const count = expectSameBits("null-message", randomNet, lookingFurther);
    expect(Math.min(count("nulls"), count("recoveries"))).toBeGreaterThan(NETS);
  });

  test("with null messages and conflict sets that are cut", () => {
    const count = expectSameBits(
      "null-message",
      randomConflicts,
      (compiled, mapping, { picks, workers }) => {
        const cuts = findCuts(
          compiled,
          mapping.workerOfRegion,
          (node) => picks[node] % workers,
          () => true,
        );
        return cuts && { mapping: withCuts(mapping, cuts) };
      },
    );
    expect(count("conflictMessages")).toBeGreaterThan(50 * NETS);
  });

  test.each(["window", "null-message", "time-warp"])("in symmetric nets, under %s", (protocol) => {
    const nets = randomSymmetric(false).map(({ coloured }) => coloured);
    expectSameBits(
      protocol,
      nets,
      protocol === "time-warp" ? () => ({}) : lookingFurther,
      NETS / 4,
    );
  });

  test.each(["time-warp", "adaptive"])("under %s", (protocol) => {
    const count = expectSameBits(protocol, randomNet, () => ({}));
    expect(Math.min(count("rollbacks"), count("antiMessages"))).toBeGreaterThan(NETS);
  });
});

test.each([
  ["window", randomNet],
  ["null-message", randomNet],
  ["null-message", randomConflicts.map(cutInTurns)],
  ["time-warp", randomNet],
  ["adaptive", randomNet],
  ["time-step", randomNet.map(discrete)],
])(
  "%s on 1 to 4 real workers, under any clustering and with all statistics, gives the serial run's results",
  async (protocol, nets) => {
    await fc.assert(
      fc.asyncProperty(
        nets,
        fc.nat(),
        fc.constantFrom(undefined, 4),
        async (model, seed, stats) => {
          serialRunOrSkip(model, seed, UNTIL);
          const settings = { seed, stats, until: UNTIL, warmup: 4 };
          const { run, ...serial } = await simulate(model, host, {
            ...settings,
            protocol: "serial",
          });
          for (const workers of [1, 2, 3, 4]) {
            const results = await simulate(model, host, { ...settings, protocol, workers });
            const { firings, completions, ended } = run;
            expect(results.run).toMatchObject({ protocol, workers, firings, completions, ended });
            expect({ ...results, run }).toEqual({ ...serial, run });
          }
        },
      ),
      { seed: 2, numRuns: Math.ceil(NETS / 40) },
    );
  },
);
