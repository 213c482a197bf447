// Measures what expressions, laws, measures, statistics and short replications cost, against a plain ring.

import type { Element, Law, Model, RunSettings } from "../model/types.ts";
import { law, modelOf, place, race, transition } from "../testing/net.ts";
import { eventsPerSecond, printRow, repeat, spread } from "./measure.ts";
import type { Platform } from "./platform.ts";

const STAGES = 12;
const UNTIL = 1e6;
const REPLICATIONS = 20_000;
const EXPONENTIAL = law("exponential", { rate: 1 });

/** `delay` and `guard` are given the names of a stage's place and of the next. */
function ring(
  delay: (own: string, next: string) => Law,
  guard?: (own: string, next: string) => string,
  more: readonly Element[] = [],
): Model {
  const stages = Array.from({ length: STAGES }, (_, at) => {
    const [own, next] = [`P${at}`, `P${(at + 1) % STAGES}`];
    const fires = transition(`T${at}`, race(delay(own, next)), `${own} -> ${next}`, {
      guard: guard?.(own, next),
    });
    return [place(own, 2), ...fires];
  });
  return modelOf(...stages, more);
}

const PLAIN = ring(() => EXPONENTIAL);
const MEASURES = ["P{#P0 > 0 && #P1 > 0}", "E{#P4 + #P5}", "P{#P8 > 2 || #P9 == 0}"].map(
  (value, at): Element => ({ type: "measure", id: `m${at}`, name: `m${at}`, value }),
);

const CASES: readonly (readonly [name: string, model: Model, settings?: RunSettings])[] = [
  [
    "Guards and dependent rates",
    ring(
      (own, next) => law("exponential", { rate: `1 + (#${own} - #${next}) / 50` }),
      (own, next) => `#${own} + #${next} < 30`,
    ),
  ],
  ["Log-normal", ring(() => law("log-normal", { mu: -0.125, sigma: 0.5 }))],
  ["Erlang", ring(() => law("erlang", { stages: 3, rate: 3 }))],
  ["Gamma", ring(() => law("gamma", { shape: 2.5, rate: 2.5 }))],
  ["Weibull", ring(() => law("weibull", { scale: 1.1, shape: 1.5 }))],
  ["Three measures", ring(() => EXPONENTIAL, undefined, MEASURES)],
  ["Statistics at level 3", PLAIN, { stats: 3 }],
  ["Statistics at level 4", PLAIN, { stats: 4 }],
];

const ONE_EVENT = modelOf(
  place("Up", 1),
  place("Down"),
  transition("fail", race(EXPONENTIAL), "Up -> Down"),
);

export async function benchCliffs(platform: Platform): Promise<void> {
  console.log(`\nAgainst the plain exponential ring, ${platform.name}`);
  const rateOf = async (model: Model, settings?: RunSettings): Promise<number> =>
    eventsPerSecond(await platform.run(model, { until: UNTIL, protocol: "serial", ...settings }));
  for (const [name, model, settings] of CASES) {
    const shares = await repeat(
      async () => (await rateOf(model, settings)) / (await rateOf(PLAIN)),
    );
    printRow(name, spread(shares, "x"));
  }
  const costs = await repeat(async () => {
    const start = performance.now();
    await platform.run(ONE_EVENT, {
      method: "transient",
      until: 2,
      replications: REPLICATIONS,
      workers: 1,
    });
    const seconds = (performance.now() - start) / 1000;
    return (seconds / REPLICATIONS) * (await rateOf(PLAIN));
  });
  printRow("A replication of one event", spread(costs, " events", 0));
}
