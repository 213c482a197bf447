import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate } from "../experiment/run.ts";
import { exp, rated } from "../testing/exact.ts";
import { placeRow, throughputOf } from "../testing/expect.ts";
import { reusedThreads } from "../testing/host.ts";
import {
  immediate,
  law,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../testing/net.ts";
import { solveModel } from "./solve.ts";

const host = reusedThreads();
const solved = (model, question) => solveModel(model, undefined, question).results;
const fixed = (value) => law("deterministic", { value });
const erlang = law("erlang", { stages: 3, rate: 3 });
const hyper = law("hyper-exponential", { rates: [0.5, 3], weights: [2, 3] });

/** Poisson arrivals at one server with room for so many, drawn in three ways. */
function queues(load, service, room) {
  const arrivals = [place("Room", room), transition("arrive", rated(load), "Room -> Q")];
  return [
    modelOf(...arrivals, place("Q"), transition("serve", race(service), "Q -> Room")),
    modelOf(...arrivals, place("Q"), transition("serve", threePhase(service), "Q -> Room")),
    modelOf(
      ...arrivals,
      station("Q", { discipline: "FCFS" }, service),
      transition("serve", immediate, "Q -> Room"),
    ),
  ];
}

test.each([
  ["deterministic", fixed(1), 1],
  ["uniform", law("uniform", { min: 0.5, max: 1.5 }), 13 / 12],
  ["empirical", law("empirical", { values: [0, 2], weights: [1, 1] }), 2],
  ["shifted exponential", { ...exp(2), shift: "0.5" }, 1.25],
  ["Erlang", erlang, 4 / 3],
  ["hyper-exponential", hyper, 0.4 * 8 + 0.6 * (2 / 9)],
])("a queue with %s service holds what Pollaczek and Khinchine say", (_, service, meanSquare) => {
  for (const model of queues(0.5, service, 120))
    expect(120 - placeRow(solved(model), "Room").meanTokens.mean).toBeCloseTo(
      0.5 + 0.25 * meanSquare,
      8,
    );
});

test("M/D/1/K loses what Brun and Garcia's closed form says", () => {
  const [load, room] = [0.8, 6];
  let b = 0;
  for (let k = 0, factorial = 1; k < room; factorial *= ++k)
    b += ((-load * (room - 1 - k)) ** k / factorial) * Math.exp((room - 1 - k) * load);
  for (const model of queues(load, fixed(1), room))
    expect(throughputOf(solved(model), "serve").mean).toBeCloseTo((load * b) / (1 + load * b), 10);
});

test("two fixed delays at once are refused with their marking", () => {
  const loop = (name) => [
    place(name, 1),
    transition(`tick${name}`, race(fixed(1)), `${name} -> ${name}`),
  ];
  expect(() => solved(modelOf(...loop("A"), ...loop("B")))).toThrow(
    "Transition tickA and transition tickB both have a delay under way in the marking A + B",
  );
});

describe("the time to a condition", () => {
  const pair = modelOf(
    place("Up", 2),
    place("Down"),
    transition("fail", rated(0.1, "inf"), "Up -> Down"),
    transition("mend", rated(2), "Down -> Up"),
  );

  test("of a pair with repair is (3λ + μ) / 2λ²", () => {
    const { probability, meanTime } = solved(pair, { condition: "#Up == 0" }).toCondition;
    expect([probability.mean, meanTime.mean]).toEqual([
      expect.closeTo(1, 12),
      expect.closeTo(115, 8),
    ]);
  });

  test("by a time counts only what has got there", () => {
    const { probability, meanTime } = solved(pair, { condition: "#Down > 0", at: 5 }).toCondition;
    expect([probability.mean, meanTime.mean]).toEqual([
      expect.closeTo(1 - Math.exp(-1), 12),
      expect.closeTo(5 - 5 / (Math.E - 1), 10),
    ]);
  });

  test("that may be missed is that of the ways that reach it, and a fixed delay may be among them", () => {
    const contest = (timing) =>
      modelOf(
        place("A", 1),
        place("Won"),
        transition("win", timing, "A -> Won"),
        transition("lose", rated(3), "A ->"),
      );
    const { probability, meanTime } = solved(contest(rated(1)), {
      condition: "#Won > 0",
    }).toCondition;
    expect([probability.mean, meanTime.mean]).toEqual([
      expect.closeTo(0.25, 12),
      expect.closeTo(0.25, 12),
    ]);
    expect(
      solved(contest(race(fixed(1))), { condition: "#Won > 0" }).toCondition.probability.mean,
    ).toBeCloseTo(Math.exp(-3), 12);
    expect(
      solved(contest(race(fixed(1))), { condition: "#A == 0" }).toCondition.meanTime.mean,
    ).toBeCloseTo((1 - Math.exp(-3)) / 3, 12);
  });

  test("is found in an unbounded net that it bounds", () => {
    const model = modelOf(place("Q"), transition("arrive", rated(2), "-> Q"));
    expect(solved(model, { condition: "#Q >= 1000" }).toCondition.meanTime.mean).toBeCloseTo(
      500,
      7,
    );
  });

  test("that holds for no time is said to, by the solver and by a run", async () => {
    const model = modelOf(
      place("A", 1),
      place("B"),
      transition("go", rated(1), "A -> B"),
      transition("back", immediate, "B -> A"),
    );
    expect(solveModel(model, undefined, { condition: "#B > 0" }).warnings[0].message).toMatch(
      /last no time/,
    );
    const { notes } = await simulate(model, host, {
      method: "transient",
      until: 5,
      condition: "#B > 0",
    });
    expect(notes[0]).toMatch(/last no time/);
  });
});

test("simulation and solution agree on random nets with phases and one general delay", async () => {
  const where = fc.nat(3);
  const general = fc.constantFrom(fixed(0.7), law("uniform", { min: 0.2, max: 1 }));
  const phased = fc.constantFrom(erlang, hyper, exp(1));
  const extra = fc.record({
    from: where,
    to: where,
    when: where,
    timing: fc.oneof(
      fc
        .tuple(phased, fc.constantFrom("enabling", "age"))
        .map(([delay, memory]) => race(delay, "1", memory)),
      phased.map((delay) => threePhase(delay, "2")),
    ),
  });
  const nets = fc.tuple(
    general,
    phased,
    fc.constantFrom("PS", "FCFS", "IS"),
    fc.array(extra, { minLength: 2, maxLength: 3 }),
  );
  let [held, all] = [0, 0];
  for (const [delay, service, discipline, extras] of fc.sample(nets, { seed: 21, numRuns: 24 })) {
    const model = modelOf(
      [0, 1, 2, 3].map((at) => place(`p${at}`, +(at < 3))),
      station("S", { discipline, servers: "2" }, service),
      transition("general", race(delay), "p0 -> p1"),
      transition("steal", immediate, "2*p0 + p3 -> p0 + p1 + p2"),
      transition("enter", rated(2), "p1 -> S"),
      transition("leave", immediate, "S -> p2"),
      transition("on", rated(1.5), "p2 -> p3"),
      transition("back", rated(1), "p3 -> p0"),
      ...extras.map(({ from, to, when, timing }, at) =>
        transition(`t${at}`, timing, `p${from} -> p${to}`, { guard: `#p${when} < 2` }),
      ),
    );
    const exact = solved(model);
    const run = await simulate(model, host, { until: 60_000, warmup: 100, confidence: 0.99 });
    for (const [at, { meanTokens }] of run.places.entries()) {
      if (!meanTokens.halfWidth) continue;
      const miss =
        Math.abs(meanTokens.mean - exact.places[at].meanTokens.mean) / meanTokens.halfWidth;
      // Two half-widths at 99% are five standard errors.
      expect(miss).toBeLessThan(2);
      held += +(miss <= 1);
      all++;
    }
  }
  expect(all).toBeGreaterThan(100);
  expect(held / all).toBeGreaterThan(0.95);
});
