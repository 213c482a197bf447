import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readModel } from "../../formats/read.ts";
import { deterministicLaw } from "../../model/laws/index.ts";
import { exp, rated } from "../../testing/exact.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import {
  immediate,
  law,
  mm1,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../../testing/net.ts";
import { simulate } from "../run.ts";

const host = reusedThreads();
const run = (model, settings = {}) => simulate(model, host, settings);
const fixture = (name) =>
  readModel(readFileSync(new URL(`fixtures/${name}.petri.json`, import.meta.url))).model;
const measure = (name, value) => ({ type: "measure", id: name, name, value });
const measured = ({ measures }, name) => measures.find((each) => each.name === name).value;
const tokens = (name) => (results) => placeRow(results, name).meanTokens;
const queue = (load, more = {}) => [
  place("Q", 0, more),
  ...transition("come", rated(load), "-> Q"),
  ...transition("serve", rated(1), "Q ->"),
];

test.each([
  ["warmup-replications", { method: "replications" }, 1, tokens("Q"), 9, /warm-up|Too short/],
  ["mm1-0.99", { until: 1e5 }, 40, tokens("Q"), 99, /Too short a run for Q|far too short/],
  ["mm1-1", { until: 1e5 }, 20, tokens("Q"), Number.NaN, /load (there is|of) 1 or more/],
  ["slow-failure", {}, 1, tokens("Q"), 101.03, /ceiling.*Q/],
  [
    "two-classes",
    {},
    10,
    tokens("A"),
    0.5,
    /runs disagree on the tokens in A|may end up elsewhere/,
  ],
  ["rare-loss-29", {}, 1, (results) => measured(results, "loss"), 9.3132e-10, /loss/],
  ["pareto-2.5", {}, 10, tokens("Q"), 0.95, /heavy a tail.* s .*2\.5/],
  [
    "clock-zero",
    {},
    2,
    (results) => placeRow(results, "Q").meanResidence,
    1e-6,
    /Q.*lost in rounding/,
  ],
  [
    "decimal-tie",
    { until: 1e5 },
    1,
    (results) => measured(results, "pt"),
    Number.NaN,
    /Rounding decides a tie.*timeout/,
  ],
])(
  "%s is right, or has a note that names the cause",
  async (name, settings, seeds, pick, right, cause) => {
    for (let seed = 1; seed <= seeds; seed++) {
      const results = await run(fixture(name), { ...settings, seed });
      const { mean, halfWidth } = pick(results);
      const { firings, completions, ended } = results.run;
      expect(firings + completions).toBeLessThanOrEqual(2e8);
      if (halfWidth !== null && Math.abs(mean - right) <= halfWidth) continue;
      expect(results.notes.join(), `seed ${seed}`).toMatch(cause);
      expect(ended).toBe("until");
    }
  },
);

describe("a rare event", () => {
  const failing = (rate) => [
    place("Up", 1),
    place("Down"),
    ...transition("fail", rated(rate), "Up -> Down"),
  ];

  test("that ends all is waited for, and found", async () => {
    const model = modelOf(failing(2e-6), transition("work", rated(1), "Up -> Up"));
    expect((await run(model)).run.ended).toBe("deadlock");
  });

  test("that never comes is named, and what it would change has no interval", async () => {
    const results = await run(modelOf(queue(0.5), failing(1e-12)), { until: 1e5 });
    expect(results.notes).toEqual([expect.stringMatching(/fail never fired/)]);
    expect(tokens("Up")(results)).toEqual({ mean: 1, halfWidth: null });
    expect(tokens("Down")(results)).toEqual({ mean: 0, halfWidth: null });
    const { halfWidth, upperBound } = throughputOf(results, "fail");
    expect(halfWidth).toBeNull();
    expect(upperBound * (1e5 - results.span.warmup)).toBeCloseTo(-Math.log(0.05), 9);
  });

  test.each([
    [
      "a branch of a choice",
      /crash never fired/,
      [
        place("Job"),
        place("Down"),
        ...transition("come", rated(1), "-> Job"),
        ...transition("pass", immediate, "Job ->"),
        ...transition("crash", immediate, "Job -> Down", { weight: "1e-12" }),
      ],
    ],
    [
      "a mode",
      /a mode of pass never fired/,
      [
        place("Job"),
        place("Down"),
        ...transition("come", rated(1), "-> Job"),
        ...transition("pass", immediate, "Job -> Down@bad", {
          modes: [
            { id: "good", name: "good" },
            { id: "bad", name: "bad", weight: "1e-12" },
          ],
        }),
      ],
    ],
    [
      "a timeout",
      /expire never fired/,
      [
        place("Job", 1),
        ...transition("answer", rated(1), "Job -> Job2"),
        place("Job2"),
        ...transition("ask", rated(1), "Job2 -> Job"),
        ...transition("expire", race(deterministicLaw(40)), "Job ->"),
      ],
    ],
    [
      "a firing under way",
      /wear never fired/,
      [
        ...queue(0.5),
        place("New", 1),
        place("Worn"),
        ...transition("wear", threePhase(exp(1e-12)), "New -> Worn"),
      ],
    ],
    [
      "a branch of a law",
      /longest delays of Desk/,
      mm1(0.5, {
        queueing: {
          queue: { discipline: "IS" },
          service: law("hyper-exponential", { rates: [1, 1e-9], weights: [1, 1e-9] }),
        },
      }).elements,
    ],
    [
      "a service",
      /a service in Life never ended/,
      [
        ...queue(0.5),
        place("New", 1),
        station("Life", { discipline: "IS" }, exp(1e-12)),
        ...transition("start", immediate, "New -> Life"),
      ],
    ],
  ])("is found as %s", async (_, note, elements) => {
    expect((await run(modelOf(elements), { until: 1e5 })).notes).toEqual([
      expect.stringMatching(note),
    ]);
  });

  test("is not a transition that only sets the net up", async () => {
    const model = modelOf(
      place("Start", 1),
      place("On"),
      transition("boot", rated(1), "Start -> On"),
      transition("tick", rated(1), "On -> On"),
    );
    const results = await run(model);
    expect(results.notes).toEqual([]);
    expect(results.run.firings).toBeLessThan(3e6);
    expect(throughputOf(results, "boot")).toEqual({ mean: 0, halfWidth: 0 });
  });
});

test("one run says that a choice at the start has shut the other way for good", async () => {
  const results = await run(fixture("two-classes"), { until: 1e4 });
  expect(results.notes).toEqual([expect.stringMatching(/may end up elsewhere: g[ab] could/)]);
  expect(tokens("A")(results).halfWidth).toBeNull();
});

test("runs that stay in two regimes disagree, under replications too", async () => {
  // Either side draws the tokens to itself.
  const model = modelOf(
    place("L", 30),
    place("R", 30),
    transition("left", rated("1 + #L^2"), "R -> L"),
    transition("right", rated("1 + #R^2"), "L -> R"),
  );
  for (const method of ["pooled", "replications"])
    expect((await run(model, { method, until: 2000 })).notes.join()).toMatch(
      /runs disagree on the tokens in L and R/,
    );
});

test("runs of which only some die disagree", async () => {
  const model = modelOf(
    place("Start", 1),
    place("On"),
    transition("boot", rated(1), "Start -> On"),
    transition("halt", rated(1), "Start ->"),
    transition("tick", rated(1), "On -> On"),
  );
  expect((await run(model)).notes).toEqual([
    expect.stringMatching(/disagree: \d of 8 ended in a deadlock/),
  ]);
});

describe("a zero", () => {
  const lock = (timing) => [
    place("Lock", 1),
    ...["A", "B"].flatMap((side) => [
      place(`Idle${side}`, 1),
      place(`In${side}`),
      ...transition(`enter${side}`, timing, `Idle${side} + Lock -> In${side}`),
      ...transition(`leave${side}`, rated(1), `In${side} -> Idle${side} + Lock`),
    ]),
  ];

  test.each([
    ["mutual exclusion", lock(rated(1)), "P{#InA + #InB > 1}"],
    [
      "mutual exclusion with firings that take time",
      lock(threePhase(exp(1))),
      "P{#InA > 0 && #InB > 0}",
    ],
    ["a capacity", queue(0.5, { capacity: "5" }), "P{#Q > 5}"],
    [
      "an inhibitor arc",
      [
        place("Q"),
        ...transition("come", rated(1), "!3*Q -> Q"),
        ...transition("serve", rated(1), "Q ->"),
      ],
      "P{#Q > 3}",
    ],
    [
      "an empty siphon",
      [...queue(0.5), place("Never"), ...transition("idle", rated(1), "Never -> Never")],
      "X{idle} + E{#Never}",
    ],
    [
      "a lack of tokens",
      [...lock(rated(1)), ...transition("both", rated(1), "2*Lock -> 2*Lock")],
      "X{both}",
    ],
    [
      "a rival that always ends first",
      [
        place("Idle", 1),
        place("Busy"),
        ...transition("ask", rated(1), "Idle -> Busy"),
        ...transition("answer", race(law("uniform", { min: 1, max: 2 })), "Busy -> Idle"),
        ...transition("expire", race(deterministicLaw(30)), "Busy -> Idle"),
      ],
      "X{expire}",
    ],
    ["an immediate way out", mm1(0.5).elements, "E{#Desk}"],
  ])("that %s proves stays 0 ± 0", async (_, elements, value) => {
    const results = await run(modelOf(elements, measure("m", value)), { until: 1e4 });
    expect(measured(results, "m")).toEqual({ mean: 0, halfWidth: 0 });
    expect(results.notes).toEqual([]);
  });

  test("that is only not seen has no interval, nor has its complement", async () => {
    const model = modelOf(
      queue(0.5),
      measure("long", "P{#Q > 60}"),
      measure("short", "P{#Q <= 60}"),
    );
    const results = await run(model, { until: 1e4 });
    expect(results.measures.map(({ value }) => value.halfWidth)).toEqual([null, null]);
    expect(results.notes).toEqual([expect.stringMatching(/No interval for long and short/)]);
  });

  test("in a transient run has the bound of so many trials without a hit", async () => {
    const settings = { method: "transient", until: 5, replications: 100, condition: "#Q > 60" };
    const results = await run(modelOf(queue(0.5), measure("long", "P{#Q > 60}")), settings);
    for (const { mean, halfWidth, upperBound } of [
      measured(results, "long"),
      results.toCondition.probability,
    ]) {
      expect([mean, halfWidth]).toEqual([0, null]);
      expect((1 - upperBound) ** 100).toBeCloseTo(0.05, 9);
    }
  });
});

test("no interval of a probability leaves 0 to 1, and bounds stand in for those that would", async () => {
  const lengths = [8, 9, 10, 11, 12, 13];
  const model = modelOf(
    queue(0.5),
    lengths.flatMap((n) => [
      measure(`over ${n}`, `P{#Q >= ${n}}`),
      measure(`under ${n}`, `1 - P{#Q >= ${n}}`),
    ]),
  );
  let [bounded, held] = [0, 0];
  for (let seed = 1; seed <= 20; seed++) {
    for (const { name, value } of (await run(model, { until: 2e4, seed })).measures) {
      const {
        mean,
        halfWidth,
        lowerBound = mean - (halfWidth ?? 0),
        upperBound = mean + (halfWidth ?? 0),
      } = value;
      expect(lowerBound).toBeGreaterThanOrEqual(0);
      expect(upperBound).toBeLessThanOrEqual(1);
      if (value.upperBound === undefined) continue;
      const [side, length] = name.split(" ");
      const exact = side === "over" ? 0.5 ** length : 1 - 0.5 ** length;
      bounded++;
      held += lowerBound <= exact && exact <= upperBound;
    }
  }
  expect(bounded).toBeGreaterThan(20);
  expect(held / bounded).toBeGreaterThan(0.9);
});

test("replications are lengthened at load 0.98, and cover", async () => {
  const results = await run(mm1(0.98), {
    method: "replications",
    precision: 0.25,
    confidence: TEST_CONFIDENCE,
  });
  expect(results.span.until).toBeGreaterThan(2e5);
  expectToCover(tokens("Desk")(results), 49, 0.25);
});

test("replications of a fixed length say that their warm-up is not over", async () => {
  const results = await run(fixture("warmup-replications"), { until: 1e5, replications: 8 });
  expect(results.notes).toEqual([expect.stringMatching(/warm-up is not over: the tokens in Q/)]);
  expect(tokens("Q")(results).halfWidth).toBeNull();
});

test("a heavy tail is no trouble where nothing can pile up behind it", async () => {
  const pareto = law("pareto", { scale: 0.6, shape: 3.5 });
  for (const [servers, more] of [
    ["inf", {}],
    ["1", { capacity: "4" }],
  ]) {
    const model = modelOf(
      place("Q", 0, more),
      transition("come", rated(0.5), "-> Q"),
      transition("serve", race(pareto, servers), "Q ->"),
    );
    expect((await run(model)).notes).toEqual([]);
  }
});

test("a tie in whole numbers is fair and needs no note, and nor do decimals that never tie", async () => {
  const text = JSON.stringify(fixture("decimal-tie"));
  const whole = await run(JSON.parse(text.replaceAll('"0.', '"')), {
    until: 1e6,
    confidence: TEST_CONFIDENCE,
  });
  expect(whole.notes).toEqual([]);
  expectToCover(measured(whole, "pt"), 0.5);
  expect(
    (await run(JSON.parse(text.replace('"0.3"', '"0.29"')), { until: 1e5 })).notes.join(),
  ).not.toMatch(/Rounding/);
});

test("a growing place takes the intervals of the probes and measures that it is part of, and no others", async () => {
  const probe = (name, to) => ({
    type: "probe",
    id: name,
    name,
    from: { place: "Desk", on: "entry" },
    to,
    percentiles: [50],
  });
  const overloaded = modelOf(
    mm1(1.05).elements,
    probe("stay", { place: "Desk", on: "exit" }),
    measure("twice", "2 * E{#queue(Desk)}"),
    measure("flow", "X{arrive}"),
  );
  const results = await run(overloaded, { until: 1e5 });
  const [{ meanResidence, percentileEstimates }] = results.probes;
  for (const { halfWidth } of [meanResidence, percentileEstimates[50], measured(results, "twice")])
    expect(halfWidth).toBeNull();
  expect(measured(results, "flow").halfWidth).toBeGreaterThan(0);

  const sink = modelOf(
    mm1(0.5).elements,
    place("Done"),
    { type: "arc", id: "a", kind: "output", place: "Done", transition: "leave" },
    probe("stay", { place: "Done", on: "entry" }),
  );
  expectToCover(
    (await run(sink, { until: 4e5, confidence: TEST_CONFIDENCE })).probes[0].meanResidence,
    2,
  );
});

test("a time to a condition that has no mean gets no interval", async () => {
  const model = modelOf(
    place("Up", 1),
    transition("fail", race(law("pareto", { scale: 1, shape: 0.9 })), "Up ->"),
  );
  const { toCondition, notes } = await run(model, { method: "transient", condition: "#Up == 0" });
  expect(toCondition.meanTime.halfWidth).toBeNull();
  expect(notes).toEqual([expect.stringMatching(/heavy a tail.* fail /)]);
});
