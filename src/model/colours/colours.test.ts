import fc from "fast-check";
import { expect, test } from "vitest";
import { behaviourOf } from "../../analysis/space/behaviour.ts";
import { familiesOf } from "../../analysis/structure/families.ts";
import { structureOf } from "../../analysis/structure/structure.ts";
import { prepare } from "../../compile/prepare.ts";
import { markingText } from "../../exact/sentences.ts";
import { colouredPhilosophers } from "../../examples/coloured.ts";
import { simulate } from "../../experiment/run.ts";
import { unfoldedModel } from "../../formats/unfolded.ts";
import { exp, rated } from "../../testing/exact.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import {
  colourSet,
  colours,
  immediate,
  inscribed,
  modelOf,
  parameter,
  place,
  station,
  threePhase,
  transition,
} from "../../testing/net.ts";
import { randomSymmetric } from "../../testing/random-symmetric.ts";
import { solved } from "../../testing/solved.ts";
import { Draft } from "../draft.ts";
import { removeColourSet, withColoursHandedOn, withDomain } from "../edits/colouring.ts";
import { fragmentOf, pasted } from "../edits/copying.ts";
import { completionsAt } from "../edits/properties/completion.ts";
import { EditScope } from "../edits/properties/edit-scope.ts";
import { NameIndex } from "../edits/properties/name-index.ts";
import { rename } from "../edits/properties/rename.ts";
import { flatten } from "../flatten.ts";

const host = reusedThreads();
const run = (model) =>
  simulate(model, host, { seed: 1, confidence: TEST_CONFIDENCE, until: 120_000, workers: 1 });
const messages = (model) => flatten(model).problems.map(({ message }) => message);
const C = colourSet("C", "circular {a} is Hi + c{2..n} is Lo", "x", "y").concat(parameter("n", 3));
const held = (name, marking) => place(name, 0, { domain: "C", marking });
const measure = (value) => ({ type: "measure", id: value, name: value, value });

test("random symmetric nets have the markings and means of their naive unfolding", () => {
  let compared = 0;
  fc.assert(
    fc.property(randomSymmetric(true), ({ coloured, naive }) => {
      const spaceOf = (model) => {
        const { markings, firings, deadMarkings } = behaviourOf(flatten(model).net, {
          priorities: true,
        });
        return { markings, firings, deadMarkings };
      };
      expect(spaceOf(coloured)).toEqual(spaceOf(naive));
      let truth;
      try {
        truth = solved(naive);
      } catch {
        return;
      }
      const [own, unfolded] = [coloured, unfoldedModel(coloured).model].map((model) =>
        solved(model),
      );
      for (const [at, { meanTokens }] of truth.places.entries())
        for (const results of [own, unfolded])
          expect(results.places[at].meanTokens.mean).toBeCloseTo(meanTokens.mean, 8);
      for (const { name, throughput } of own.transitions) {
        const parts = truth.transitions.filter((each) => each.name.startsWith(`${name} `));
        expect(throughput.mean).toBeCloseTo(
          parts.reduce((sum, each) => sum + each.throughput.mean, 0),
          8,
        );
      }
      if (truth.states.tangible > 5) compared++;
    }),
    { seed: 1, numRuns: 100 },
  );
  expect(compared).toBeGreaterThan(30);
});

test.each([3, 40])("each of %i bindings has the whole weight, and its own priority", async (n) => {
  const model = modelOf(
    colourSet("C", `c{1..${n + 1}}`, "x"),
    place("Turn", 1),
    place("Choice"),
    place("Menu", 0, { domain: "C", marking: "<All>" }),
    transition("tick", rated(1), "Turn -> Choice"),
    inscribed("any", immediate, "Choice & Menu <x> -> Turn & Menu <x>", {
      priorityFormula: "if(x == c1, 1, 2)",
    }),
    transition("rival", immediate, "Choice -> Turn", { priority: 2, weight: String(n / 3) }),
  );
  expectToCover(throughputOf(await run(model), "any"), 0.75);
  expect(throughputOf(solved(model), "any").mean).toBeCloseTo(0.75, 9);
});

test("each binding of a three-phase transition has its own servers", async () => {
  const model = modelOf(
    C,
    held("P", "2<All>"),
    inscribed("t", threePhase(exp("position(x)")), "P -> P"),
  );
  expectToCover(throughputOf(await run(model), "t"), 1 + 2 + 3);
});

test("a PS queue serves each colour by its own law, and probes and measures tell the colours apart", async () => {
  const ends = { from: { place: "Cpu", on: "entry" }, to: { place: "Cpu", on: "exit" } };
  const model = modelOf(
    C,
    station("Cpu", { discipline: "PS" }, exp("if(@ in Hi, 2, 1)"), { domain: "C" }),
    transition("arrive", rated(0.2), "-> Cpu"),
    transition("leave", immediate, "Cpu ->"),
    { type: "probe", id: "stay", name: "stay", ...ends },
    ["E{#queue(Cpu)[a]}", "E{#all(Cpu)[Lo]}", "E{#all(Cpu)[All - c2]}"].map(measure),
  );
  // The load is 0.1 + 0.2 + 0.2, and a class holds its load over the idle share.
  const results = await run(model);
  for (const [at, mean] of [0.2, 0.8, 0.6].entries())
    expectToCover(results.measures[at].value, mean, 0.15);
  expectToCover(placeRow(results, "Cpu", "c3").meanTokens, 0.4, 0.15);
  expectToCover(results.probes.find(({ colour }) => colour === "a").meanResidence, 1, 0.15);
  expect(results.transitions.map(({ name }) => name)).toEqual(["arrive", "leave"]);
});

test("tokens keep their colours round an array", () => {
  const inner = [
    held("In", "[index == 0]<All>"),
    ...inscribed("pass", rated("position(x)"), "In ->"),
  ];
  const links = [{ kind: "output", transition: "pass", place: "In", toward: "east" }];
  const model = modelOf(
    C,
    { type: "subnet", id: "cell", name: "cell", ports: ["In", "pass"] },
    inner.map((each) => ({ ...each, subnet: "cell" })),
    {
      type: "instance",
      id: "r",
      name: "r",
      x: 0,
      y: 0,
      definition: "cell",
      array: { shape: "ring", columns: "4", links },
    },
  );
  for (const { throughput } of solved(model).transitions)
    expect(throughput.mean).toBeCloseTo(6 / 4, 9);
});

test("a guard may count the tokens of a variable's colour", () => {
  const model = modelOf(
    C,
    held("P"),
    inscribed("put", rated(1), "-> P", { guard: "#P[x] < position(x)" }),
    inscribed("take", rated(1), "P ->"),
  );
  expect(solved(model).places.map(({ meanTokens }) => Number(meanTokens.mean.toFixed(8)))).toEqual([
    0.5, 1, 1.5,
  ]);
});

test("equations in a guard are solved, not searched", () => {
  const model = modelOf(
    colourSet("C", "circular c{1..3000}", "x", "y", "z"),
    held("P", "<All>"),
    inscribed("t", rated(1), "P <x> -> P <y> + <z>", { guard: "y == x++ && y++ == z" }),
  );
  const { net, problems } = flatten(model);
  expect([problems, net.transitions[0].modes.length]).toEqual([[], 3000]);
});

test.each([
  [
    "P <z> ->",
    /inscription "<z>". There is no variable or colour z. The colours of C are a, c2 and c3/,
  ],
  ["P x ->", /angle brackets, such as <x>/],
  ["P <x, y> ->", /has one entry, not 2/],
  ["P <x> - <y> ->", /arc from P to t \(x=a, y=c2\) has multiplicity -1/],
  ["P <x + y> ->", /\(x=a, y=a\) names a colour twice/],
  ["P <d++> ->", /Only the colours of a circular set/],
  ["P <d> ->", /a colour of D, where one of C belongs/],
  ["P x<x> ->", /a colour, not a number/],
  ["P <x>[@[1] == a] ->", /A token of C has @\[0\] of C/],
  ["Plain <x> ->", /Plain has no colour set/],
])("%s is explained", (rule, message) => {
  const model = modelOf(
    C,
    colourSet("D", "{u, v}", "d"),
    held("P", "<All>"),
    place("Plain"),
    inscribed("t", rated(1), rule),
  );
  expect(messages(model)[0]).toMatch(message);
});

test.each([
  ["c{3..1}", /range from 3 to 1 is empty/],
  ["{a, a}", /a comes twice/],
  ["c{1..1e7}", /10,000,000 colours/],
  ["C * Q", /Colour set C is a product/],
  ["c{1..2000}", /Transition t has 4,000,000 bindings, which takes the net past the limit/],
])("the set %s is refused, with that as the only error", (definition, message) => {
  const model = modelOf(
    colourSet("C", definition, "x", "y"),
    held("P", "<All>"),
    inscribed("t", rated(1), "P <x> -> P <y>"),
  );
  expect(messages(model)).toEqual([expect.stringMatching(message)]);
});

test("semiflows and deadlocks speak of the coloured net", () => {
  const { compiled } = prepare(colouredPhilosophers());
  const families = familiesOf(structureOf(compiled).structure.pSemiflows);
  expect(families.map(({ text, members }) => [text, members.length])).toContainEqual([
    "Thinks + Holds + Eats = 1",
    5,
  ]);
  expect(markingText(behaviourOf(compiled.net).deadlocks[0].marking)).toBe(
    "Holds[p1 + p2 + p3 + p4 + p5]",
  );
});

function edited(model, change) {
  const draft = new Draft(model);
  draft.apply(change(new NameIndex(draft), draft));
  return draft;
}

const loop = (first) =>
  modelOf(
    colours("red", "blue"),
    first,
    place("B"),
    place("Pool", 2),
    inscribed("go", rated(1), "A & Pool -> B"),
    inscribed("back", rated(1), "B -> A & Pool"),
  );

test("a colour set is handed on to where the tokens go, but not to a pool, and can be taken back", () => {
  const draft = edited(modelOf(C, loop(place("A", 2)).elements), (index) =>
    withDomain(index, [index.draft.get("A")], "C"),
  );
  expect(draft.all("place").map(({ domain, marking }) => [domain, marking])).toEqual([
    ["C", "2<All>"],
    ["C", undefined],
    [undefined, undefined],
  ]);
  expect(messages(draft.toModel())).toEqual([]);
  const plain = edited(draft.toModel(), (index) => removeColourSet(index, index.draft.get("C")));
  expect([plain.get("A"), plain.all("variable")]).toEqual([place("A", 2), []]);
});

test("an arc that is drawn from a plain list of colours carries a variable", () => {
  const { elements } = loop(
    place("A", 0, { tokens: ["red", "blue"].map((colour) => ({ colour, initial: "1" })) }),
  );
  const isNew = ({ id }) => id === "go 0 0";
  const draft = edited(modelOf(elements.filter((each) => !isNew(each))), (index) => ({
    put: withColoursHandedOn(index, elements.filter(isNew)),
  }));
  const rows = solved(draft.toModel()).places.filter(({ name }) => name === "B");
  expect(rows.map(({ colour, meanTokens }) => [colour, meanTokens.mean.toFixed(6)])).toEqual([
    ["red", "0.500000"],
    ["blue", "0.500000"],
  ]);
});

test("renaming follows variables and parameters into inscriptions, and pasting brings the declarations", () => {
  const model = modelOf(
    C,
    held("P", "n<All>"),
    inscribed("t", rated(1), "P [n > 1]<x> -> P <x++>", { guard: "x != a" }),
  );
  const first = edited(model, (index) => rename(index, index.draft.get("variable x"), "job"));
  const draft = edited(first.toModel(), (index) =>
    rename(index, index.draft.get("parameter n"), "size"),
  );
  expect([draft.get("t 0 0").inscription, draft.get("t").guard, messages(draft.toModel())]).toEqual(
    ["[size > 1]<job>", "job != a", []],
  );
  const fragment = fragmentOf(new NameIndex(draft), [draft.get("P"), draft.get("t")]);
  const copy = edited(modelOf(), (index) => ({
    put: pasted(index, fragment, undefined, { x: 0, y: 0 }),
  }));
  expect(flatten(copy.toModel()).net.transitions[0].modes.map(({ name }) => name)).toEqual([
    "job=c2",
    "job=c3",
  ]);
  expect(
    completionsAt(new EditScope(new NameIndex(draft)), "2<j", 3, true, true).map(
      ({ text }) => text,
    ),
  ).toEqual(["job"]);
});
