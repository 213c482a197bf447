import { describe, expect, test } from "vitest";
import { simulate } from "../experiment/run.ts";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../testing/expect.ts";
import { reusedThreads } from "../testing/host.ts";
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
} from "../testing/net.ts";

const host = reusedThreads();
const run = (model, until = 1e6) =>
  simulate(model, host, { until, warmup: until / 100, confidence: TEST_CONFIDENCE, workers: 1 });
const poisson = (name, rate, to) => transition(name, race(exponentialLaw(rate)), `-> ${to}`);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

test("tokens that a queue serves in no time stay behind the one before them", async () => {
  const queue = { discipline: "FCFS" };
  const services = (slow, quick) => ({
    tokens: [
      ["slow", slow],
      ["quick", quick],
    ].map(([colour, time]) => ({ colour, initial: "0", service: deterministicLaw(time) })),
  });
  const modes = ["slow", "quick"].map((id) => ({ id, name: id }));
  const results = await run(
    modelOf(
      colours("slow", "quick"),
      station("First", queue, deterministicLaw(1), services(1, 0)),
      station("Second", queue, deterministicLaw(1), services(2, 2)),
      transition("come", race(deterministicLaw(10)), "-> First:slow + First:quick"),
      transition(
        "pass",
        immediate,
        "First:slow@slow + First:quick@quick -> Second:slow@slow + Second:quick@quick",
        { modes },
      ),
    ),
    1005,
  );
  expect(placeRow(results, "Second", "slow").meanResidence.mean).toBeCloseTo(2, 9);
  expect(placeRow(results, "Second", "quick").meanResidence.mean).toBeCloseTo(4, 9);
});

function open(rate, queue, service) {
  return modelOf(
    station("Q", queue, service),
    poisson("arrive", rate, "Q"),
    transition("leave", immediate, "Q ->"),
  );
}

/** Mean number in an M/M/c system, by Erlang's C formula. */
function erlangC(offered, servers) {
  const load = offered / servers;
  const tail = offered ** servers / factorial(servers) / (1 - load);
  let head = 0;
  for (let n = 0; n < servers; n++) head += offered ** n / factorial(n);
  return offered + ((tail / (head + tail)) * load) / (1 - load);
}

/** Mean number in an M/G/1 system, by Pollaczek and Khinchine. */
const pollaczek = (rate, mean, square) =>
  rate * mean + (rate * rate * square) / (2 * (1 - rate * mean));

describe("M/M/1 at load 0.8 holds four jobs on average", () => {
  test.each(["FCFS", "PS", "RANDOM", "PRIO", "PRIO-PREEMPT", "RR"])(
    "under %s",
    async (discipline) => {
      const results = await run(open(0.8, { discipline, quantum: "0.5" }, exponentialLaw(1)), 2e6);
      const queue = placeRow(results, "Q");
      expectToCover(queue.meanTokens, 4);
      expectToCover(queue.meanResidence, 5);
      expectToCover(queue.throughput, 0.8);
      expectToCover(results.queues[0].utilisation, 0.8);
    },
  );

  test("as a place before a race transition", async () => {
    const serve = transition("serve", race(exponentialLaw(1)), "P ->");
    const results = await run(modelOf(place("P"), poisson("arrive", 0.8, "P"), serve), 2e6);
    expectToCover(placeRow(results, "P").meanTokens, 4);
  });

  test("of which 3.2 wait before a three-phase transition", async () => {
    const serve = transition("serve", threePhase(exponentialLaw(1)), "P ->");
    const results = await run(modelOf(place("P"), poisson("arrive", 0.8, "P"), serve), 3e6);
    expectToCover(placeRow(results, "P").meanTokens, 3.2);
  });

  test("between the start and the end of a three-phase transition with a queue", async () => {
    const model = modelOf(
      ["P", "Inside", "Done"].map((name) => place(name)),
      poisson("arrive", 0.8, "P + Inside"),
      transition("serve", threePhase(exponentialLaw(1), "1", { discipline: "PS" }), "P -> Done"),
      transition("leave", immediate, "Done + Inside ->"),
    );
    const results = await run(model, 2e6);
    expectToCover(placeRow(results, "Inside").meanTokens, 4);
    expectToCover(results.queues[0].utilisation, 0.8);
    expect(placeRow(results, "P").meanTokens.mean).toBe(0);
  });
});

describe("M/M/3 follows Erlang's C formula", () => {
  test.each(["FCFS", "PS"])("under %s", async (discipline) => {
    const results = await run(open(2.1, { discipline, servers: "3" }, exponentialLaw(1)), 5e5);
    expectToCover(placeRow(results, "Q").meanTokens, erlangC(2.1, 3));
    expectToCover(results.queues[0].utilisation, 0.7);
  });

  test.each([
    ["three servers", race(exponentialLaw(1), "3")],
    ["three clocks", race(law("erlang", { stages: 1, rate: 1 }), "3")],
    ["a marking-dependent rate", race(exponentialLaw("min(#P, 3)"))],
  ])("as a race with %s", async (_, timing) => {
    const model = modelOf(
      place("P"),
      poisson("arrive", 2.1, "P"),
      transition("serve", timing, "P ->"),
    );
    expectToCover(placeRow(await run(model, 5e5), "P").meanTokens, erlangC(2.1, 3));
  });
});

describe("M/G/1 at load 0.6", () => {
  const laws = [
    ["deterministic", deterministicLaw(1), 1],
    ["uniform", law("uniform", { min: 0, max: 2 }), 4 / 3],
    ["Erlang", law("erlang", { stages: 4, rate: 4 }), 1.25],
    ["hyper-exponential", law("hyper-exponential", { rates: [0.5, 1.5], weights: [1, 3] }), 8 / 3],
  ];

  test.each(laws)(
    "with %s service follows Pollaczek and Khinchine under FCFS",
    async (_, service, square) => {
      const results = await run(open(0.6, { discipline: "FCFS" }, service));
      expectToCover(placeRow(results, "Q").meanTokens, pollaczek(0.6, 1, square));
    },
  );

  test.each(laws)("with %s service holds as many jobs as M/M/1 under PS", async (_, service) => {
    expectToCover(
      placeRow(await run(open(0.6, { discipline: "PS" }, service)), "Q").meanTokens,
      1.5,
    );
  });

  test("round robin is FCFS with a long quantum and nears PS with a short one", async () => {
    const jobs = async (quantum, until) =>
      placeRow(await run(open(0.6, { discipline: "RR", quantum }, deterministicLaw(1)), until), "Q")
        .meanTokens;
    expectToCover(await jobs("1", 1e6), pollaczek(0.6, 1, 1));
    expectToCover(await jobs("0.01", 2e5), 1.5, 0.06);
  });
});

test("M/G/∞ holds rate times mean jobs, and is empty with probability exp of minus that", async () => {
  const results = await run(
    open(1.5, { discipline: "IS" }, law("pareto", { scale: 1, shape: 4 })),
    3e5,
  );
  expectToCover(placeRow(results, "Q").meanTokens, 2);
  expectToCover(results.queues[0].utilisation, 1 - Math.exp(-2));
});

describe("two classes at loads 0.3 and 0.4", () => {
  const tokens = [
    { colour: "high", initial: "0", priority: 1 },
    { colour: "low", initial: "0", service: deterministicLaw(2) },
  ];
  const model = (discipline) =>
    modelOf(
      colours("high", "low"),
      station("Q", { discipline }, exponentialLaw(1), { tokens }),
      poisson("a", 0.3, "Q:high"),
      poisson("b", 0.2, "Q:low"),
    );
  const [residualHigh, residual] = [(0.3 * 2) / 2, (0.3 * 2 + 0.2 * 4) / 2];

  test("wait as Cobham's formula says without pre-emption", async () => {
    const results = await run(model("PRIO"), 2e6);
    expectToCover(placeRow(results, "Q", "high").meanResidence, 1 + residual / 0.7);
    expectToCover(placeRow(results, "Q", "low").meanResidence, 2 + residual / (0.7 * 0.3));
  });

  test("stay as the pre-emptive resume formula says with it", async () => {
    const results = await run(model("PRIO-PREEMPT"), 2e6);
    expectToCover(placeRow(results, "Q", "high").meanResidence, 1 + residualHigh / 0.7);
    expectToCover(placeRow(results, "Q", "low").meanResidence, 2 / 0.7 + residual / (0.7 * 0.3));
  });

  test("in two places share one processor in proportion to their loads", async () => {
    const results = await run(
      modelOf(
        { type: "queue", id: "cpu", name: "cpu", discipline: "PS" },
        station("A", { shared: "cpu" }, exponentialLaw(1)),
        station("B", { shared: "cpu" }, deterministicLaw(2)),
        poisson("a", 0.3, "A"),
        poisson("b", 0.2, "B"),
      ),
      2e6,
    );
    expectToCover(placeRow(results, "A").meanTokens, 0.3 / 0.3);
    expectToCover(placeRow(results, "B").meanTokens, 0.4 / 0.3);
    expect(results.queues.map(({ name }) => name)).toEqual(["cpu"]);
    expectToCover(results.queues[0].utilisation, 0.7);
  });
});

test("five machines and one repairer follow the machine repair formula", async () => {
  const model = modelOf(
    place("Up", 5),
    place("Down"),
    transition("fail", race(exponentialLaw(0.2), "inf"), "Up -> Down"),
    transition("repair", race(exponentialLaw(1)), "Down -> Up"),
  );
  const weights = [0, 1, 2, 3, 4, 5].map(
    (down) => (factorial(5) / factorial(5 - down)) * 0.2 ** down,
  );
  const busy = 1 - 1 / weights.reduce((sum, weight) => sum + weight);
  const results = await run(model, 3e5);
  expectToCover(throughputOf(results, "repair"), busy);
  expectToCover(placeRow(results, "Up").meanTokens, busy / 0.2);
});

test("a capacity of 3 makes M/M/1/3, in a place and in a queueing place", async () => {
  const accepted = 2 * (1 - 8 / 15);
  const bounded = modelOf(
    place("P", 0, { capacity: "3" }),
    poisson("arrive", 2, "P"),
    transition("serve", race(exponentialLaw(1)), "P ->"),
  );
  expectToCover(throughputOf(await run(bounded, 2e5), "serve"), accepted);
  const queue = station("Q", { discipline: "FCFS" }, exponentialLaw(1), { capacity: "3" });
  const queued = modelOf(queue, poisson("arrive", 2, "Q"), transition("serve", immediate, "Q ->"));
  expectToCover(throughputOf(await run(queued, 2e5), "serve"), accepted);
});

describe("a job of length 1 on a machine that fails and is repaired at rate 1", () => {
  const model = (memory) =>
    modelOf(
      place("Up", 1),
      place("Down"),
      transition("work", race(deterministicLaw(1), "1", memory), "Up -> Up"),
      transition("fail", race(exponentialLaw(1)), "Up -> Down"),
      transition("repair", race(exponentialLaw(1)), "Down -> Up"),
    );

  test("takes 2 with age memory", async () => {
    expectToCover(throughputOf(await run(model("age"), 2e5), "work"), 1 / 2);
  });

  test("takes 2(e - 1) with enabling memory", async () => {
    expectToCover(throughputOf(await run(model("enabling"), 2e5), "work"), 1 / (2 * (Math.E - 1)));
  });
});
