// Hard chains with closed forms. Each value must lie within its own error estimate.

import { describe, expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { exactText } from "../../exact/digits.ts";
import { solve } from "../../exact/solve.ts";
import { rated, ring } from "../../testing/exact.ts";
import { placeRow } from "../../testing/expect.ts";
import { immediate, modelOf, place, transition } from "../../testing/net.ts";
import { solved } from "../../testing/solved.ts";

const tokens = (results, name) => placeRow(results, name).meanTokens;
const measure = (name, value) => ({ type: "measure", id: name, name, value });
const queue = (name, capacity, arrival, service) => [
  place(name, 0, { capacity: String(capacity) }),
  ...transition(`in${name}`, rated(arrival), `-> ${name}`),
  ...transition(`out${name}`, rated(service), `${name} ->`),
];
/** They make a chain wide, and have no effect on the rest of it. */
const bystanders = (count, capacity) =>
  Array.from({ length: count }, (_, at) => queue(`B${at}`, capacity, 0.5, 1)).flat();
/** It is as likely to be near empty as near full, with a chance of 2^-half for the middle. */
const bistable = (half) => queue("Q", 2 * half, 1, `if(#Q <= ${half}, 2, 0.5)`);
const failure = (rate) => [
  place("Up", 1),
  place("Down"),
  ...transition("fail", rated(rate), "Up -> Down"),
];

function expectRight({ mean, error }, right, share = 1e-8) {
  expect(Math.abs(mean - right)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThan(share * right);
}

describe("in the long run", () => {
  test("two stable regimes of a wide chain share the probability", () => {
    expectRight(tokens(solved(modelOf(bistable(50), bystanders(6, 1))), "Q"), 50);
  });

  test("they do so too if the chance of the way between them is 1e-600", () => {
    expectRight(tokens(solved(modelOf(bistable(2000), bystanders(1, 1))), "Q"), 2000);
  });

  test("a wide chain has a probability of 1e-150 to eight digits, and a bound for one of 1e-400", () => {
    const { measures } = solved(
      modelOf(
        queue("Q", 40, 1e-10, 1),
        bystanders(4, 3),
        measure("rare", "P{#Q == 15}"),
        measure("rarer", "P{#Q == 40}"),
        measure("never", "P{#Q == 41}"),
      ),
    );
    expectRight(measures[0].value, 1e-150 * (1 - 1e-10));
    expect(measures.slice(1).map(({ value }) => exactText(value))).toEqual([
      expect.stringMatching(/^0 ± \de-200$/),
      "0",
    ]);
  });

  test("a queue at load 0.1 beside others overflows after a mean time of 1e30", () => {
    const { fate, relativeError } = solved(
      modelOf(
        [place("Up", 1), place("Q")],
        transition("arrive", rated(0.1), "Up -> Up + Q"),
        transition("serve", rated(1), "Up + Q -> Up"),
        transition("overflow", immediate, "Up + 30*Q ->"),
        bystanders(4, 3),
      ),
    );
    // From n jobs to n + 1 takes 10 + 100 + ... + 10^(n + 1).
    let right = 0;
    for (let jobs = 0; jobs < 30; jobs++) right += (10 ** (jobs + 2) - 10) / 9;
    const mean = fate.meanTimeToAbsorption;
    expectRight({ mean, error: relativeError * mean }, right);
  });

  test("a measure that cancels has no digits, and a warning says how to state it", () => {
    const model = modelOf(queue("Q", 30, 0.1, 1), measure("full", "1 - P{#Q < 30}"));
    const { results, warnings } = solve(prepare(model));
    expect(exactText(results.measures[0].value)).toMatch(/^0 ± \de-1\d$/);
    expect(warnings.at(-1).message).toMatch(/Measure full is too small.*state it directly/);
  });
});

describe("at a time", () => {
  test("a Poisson count has the chance 1e-48 of being 40", () => {
    const model = modelOf(
      place("N", 0, { capacity: "50" }),
      transition("count", rated(1), "-> N"),
      measure("p", "P{#N == 40}"),
    );
    let right = Math.exp(-1);
    for (let count = 1; count <= 40; count++) right /= count;
    expectRight(solved(model, { at: 1 }).measures[0].value, right);
  });

  test.each([1e6, 1e9, 1e11])(
    "a part that fails at the rate 1e-9 beside a fast queue is up at %d by e^-rt",
    (at) => {
      const results = solved(modelOf(failure(1e-9), bystanders(1, 3)), { at });
      expectRight(tokens(results, "Up"), Math.exp(-1e-9 * at));
      expectRight(tokens(results, "Down"), -Math.expm1(-1e-9 * at));
    },
  );

  test("a wide stiff chain has a chance of failure of 1e-21", () => {
    const results = solved(modelOf(failure(1e-30), bystanders(6, 2)), { at: 1e9 });
    expectRight(tokens(results, "Down"), 1e-21, 1e-7);
  });

  test("a clock of 20 phases beside fast transitions keeps its phase for twelve turns", () => {
    const [phases, at] = [20, 12];
    const clock = ring(new Array(phases).fill(phases), 1).model.elements;
    let right = 0;
    for (let mode = 0; mode < phases; mode++) {
      const angle = (2 * Math.PI * mode) / phases;
      right +=
        (Math.exp(phases * at * (Math.cos(angle) - 1)) * Math.cos(phases * at * Math.sin(angle))) /
        phases;
    }
    expectRight(
      tokens(solved(modelOf(clock, queue("Fast", 1, 1e9, 1e9)), { at }), "q0"),
      right,
      1e-7,
    );
  });
});

describe("the solver refuses, and does not guess", () => {
  test("two stable regimes that it has too little work to balance", () => {
    expect(() => solved(modelOf(bistable(50), bystanders(3, 2)), { maxWork: 1e6 })).toThrow(
      /cannot prove four digits on this chain of 2,727 markings.*Fewer tokens.*Simulate/,
    );
  });

  test("a time that it has too little work to reach", () => {
    expect(() =>
      solved(modelOf(failure(1e-9), bystanders(2, 5)), { at: 1e9, maxWork: 1e5 }),
    ).toThrow(/Time 1000000000 is too far.*earlier time/);
  });

  test("a mean time to absorption of 1e400", () => {
    const model = modelOf(queue("Q", 40, "if(#Q < 40, 1e-10, 0)", "if(#Q < 40, 1, 0)"));
    expect(() => solved(model)).toThrow(/mean time above 1e308.*solve it at a time/);
  });

  test("a way out that takes 40 unlikely immediate firings in a row", () => {
    const model = modelOf(
      [place("Idle", 1), place("Trying"), place("Wins")],
      transition("start", rated(1), "Idle -> Trying"),
      transition("win", immediate, "Trying -> Trying + Wins", { weight: "1e-10" }),
      transition("lose", immediate, "Trying + #Wins*Wins -> Idle"),
      transition("end", immediate, "Trying + 40*Wins ->", { priority: 9 }),
    );
    expect(() => solved(model)).toThrow(/too unlikely for a number to hold.*weights/);
  });
});
