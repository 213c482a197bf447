import { describe, expect, test } from "vitest";
import { simulate } from "../experiment/run.ts";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../testing/expect.ts";
import { reusedThreads } from "../testing/host.ts";
import {
  colours,
  immediate,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../testing/net.ts";

const host = reusedThreads();
const run = (model, until, more = {}) =>
  simulate(model, host, { until, warmup: 0, confidence: TEST_CONFIDENCE, workers: 1, ...more });
const every = (time) => race(deterministicLaw(time));
const modes = (weights) =>
  Object.entries(weights).map(([id, weight]) => ({ id, name: id, weight }));
const markingAtEnd = async (model) =>
  Object.fromEntries(
    (await run(model, 1000)).deadlock.marking.map(({ name, tokens }) => [name, tokens]),
  );

describe("choice", () => {
  const tick = [place("P"), ...transition("tick", every(1), "-> P")];

  test("goes by priority first and by weight second", async () => {
    const results = await run(
      modelOf(
        tick,
        transition("a", immediate, "P ->", { priority: 2, weight: "1" }),
        transition("b", immediate, "P ->", { priority: 2, weight: "3" }),
        transition("c", immediate, "P ->", { weight: "100" }),
      ),
      1e5,
    );
    expectToCover(throughputOf(results, "a"), 0.25);
    expect(throughputOf(results, "c").mean).toBe(0);
  });

  test("does the same among a hundred transitions", async () => {
    const rivals = Array.from({ length: 100 }, (_, n) =>
      transition(`t${n}`, immediate, "P ->", {
        priority: n % 25 === 0 ? 2 : 1,
        weight: `${n + 25}`,
      }),
    );
    const results = await run(modelOf(tick, ...rivals), 2e5);
    for (const n of [0, 25, 50, 75]) expectToCover(throughputOf(results, `t${n}`), (n + 25) / 250);
    expect(throughputOf(results, "t99").mean).toBe(0);
  });

  test("takes a transition first, and only then one of its modes", async () => {
    const results = await run(
      modelOf(
        tick,
        [place("X"), place("Y")],
        transition("a", immediate, "P -> X@x + Y@y", { modes: modes({ x: "10", y: "30" }) }),
        transition("b", immediate, "P ->"),
        transition("x", immediate, "X ->"),
      ),
      2e5,
    );
    expectToCover(throughputOf(results, "b"), 0.5);
    expectToCover(throughputOf(results, "x"), 0.125);
  });

  test("follows weights that depend on the marking, and skips a weight of 0", async () => {
    const results = await run(
      modelOf(
        tick,
        [place("Four", 4), place("Empty")],
        transition("a", immediate, "P ->", { weight: "#Four" }),
        transition("b", immediate, "P ->"),
        transition("c", immediate, "P ->", { weight: "#Empty", priority: 5 }),
      ),
      1e5,
    );
    expectToCover(throughputOf(results, "a"), 0.8);
  });

  test("keeps priorities along a chain of immediates", async () => {
    const marking = await markingAtEnd(
      modelOf(
        [place("A", 1), place("B"), place("Prize", 1), place("Chain"), place("Direct")],
        transition("step", immediate, "A -> B", { priority: 3 }),
        transition("chain", immediate, "B + Prize -> Chain", { priority: 2 }),
        transition("direct", immediate, "Prize -> Direct"),
      ),
    );
    expect(marking).toEqual({ Chain: 1 });
  });
});

describe("simultaneous events", () => {
  test("two arrivals cannot claim one token twice", async () => {
    const marking = await markingAtEnd(
      modelOf(
        [place("A0", 1), place("B0", 1), place("A"), place("B"), place("Lock", 1), place("Won")],
        transition("a0", threePhase(deterministicLaw(1)), "A0 -> A"),
        transition("b0", threePhase(deterministicLaw(1)), "B0 -> B"),
        transition("a", threePhase(deterministicLaw(1)), "A + Lock -> Won"),
        transition("b", threePhase(deterministicLaw(1)), "B + Lock -> Won"),
      ),
    );
    expect(marking.Won).toBe(1);
  });

  test("deterministic rivals for one token each win half the time", async () => {
    const model = modelOf(
      place("P", 1),
      transition("a", every(1), "P -> Q"),
      transition("b", every(1), "P -> Q"),
      place("Q"),
      transition("back", immediate, "Q -> P"),
    );
    expectToCover(throughputOf(await run(model, 1e5), "a"), 0.5);
  });

  test("deterministic transitions that inhibit each other, even through immediates, never both fire", async () => {
    const side = (me, other) => [
      ...[place(`Wait${me}`, 1), place(`Go${me}`), place(`In${me}`)],
      ...transition(`enter${me}`, every(1), `Wait${me} + !In${other} -> Go${me}`),
      ...transition(`arrive${me}`, immediate, `Go${me} -> In${me}`),
    ];
    const marking = await markingAtEnd(modelOf(side("A", "B"), side("B", "A")));
    expect((marking.InA ?? 0) + (marking.InB ?? 0)).toBe(1);
  });

  test("an idle priority queue takes the better of two tokens that arrive together", async () => {
    const tokens = [{ colour: "high", initial: "0", priority: 1 }];
    const results = await run(
      modelOf(
        colours("high", "low"),
        station("Q", { discipline: "PRIO" }, deterministicLaw(1), { tokens }),
        transition("both", every(4), "-> Q:low + Q:high"),
      ),
      402.5,
    );
    expect(placeRow(results, "Q", "high").meanResidence.mean).toBe(1);
    expect(placeRow(results, "Q", "low").meanResidence.mean).toBe(2);
  });
});

describe("arcs", () => {
  test("multiplicities, inhibitors and guards limit firing", async () => {
    const marking = await markingAtEnd(
      modelOf(
        [place("A", 7), place("B"), place("C"), place("D")],
        transition("pair", every(1), "2*A -> B"),
        transition("fill", every(1), "!4*C -> C"),
        transition("guarded", every(1), "-> 2*D", { guard: "#D < #C + 1" }),
      ),
    );
    expect(marking).toEqual({ A: 1, B: 3, C: 4, D: 6 });
  });

  test.each([
    ["an immediate", immediate],
    ["a race", every(1)],
    ["a three-phase", threePhase(deterministicLaw(1))],
    ["a queued three-phase", threePhase(deterministicLaw(1), "1", { discipline: "FCFS" })],
  ])("%s transition moves a whole batch by the marking it fires in", async (_, timing) => {
    const flush = transition("flush", timing, "Go + #A*A -> #A*B + C");
    const marking = await markingAtEnd(
      modelOf([place("Go", 1), place("A", 5), place("B"), place("C")], flush),
    );
    expect(marking).toEqual({ B: 5, C: 1 });
  });

  test("a capacity counts the tokens that three-phase firings will bring", async () => {
    const bring = transition("bring", threePhase(deterministicLaw(1), "inf"), "A -> B");
    expect(
      await markingAtEnd(modelOf(place("A", 9), place("B", 0, { capacity: "4" }), bring)),
    ).toEqual({ A: 5, B: 4 });
  });

  test("a full place does not block a transition that puts back what it takes", async () => {
    const model = modelOf(place("P", 2, { capacity: "2" }), transition("loop", every(1), "P -> P"));
    expect(throughputOf(await run(model, 64), "loop").mean).toBe(1);
  });

  test("a guard can join the shorter of two queues", async () => {
    const join = (me, other) => [
      station(me, { discipline: "FCFS" }, deterministicLaw(5)),
      ...transition(`to${me}`, immediate, `Jobs -> ${me}`, {
        guard: `#queue(${me}) <= #queue(${other})`,
      }),
    ];
    expect(await markingAtEnd(modelOf(place("Jobs", 20), join("A", "B"), join("B", "A")))).toEqual({
      A: 10,
      B: 10,
    });
  });
});

describe("departure order", () => {
  const model = (departure) =>
    modelOf(
      colours("red", "blue"),
      place("P", 0, {
        departure,
        tokens: ["red", "blue"].map((colour) => ({ colour, initial: "3" })),
      }),
      place("Taken"),
      transition("takeRed", immediate, "P:red -> Taken"),
    );

  test("lets any token leave, or only the first in line", async () => {
    expect((await markingAtEnd(model("any"))).Taken).toBe(3);
    expect((await markingAtEnd(model("fifo"))).Taken).toBe(1);
  });

  test("wakes another transition when the first in line changes colour", async () => {
    const both = modelOf(
      model("fifo").elements,
      transition("takeBlue", immediate, "P:blue -> Taken"),
    );
    expect(await markingAtEnd(both)).toEqual({ Taken: 6 });
  });

  test("at random shows each waiting token equally often", async () => {
    const tokens = [
      { colour: "red", initial: "1" },
      { colour: "blue", initial: "3" },
    ];
    const results = await run(
      modelOf(
        colours("red", "blue"),
        place("P", 0, { departure: "random", tokens }),
        transition("red", every(1), "P:red -> P:red"),
        transition("blue", every(1), "P:blue -> P:blue"),
      ),
      1e5,
    );
    expectToCover(throughputOf(results, "red"), 0.25);
  });
});

test("a three-phase transition with two servers ends two firings per delay", async () => {
  const model = modelOf(
    place("P", 5),
    transition("t", threePhase(deterministicLaw(4), "2"), "P -> P"),
  );
  const results = await run(model, 1280);
  expect(throughputOf(results, "t")).toEqual({ mean: 0.5, halfWidth: 0 });
  expect(placeRow(results, "P").meanTokens.mean).toBe(3);
  expect(results.run).toMatchObject({ firings: 640, completions: 0, ended: "until" });
});

test("a seed repeats its run, and another seed does not", async () => {
  const model = modelOf(place("P", 1), transition("t", race(exponentialLaw(1)), "P -> P"));
  const [first, again, other] = await Promise.all(
    [7, 7, 8].map((seed) => run(model, 1000, { seed })),
  );
  expect(again.transitions).toEqual(first.transitions);
  expect(other.transitions).not.toEqual(first.transitions);
});

test("an element keeps its random numbers when an unrelated one is added", async () => {
  const loop = (name) => [
    place(`P${name}`, 1),
    ...transition(name, race(exponentialLaw(1)), `P${name} -> P${name}`),
  ];
  const alone = await run(modelOf(loop("a")), 1000);
  expect(throughputOf(await run(modelOf(loop("b"), loop("a")), 1000), "a")).toEqual(
    throughputOf(alone, "a"),
  );
});
