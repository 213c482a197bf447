import { describe, expect, test } from "vitest";
import {
  immediate,
  law,
  modelOf,
  parameter,
  place,
  race,
  threePhase,
  transition,
} from "../testing/net.ts";
import { flatten } from "./flatten.ts";
import { exponentialLaw } from "./laws/index.ts";

const loop = (delay, more) => [place("P", 1), ...transition("serve", race(delay), "P -> P", more)];
const inSubnet = (subnet, elements) => [
  { type: "subnet", id: subnet, name: subnet, ports: [] },
  ...elements.map((element) => ({ ...element, subnet })),
];
const instance = (name, definition, more) => ({
  type: "instance",
  id: name,
  name,
  x: 0,
  y: 0,
  definition,
  ...more,
});

test.each([
  [loop(exponentialLaw(-2)), "serve", "Transition serve has rate -2. The rate must be above 0."],
  [
    loop(exponentialLaw("2 * mu")),
    "serve",
    /^Transition serve has rate "2 \* mu". There is no parameter mu/,
  ],
  [loop(exponentialLaw(1), { guard: "#Q > 0" }), "serve", /There is no place Q/],
  [loop(law("uniform", { min: 3, max: 1 })), "serve", /minimum 3 and maximum 1/],
  [loop(law("cauchy", {})), "serve", /unknown law cauchy/],
  [[place("P", 1.5)], "P", /^Place P has token count 1.5/],
  [[place("P", 3e9)], "P", /from 0 to 2147483647/],
  [[place("P", 5, { capacity: "2" })], "P", /starts with 5 tokens but has room for 2/],
  [[parameter("a", "b"), parameter("b", "a + 1")], "parameter b", /Parameter a depends on itself/],
  [
    [place("P"), ...transition("source", immediate, "-> P")],
    "source",
    /for ever without time passing/,
  ],
  [
    [
      place("A", 1),
      place("B"),
      ...transition("ping", immediate, "A -> B"),
      ...transition("pong", immediate, "B -> A"),
    ],
    "ping",
    /^Immediate transitions ping and pong form a loop in which time never passes/,
  ],
  [
    [instance("Top", "cell"), ...inSubnet("cell", [instance("Again", "cell")])],
    "Again",
    /inside its own subnet/,
  ],
])("a bad model gets one error that names the element: %#", (elements, element, message) => {
  const { problems } = flatten(modelOf(elements));
  expect(problems).toMatchObject([{ severity: "error", element, message: expect.any(String) }]);
  expect(problems[0].message).toMatch(message);
});

test("a loop of immediates with a way out is sound", () => {
  const model = modelOf(
    [place("A", 1), place("B")],
    transition("ping", immediate, "A -> B"),
    transition("pong", immediate, "B -> A"),
    transition("out", immediate, "B ->"),
  );
  expect(flatten(model).problems).toEqual([]);
});

describe("an array", () => {
  const cell = inSubnet("cell", [
    parameter("tokens", 0),
    place("In", "tokens"),
    ...transition("work", threePhase(exponentialLaw("speed")), "In ->"),
  ]);
  const flat = (shape, toward) => {
    const links = [{ kind: "output", transition: "work", place: "In", toward }];
    const array = { shape, columns: "n", rows: "2", links, lpPerCell: true };
    const overrides = [{ name: "tokens", value: "index == 0" }];
    return flatten(
      modelOf(
        parameter("n", 3),
        parameter("speed", 2),
        cell,
        instance("A", "cell", { array, overrides }),
      ),
    ).net;
  };
  const targets = ({ places, transitions }) =>
    transitions.map(({ modes }) => places[modes[0].output[0]?.place]?.name);

  test("wires neighbours, and wraps round only as a ring or torus", () => {
    expect(targets(flat("line", "east"))).toEqual(["A[1].In", "A[2].In", undefined]);
    expect(targets(flat("ring", "west"))).toEqual(["A[2].In", "A[0].In", "A[1].In"]);
    expect(targets(flat("grid", "south")).slice(2, 4)).toEqual(["A[1,2].In", undefined]);
    expect(targets(flat("torus", "south")).slice(2, 4)).toEqual(["A[1,2].In", "A[0,0].In"]);
  });

  test("lets overrides see the cell's index, and gives each cell an LP", () => {
    const net = flat("ring", "east");
    expect(net.places.map(({ holdings }) => holdings[0].initial)).toEqual([1, 0, 0]);
    expect(net.lps[1]).toMatchObject({ name: "A[1]", places: [1], transitions: [1] });
  });
});
