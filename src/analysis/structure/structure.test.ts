import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { PN1, rated, ring } from "../../testing/exact.ts";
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
import { ratioOf, slowestCycle } from "./cycle-ratio.ts";
import { minimalSemiflows } from "./farkas.ts";
import { Relations } from "./relations.ts";
import { structureOf } from "./structure.ts";

const structure = (model) => structureOf(prepare(model).compiled).structure;
const texts = (flows) => flows.map(({ text }) => text);
const names = (parts) => parts.map(({ name }) => name);
const netOf = (marking, ...rules) =>
  modelOf(
    Object.entries(marking).map(([name, tokens]) => place(name, tokens)),
    rules.flatMap((rule, at) => transition(`t${at}`, rated(1), rule)),
  );
const relationsOf = (model, index) => {
  const { unfolding, semiflows } = structureOf(prepare(model).compiled);
  return new Relations(unfolding, semiflows.ofPlaces).of(index);
};

test("PN1 has Ferscha's three P-invariants, two T-invariants and five minimum regions", () => {
  const { pSemiflows, tSemiflows, regions, classes, bounds } = structure(PN1);
  expect(texts(pSemiflows)).toEqual(["p1 + 2 p3 + p5 = 4", "p2 + p4 + p6 = 1", "p3 + p4 + p7 = 2"]);
  expect(texts(tSemiflows)).toEqual(["t1 + t3 + 2 t5", "t2 + t4 + t6"]);
  expect(regions.map((each) => names([...each.places, ...each.transitions]).join(" "))).toEqual([
    "p1 p2 p7 t1 t2",
    "p3 t3",
    "p4 t4",
    "p5 t5",
    "p6 t6",
  ]);
  expect(bounds.map(({ bound }) => bound)).toEqual([4, 1, 2, 1, 4, 1, 2]);
  expect(classes).toEqual(["general"]);
});

test("in PN1, t2 is in conflict with t1, excludes t4 and t6, and is concurrent with t5", () => {
  expect(relationsOf(PN1, 1)).toEqual({
    conflict: [0],
    enables: [3],
    enabledBy: [2, 3, 5],
    exclusive: [3, 5],
    concurrent: [4],
    conflictSet: [0],
  });
});

test("an inhibitor makes rivals exclusive, which splits their conflict set", () => {
  const model = netOf({ P: 1, Flag: 1 }, "P + Flag ->", "P + !Flag ->", "-> Flag");
  expect(relationsOf(model, 1)).toMatchObject({
    conflict: [0, 2],
    exclusive: [0],
    enabledBy: [0],
    conflictSet: [2],
  });
});

test("semiflows are per colour and mode", () => {
  const modes = ["x", "y"].map((id) => ({ id, name: id }));
  const { pSemiflows, tSemiflows } = structure(
    modelOf(
      colours("red", "blue"),
      place("P", 0, {
        tokens: [
          { colour: "red", initial: "2" },
          { colour: "blue", initial: "0" },
        ],
      }),
      transition("t", rated(1), "2*P:red@x + P:blue@y -> P:blue@x + 2*P:red@y", { modes }),
    ),
  );
  expect(texts([...pSemiflows, ...tSemiflows])).toEqual(["P[red] + 2 P[blue] = 2", "t[x] + t[y]"]);
});

test("a multiplicity that depends on the marking is an unknown", () => {
  const flush = structure(netOf({ A: 3, B: 0, C: 0 }, "#A*A -> #A*B + C", "B -> A"));
  expect(texts(flush.pSemiflows)).toEqual(["A + B = 3"]);
  expect(names(flush.uncoveredPlaces)).toEqual(["C"]);
  expect(flush.tSemiflows).toEqual([]);
});

test("semiflows beyond the limit are null, and a ring of 2,000 places is within it", () => {
  const stages = [...Array(20).keys()];
  const forks = netOf(
    Object.fromEntries(
      stages.flatMap((at) => [
        [`a${at}`, 1],
        [`b${at}`, 1],
      ]),
    ),
    ...stages.map((at) => `a${at} + b${at} -> a${(at + 1) % 20} + b${(at + 1) % 20}`),
  );
  expect(structure(forks)).toMatchObject({ pSemiflows: null, tSemiflows: { length: 1 } });
  expect(structure(ring(Array(2000).fill(1), 1).model).pSemiflows[0].terms).toHaveLength(2000);
});

test("the minimal semiflows are those that trying all small vectors finds", () => {
  const row = fc.array(fc.integer({ min: -1, max: 1 }), { minLength: 3, maxLength: 3 });
  const check = (matrix) => {
    // No 3 by 3 determinant of such entries is above 4, so neither is a weight.
    const supports = new Set();
    for (let code = 1; code < 5 ** 5; code++) {
      const y = matrix.map((_, at) => Math.floor(code / 5 ** at) % 5);
      if ([0, 1, 2].every((c) => y.reduce((sum, w, r) => sum + w * matrix[r][c], 0) === 0))
        supports.add(y.reduce((bits, w, at) => bits | (Number(w > 0) << at), 0));
    }
    const minimal = [...supports].filter(
      (s) => ![...supports].some((o) => o !== s && (o & s) === o),
    );
    const sparse = matrix.map((r) => new Map(r.flatMap((v, c) => (v ? [[c, BigInt(v)]] : []))));
    const found = minimalSemiflows(sparse).map((y) =>
      [...y.keys()].reduce((bits, at) => bits | (1 << at), 0),
    );
    expect(found.sort()).toEqual(minimal.sort());
  };
  fc.assert(fc.property(fc.array(row, { minLength: 5, maxLength: 5 }), check), {
    seed: 1,
    numRuns: 200,
  });
});

test.each([
  [
    ["A -> B", "B -> C", "C -> A"],
    ["state machine", "marked graph", "conflict-free", "free choice"],
  ],
  [
    ["A -> B", "A -> C"],
    ["state machine", "free choice"],
  ],
  [
    ["A -> B + C", "B + C -> A"],
    ["marked graph", "conflict-free", "free choice"],
  ],
  [["A + B -> A", "A + C -> A"], ["conflict-free"]],
  [["A -> B + C", "A -> C"], ["free choice"]],
  [["A + B -> C", "A -> C"], ["general"]],
])("%j is in %j", (rules, classes) => {
  expect(structure(netOf({ A: 1, B: 0, C: 0 }, ...rules)).classes).toEqual(classes);
});

test.each([
  [2, "inf", 4, ["fork", "A", "slow", "C", "join", "Jobs"]],
  [2, "1", 5, ["slow"]],
  [0, "1", Infinity, undefined],
])(
  "a fork and join with %i jobs and %s servers has cycle time %d",
  (jobs, servers, time, nodes) => {
    const fixed = (value) => law("deterministic", { value });
    const { cycle } = structure(
      modelOf(
        [place("Jobs", jobs), place("A"), station("B", { discipline: "IS" }, fixed(4)), place("C")],
        transition("fork", immediate, "Jobs -> A + B"),
        transition("slow", threePhase(fixed(5), servers), "A -> C"),
        transition("join", race(fixed(3), "inf"), "B + C -> Jobs"),
      ),
    );
    expect(cycle.time).toBe(time);
    if (nodes) expect(names(cycle.nodes).sort()).toEqual(nodes.sort());
  },
);

test("the slowest cycle is the slowest of all cycles", () => {
  const edge = fc.record({ to: fc.nat(5), delay: fc.nat(9), tokens: fc.nat(6) });
  const graphs = fc.array(fc.array(edge, { minLength: 1, maxLength: 3 }), {
    minLength: 6,
    maxLength: 6,
  });
  const check = (edges) => {
    const ratios = (start, node, path) =>
      edges[node].flatMap((e) => {
        if (e.to === start) return ratioOf([...path, e]);
        return path.some(({ to }) => to === e.to) ? [] : ratios(start, e.to, [...path, e]);
      });
    expect(ratioOf(slowestCycle(edges))).toBe(
      Math.max(...edges.flatMap((_, n) => ratios(n, n, []))),
    );
  };
  fc.assert(fc.property(graphs, check), { seed: 1, numRuns: 500 });
});
