import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate } from "../experiment/run.ts";
import { exp, rated } from "../testing/exact.ts";
import { reusedThreads } from "../testing/host.ts";
import { immediate, modelOf, place, station, threePhase, transition } from "../testing/net.ts";
import { solved } from "../testing/solved.ts";

const host = reusedThreads();
const PLACES = 5;
const where = fc.nat(PLACES - 1);
const small = fc.integer({ min: 1, max: 3 });

/** Joins and inhibitors across conflicts make confusion. Every transition keeps the number of tokens. */
const extra = (kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    from: fc.uniqueArray(where, { minLength: 1, maxLength: 2 }),
    to: fc.tuple(where, where),
    inhibitor: fc.option(fc.tuple(where, small), { freq: 2 }),
    priority: fc.integer({ min: 1, max: 2 }),
    weight: fc.oneof(
      small.map(String),
      where.map((at) => `1 + #p${at}`),
    ),
    rate: small,
    servers: fc.constantFrom("1", "2", "inf"),
  });

const nets = (kinds, disciplines) =>
  fc
    .tuple(
      fc.array(fc.tuple(small, fc.constantFrom(...disciplines)), {
        minLength: PLACES,
        maxLength: PLACES,
      }),
      fc.array(extra(kinds), { minLength: 4, maxLength: 6 }),
    )
    .map(([stages, extras]) =>
      modelOf(
        stages.flatMap(([rate, discipline], at) => [
          discipline
            ? station(`p${at}`, { discipline, servers: "2" }, exp(2), {
                tokens: [{ initial: "1" }],
              })
            : place(`p${at}`, 1),
          ...transition(`ring${at}`, rated(rate), `p${at} -> p${(at + 1) % PLACES}`),
        ]),
        extras.flatMap(({ kind, from, to, inhibitor, priority, weight, rate, servers }, at) => {
          const timing = {
            immediate,
            race: rated(weight, servers),
            phased: threePhase(exp(rate), servers),
          }[kind];
          const inputs = [
            ...from.map((p) => `p${p}`),
            ...(inhibitor ? [`!${inhibitor[1]}*p${inhibitor[0]}`] : []),
          ];
          const outputs = from.map((_, n) => `p${to[n]}`);
          return transition(`t${at}`, timing, `${inputs.join(" + ")} -> ${outputs.join(" + ")}`, {
            priority,
            weight,
          });
        }),
      ),
    );

/** Thousands of values are compared, and what is rare has no interval to trust. */
const CONFIDENCE = 1 - 1e-6;
const RARE = 0.01;

function solvedUnlessTimeStops(model) {
  try {
    return solved(model);
  } catch (error) {
    fc.pre(!/Time stops|time never passes/.test(error.message));
    throw error;
  }
}

async function agrees(model) {
  const exact = solvedUnlessTimeStops(model);
  fc.pre(
    exact.states.tangible > 5 &&
      exact.fate.recurrentClasses === 1 &&
      exact.fate.meanTimeToAbsorption < 20,
  );
  const run = await simulate(model, host, {
    until: 30_000,
    warmup: 500,
    workers: 1,
    confidence: CONFIDENCE,
  });
  const columns = {
    places: ["meanTokens", "throughput"],
    transitions: ["throughput"],
    queues: ["utilisation"],
  };
  for (const [table, keys] of Object.entries(columns)) {
    for (const [at, row] of exact[table].entries()) {
      for (const key of keys) {
        const { mean, halfWidth } = run[table][at][key];
        const allowed = row[key].mean < RARE ? RARE : halfWidth + 1e-9;
        expect(Math.abs(mean - row[key].mean), `${key} of ${row.name}`).toBeLessThanOrEqual(
          allowed,
        );
      }
    }
  }
}

test.each([
  [
    "GSPNs with priorities, inhibitors and confusion",
    nets(["immediate", "immediate", "race"], [null]),
  ],
  [
    "nets with queues and three-phase transitions",
    nets(["immediate", "race", "phased"], [null, null, "PS", "FCFS", "IS"]),
  ],
])(
  "simulation and exact solution agree on random %s",
  { timeout: 120_000 },
  async (_, arbitrary) => {
    await fc.assert(fc.asyncProperty(fc.noShrink(fc.noBias(arbitrary)), agrees), {
      seed: 1,
      numRuns: 50,
    });
  },
);
