import { expect, test } from "vitest";
import { flatten } from "../model/flatten.ts";
import { exponentialLaw } from "../model/laws/index.ts";
import { immediate, modelOf, place, race, station, transition } from "../testing/net.ts";
import { explainCoupling, nodeAt } from "./couplings.ts";
import { findCut, findRegions } from "./regions.ts";

const timed = race(exponentialLaw(1));

function regionsOf(model) {
  const { net } = flatten(model);
  const { count, ofNode } = findRegions(net);
  return Array.from({ length: count }, (_, region) =>
    [...ofNode.keys()]
      .filter((node) => ofNode[node] === region)
      .map((node) => nodeAt(net, node).name)
      .join(" "),
  );
}

const pn1 = modelOf(
  [0, 0, 0, 0, 4, 1, 2].map((tokens, at) => place(`p${at + 1}`, tokens)),
  transition("t1", immediate, "2*p1 + p7 -> p3"),
  transition("t2", immediate, "p2 + p7 -> p4"),
  transition("t3", timed, "p3 -> 2*p5 + p7"),
  transition("t4", timed, "p4 -> p6 + p7"),
  transition("t5", timed, "p5 -> p1"),
  transition("t6", timed, "p6 -> p2"),
);

test("Ferscha's PN1 has his five minimum regions", () => {
  expect(regionsOf(pn1)).toEqual(["p1 p2 p7 t1 t2", "p3 t3", "p4 t4", "p5 t5", "p6 t6"]);
});

test("immediates that feed each other share a region unless a queue lies between", () => {
  const chain = (middle) =>
    modelOf(
      place("A"),
      middle,
      transition("a", immediate, "A -> B"),
      transition("b", immediate, "B ->"),
    );
  expect(regionsOf(chain(place("B")))).toEqual(["A B a b"]);
  expect(regionsOf(chain(station("B", { discipline: "IS" }, exponentialLaw(1))))).toEqual([
    "A a",
    "B b",
  ]);
});

test("guards, capacities and shared queues put nodes in one region", () => {
  const model = modelOf(
    { type: "queue", id: "cpu", name: "cpu", discipline: "PS" },
    [place("Seen"), place("Small", 0, { capacity: "1" }), place("Free")],
    ["X", "Y"].map((name) => station(name, { shared: "cpu" }, exponentialLaw(1))),
    transition("t", timed, "-> Small + Free", { guard: "#Seen > 0" }),
  );
  expect(regionsOf(model)).toEqual(["Seen Small t", "Free", "X Y"]);
});

test("a set that cuts a region is told what it lacks and why", () => {
  const { net } = flatten(pn1);
  const { missing, couplings } = findCut(net, new Set([0, net.places.length]));
  expect(missing.map((node) => nodeAt(net, node).name)).toEqual(["p2", "p7", "t2"]);
  expect(couplings.map((each) => explainCoupling(net, each))).toEqual(["t1 takes tokens from p7"]);
});
