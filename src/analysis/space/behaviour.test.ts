import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { PN1, rated, ring } from "../../testing/exact.ts";
import { immediate, modelOf, place, transition } from "../../testing/net.ts";
import { behaviourOf } from "./behaviour.ts";
import { MarkingStore } from "./marking-store.ts";

const behaviour = (model, options) => behaviourOf(prepare(model).compiled.net, options);
const names = (list) => list.map(({ name }) => name);

test("n jobs lie in a ring of k places in n + k - 1 over n ways", () => {
  expect(behaviour(ring([1, 1, 1, 1], 30).model).markings).toBe((33 * 32 * 31) / 6);
});

test("PN1 is live and reversible, and reaches the bounds of its invariants", () => {
  const { verdicts, deadMarkings } = behaviour(PN1);
  expect(verdicts).toMatchObject({ live: true, reversible: true, dead: [], notLive: [] });
  expect(verdicts.bounds.map(({ tokens }) => tokens)).toEqual([4, 1, 2, 1, 4, 1, 2]);
  expect(deadMarkings).toBe(0);
});

test("two locks taken in opposite orders deadlock after two firings", () => {
  const { deadlocks, verdicts, graph } = behaviour(
    modelOf(
      [place("X", 1), place("Y", 1), place("HasX"), place("HasY")],
      transition("takeX", rated(1), "X -> HasX"),
      transition("takeY", rated(1), "Y -> HasY"),
      transition("endX", rated(1), "HasX + Y -> X + Y"),
      transition("endY", rated(1), "HasY + X -> X + Y"),
      transition("never", rated(1), "X + HasX -> X + HasX"),
    ),
  );
  expect(deadlocks.map(({ sequence }) => names(sequence))).toEqual([["takeX", "takeY"]]);
  expect(names(deadlocks[0].marking)).toEqual(["HasX", "HasY"]);
  expect(names(verdicts.dead)).toEqual(["never"]);
  expect(verdicts).toMatchObject({ live: false, reversible: false, notLive: { length: 4 } });
  expect([graph.markings.length, graph.edges.length]).toEqual([4, 6]);
});

const producer = (...more) =>
  modelOf(
    [place("Off", 1), place("A"), place("B"), place("Heap")],
    transition("start", rated(1), "Off -> A"),
    transition("make", rated(1), "A -> B + 2*Heap"),
    transition("rest", rated(1), "B -> A"),
    ...more,
  );

test("an unbounded net comes with the place and a pumping sequence", () => {
  const { unbounded, verdicts } = behaviour(producer());
  expect(verdicts).toBeUndefined();
  expect(unbounded.places).toMatchObject([{ name: "Heap", tokens: 2 }]);
  expect([names(unbounded.prefix), names(unbounded.cycle)]).toEqual([["start"], ["make", "rest"]]);
});

test("a priority that stops the growth late is not taken for unboundedness", () => {
  const model = producer(transition("clear", immediate, "3000*Heap ->"));
  expect(behaviour(model).unbounded).toBeDefined();
  expect(behaviour(model, { priorities: true }).verdicts.bounds.at(-1).tokens).toBe(3000);
});

test.each([
  ["an inhibitor", transition("t", rated(1), "!3000*P -> P")],
  ["a guard", transition("t", rated(1), "-> P", { guard: "#P < 3000" })],
])("nor is %s", (_, elements) => {
  expect(behaviour(modelOf(place("P"), elements))).toMatchObject({
    markings: 3001,
    deadMarkings: 1,
  });
});

test("the store gives back every marking, and one number for equal ones", () => {
  const count = fc.oneof(fc.nat(2), fc.nat(2 ** 31 - 1));
  const markings = fc.array(fc.array(count, { minLength: 5, maxLength: 5 }), {
    minLength: 1,
    maxLength: 80,
  });
  const check = (list) => {
    const store = new MarkingStore(Int32Array.from(list[0]), []);
    const numbers = list.map((each) =>
      store.add(Int32Array.from(each), 0, Int32Array.of(0, 1, 2, 3, 4), 5),
    );
    expect(numbers.map((number) => [...store.read(number)])).toEqual(list);
    expect(store.count).toBe(new Set(list.map(String)).size);
  };
  fc.assert(fc.property(markings, check), { seed: 1 });
});

test("with priorities, a source whose rate falls to 0 does not make its place unbounded", () => {
  const model = modelOf(place("Q"), transition("arrive", rated("max(0, 1000 - #Q)"), "-> Q"));
  expect(behaviour(model, { priorities: true })).toMatchObject({ markings: 1001, deadMarkings: 1 });
  expect(behaviour(model).unbounded).toBeDefined();
});
