import { describe, expect, test } from "vitest";
import { exp, rated, ring } from "../../testing/exact.ts";
import { placeRow, throughputOf } from "../../testing/expect.ts";
import {
  colours,
  immediate,
  law,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../../testing/net.ts";
import { solved } from "../../testing/solved.ts";

const tokens = (results, name, colour = null) => placeRow(results, name, colour).meanTokens.mean;
const rate = (results, name) => throughputOf(results, name).mean;
const measure = (name, value) => ({ type: "measure", id: name, name, value });
const mm1k = (arrival, capacity, ...more) =>
  modelOf(
    place("Q", 0, { capacity: String(capacity) }),
    transition("arrive", rated(arrival), "-> Q"),
    transition("serve", rated(1), "Q ->"),
    ...more,
  );

describe("the steady state", () => {
  test("of M/M/1/K is geometric, and gives its measures", () => {
    const results = solved(
      mm1k(
        0.5,
        3,
        measure("full", "P{#Q == 3}"),
        measure("wait", "E{#Q} / X{serve}"),
        measure("last", "X{serve | #Q == 1}"),
      ),
    );
    expect(tokens(results, "Q")).toBeCloseTo(11 / 15, 12);
    expect(rate(results, "serve")).toBeCloseTo(7 / 15, 12);
    expect(results.measures.map(({ value }) => value.mean)).toEqual(
      [1 / 15, 11 / 7, 4 / 15].map((value) => expect.closeTo(value, 12)),
    );
  });

  test("of an overloaded line is found although its first state has probability 1e-3000", () => {
    expect(tokens(solved(mm1k(2, 10_000)), "Q")).toBeCloseTo(9999, 7);
  });

  test.each([
    [[1, 2, 3], 20],
    [[1, 1.9, 1.3, 1.6, 1.1, 2, 1.4], 11],
    [[1, 1.05, 0.98], 165],
    [[1e-4, 1, 1e4, 2, 1e-3, 50], 14],
  ])("of a ring with rates %j and %i jobs has product form", (rates, jobs) => {
    const { model, throughput } = ring(rates, jobs);
    expect(rate(solved(model), "s0") / throughput).toBeCloseTo(1, 8);
  });

  test.each([1e-3, 1e-7, 1e-13])("of a large chain sees a switch that flips at rate %d", (slow) => {
    const { model } = ring([1, 1.9, 1.3, 1.6, 1.1, 2, 1.4], 10);
    const results = solved(
      modelOf(
        model.elements,
        [place("Up", 1), place("Down")],
        transition("fail", rated(slow), "Up -> Down"),
        transition("mend", rated(9 * slow), "Down -> Up"),
      ),
    );
    expect(tokens(results, "Down")).toBeCloseTo(0.1, 8);
  });

  test("counts the firings in a loop of vanishing markings", () => {
    const results = solved(
      modelOf(
        [place("A", 1), place("B"), place("C"), place("D")],
        transition("go", rated(2), "A -> B"),
        transition("there", immediate, "B -> C"),
        transition("stay", immediate, "C -> C"),
        transition("back", immediate, "C -> B", { weight: "1e9" }),
        transition("out", immediate, "C -> D"),
        transition("home", rated(2), "D -> A"),
      ),
    );
    expect(results.states).toEqual({ tangible: 2, vanishing: 2 });
    expect(rate(results, "out")).toBeCloseTo(1, 12);
    expect(rate(results, "stay")).toBeCloseTo(1, 12);
    expect(rate(results, "back") / 1e9).toBeCloseTo(1, 12);
  });

  test("of a gambler's ruin weighs both ends, and gives the mean time to reach one", () => {
    const results = solved(
      modelOf(
        [place("Mine", 3), place("Yours", 7)],
        transition("win", rated(1), "Mine + Yours -> 2*Mine"),
        transition("lose", rated(1), "Mine + Yours -> 2*Yours"),
      ),
    );
    expect(tokens(results, "Mine")).toBeCloseTo(3, 12);
    expect(results.fate).toEqual({
      recurrentClasses: 2,
      transientMarkings: 9,
      deadlockProbability: expect.closeTo(1, 12),
      meanTimeToAbsorption: expect.closeTo(21 / 2, 12),
    });
    expect(results.run.ended).toBe("deadlock");
  });

  test("of a large chain that rarely fails gives the mean time to failure", () => {
    const { model } = ring([1, 1.9, 1.3, 1.6, 1.1, 2, 1.4], 10);
    const { fate } = solved(
      modelOf(model.elements, place("Up", 1), transition("fail", rated(1e-6), "Up ->")),
    );
    expect(fate.meanTimeToAbsorption / 1e6).toBeCloseTo(1, 8);
  });

  test("weighs the closed classes that a vanishing initial marking leads to", () => {
    const results = solved(
      modelOf(
        [place("S", 1), place("A"), place("B"), place("Dead")],
        transition("live", immediate, "S -> A", { weight: "3" }),
        transition("die", immediate, "S -> Dead"),
        transition("ab", rated(1), "A -> B"),
        transition("ba", rated(2), "B -> A"),
      ),
    );
    expect(["A", "B", "Dead"].map((name) => tokens(results, name))).toEqual(
      [0.5, 0.25, 0.25].map((p) => expect.closeTo(p, 12)),
    );
    expect(rate(results, "live")).toBe(0);
  });

  test("of three-phase servers is Erlang's loss system", () => {
    const results = solved(
      modelOf(
        [place("Call"), place("Free", 2)],
        transition("arrive", rated(1), "-> Call"),
        transition("talk", threePhase(exp(1), "inf"), "Call + Free -> Free"),
        transition("lose", immediate, "Call + !Free ->"),
      ),
    );
    expect(rate(results, "lose")).toBeCloseTo(0.2, 12);
    expect(rate(results, "talk")).toBeCloseTo(0.8, 12);
  });
});

describe("queues with two colours", () => {
  const network = (discipline, ...more) =>
    modelOf(
      colours("a", "b"),
      station("Think", { discipline: "IS" }, exp(1), {
        tokens: [
          { colour: "a", initial: "1" },
          { colour: "b", initial: "1", service: exp(0.5) },
        ],
      }),
      station("Cpu", { discipline }, exp(1), {
        tokens: [
          { colour: "a", initial: "0", priority: 1 },
          { colour: "b", initial: "0" },
        ],
      }),
      ["a", "b"].flatMap((c) => [
        ...transition(`in_${c}`, immediate, `Think:${c} -> Cpu:${c}`),
        ...transition(`out_${c}`, immediate, `Cpu:${c} -> Think:${c}`),
      ]),
      ...more,
    );

  // The BCMP weights of nobody, a, b and both at the processor are 2, 2, 1 and 2.
  test.each(["PS", "FCFS", "RANDOM"])("have the BCMP solution under %s", (discipline) => {
    const results = solved(network(discipline));
    expect(tokens(results, "Cpu", "a")).toBeCloseTo(4 / 7, 12);
    expect(results.queues.at(-1).utilisation.mean).toBeCloseTo(5 / 7, 12);
  });

  test("serve the higher priority as if it were alone, if it pre-empts", () => {
    expect(tokens(solved(network("PRIO-PREEMPT")), "Cpu", "a")).toBeCloseTo(1 / 2, 12);
  });

  test("are refused under FCFS where the order in line matters", () => {
    const refusal = /Queue .*Cpu.* serves several colours or modes by FCFS.*Simulate/;
    expect(() => solved(network("FCFS"), { at: 1 })).toThrow(refusal);
    const swap = transition("swap", immediate, "Cpu:a + Cpu:b -> Think:a + Think:b");
    expect(() => solved(network("FCFS", swap))).toThrow(refusal);
  });
});

describe("the transient solution", () => {
  const repair = modelOf(
    [place("Up", 1), place("Down")],
    transition("fail", rated(1), "Up -> Down"),
    transition("mend", rated(3), "Down -> Up"),
  );
  test.each([0, 0.01, 0.4, 30, 1e12])("of a machine that fails is exponential at time %d", (at) => {
    const down = (1 - Math.exp(-4 * at)) / 4;
    const results = solved(repair, { at });
    expect(tokens(results, "Down")).toBeCloseTo(down, 9);
    expect(rate(results, "mend")).toBeCloseTo(3 * down, 9);
  });

  test("of infinite servers empties a place exponentially", () => {
    const decay = modelOf(place("Atoms", 2000), transition("decay", rated(1, "inf"), "Atoms ->"));
    expect(tokens(solved(decay, { at: 2 }), "Atoms")).toBeCloseTo(2000 * Math.exp(-2), 7);
  });
});

describe("a refusal names the cause", () => {
  const loop = (timing) => modelOf(place("P", 1), transition("t", timing, "P -> P"));
  test.each([
    [
      loop(race(law("weibull", { scale: 1, shape: 2 }))),
      /Transition t has the delay law Weibull.*Simulate/,
    ],
    [loop(threePhase(exp("1 + #P"))), /Transition t takes its rate from the marking/],
    [
      modelOf(place("P", 2), transition("t", immediate, "P -> P", { guard: "#P > 1" })),
      /Time stops.* t can only fire for ever/,
    ],
    [loop(rated("#P - 2")), /Transition t has rate -1 in a reachable marking/],
    [mm1k(0.5, "inf"), /infinite: Q can hold any number of tokens.*Simulate/],
  ])("%#", (model, message) => {
    expect(() => solved(model)).toThrow(message);
  });

  test("over the limit", () => {
    expect(() => solved(mm1k(1, 5000), { maxMarkings: 1000 })).toThrow(
      /over the limit.*1,001.*Simulate/,
    );
  });
});
