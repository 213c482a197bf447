import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Draft } from "../../draft.ts";
import { flatten } from "../../flatten.ts";
import { exponentialLaw } from "../../laws/index.ts";
import { completionsAt } from "./completion.ts";
import { EditScope } from "./edit-scope.ts";
import { addMode, multiplicity, removeMode, withMultiplicity } from "./incidence.ts";
import { NameIndex } from "./name-index.ts";
import { removeColour, removeQueue } from "./removal.ts";
import { rename, renameRefusal } from "./rename.ts";
import { findByName } from "./search.ts";

const at = { x: 0, y: 0 };
const race = (rate) => ({ kind: "race", delay: exponentialLaw(rate) });

/** The subnet has its own `k` and `buffer`, which hide those of the top sheet. */
const ELEMENTS = [
  { type: "colour", id: "red", name: "red", tint: "#ff0000" },
  { type: "parameter", id: "k", name: "k", value: "2" },
  { type: "parameter", id: "n", name: "n", value: "k + 1" },
  { type: "queue", id: "cpu", name: "cpu", discipline: "RR", servers: "k", quantum: "1/n" },
  {
    type: "place",
    id: "buffer",
    name: "buffer",
    ...at,
    tokens: [{ colour: "red", initial: "n", capacity: "2*n" }],
    queueing: {
      queue: { shared: "cpu" },
      service: { kind: "empirical", args: { values: ["k", "n"], weights: ["1", "k"] }, shift: "k" },
      stats: 4,
    },
  },
  {
    type: "transition",
    id: "t",
    name: "t",
    ...at,
    timing: race("k * #buffer[red] + #queue(buffer)"),
    guard: "#one.buffer < #ring_a.buffer",
    modes: [
      { id: "a", name: "a", guard: '#"row[1].buffer" < n' },
      { id: "b", name: "b" },
    ],
  },
  {
    type: "arc",
    id: "arc",
    kind: "input",
    place: "buffer",
    transition: "t",
    terms: [
      { colour: "red", count: "k" },
      { mode: "a", count: "1" },
    ],
  },
  { type: "subnet", id: "cell", name: "Cell", ports: [] },
  { type: "parameter", id: "innerK", subnet: "cell", name: "k", value: "5" },
  {
    type: "place",
    id: "innerBuffer",
    subnet: "cell",
    name: "buffer",
    ...at,
    tokens: [{ initial: "k + n" }],
  },
  { type: "transition", id: "u", subnet: "cell", name: "u", ...at, timing: race("#buffer + k") },
  {
    type: "instance",
    id: "one",
    name: "one",
    ...at,
    definition: "cell",
    overrides: [
      { name: "k", value: "10 * k" },
      { name: "n", value: "7" },
    ],
  },
  { type: "instance", id: "two", name: "ring_a", ...at, definition: "cell" },
  {
    type: "instance",
    id: "row",
    name: "row",
    ...at,
    definition: "cell",
    overrides: [{ name: "k", value: "index + k" }],
    array: { shape: "line", columns: "n", links: [] },
  },
];

function open() {
  const draft = new Draft({ name: "", description: "", elements: ELEMENTS });
  const index = new NameIndex(draft);
  const apply = (change) => {
    const inverse = draft.apply(change);
    index.follow(inverse);
    return inverse;
  };
  return { draft, index, apply };
}

/** What the simulator is given, less the names. */
function meaning(draft) {
  const { net, problems } = flatten(draft.toModel());
  return {
    problems,
    net: JSON.stringify(net, (key, value) => (key === "name" ? undefined : value)),
  };
}

describe("renaming", () => {
  it("rewrites the expressions that mean the element and keeps their spacing", () => {
    const { draft, index, apply } = open();
    apply(rename(index, draft.get("buffer"), "in tray"));
    apply(rename(index, draft.get("k"), "speed"));
    expect(draft.get("t").timing.delay.args.rate).toBe(
      'speed * #"in tray"[red] + #queue("in tray")',
    );
    expect(draft.get("one").overrides[0]).toEqual({ name: "k", value: "10 * speed" });
    expect(draft.get("buffer").queueing).toMatchObject({ service: { shift: "speed" }, stats: 4 });
    expect(draft.get("u")).toBe(ELEMENTS.find(({ id }) => id === "u"));
  });

  it("never changes what the net means, or is refused", () => {
    const ids = ["red", "k", "n", "buffer", "innerK", "innerBuffer", "one", "two", "row"];
    const names = [
      "k",
      "n",
      "x",
      "buffer",
      "red",
      "one",
      "queue",
      "min",
      "pi",
      "index",
      "a b",
      'say "hi"',
      "__proto__",
      "Größe",
      "a.b",
      "one.buffer",
    ];
    const renames = fc.array(fc.tuple(fc.constantFrom(...ids), fc.constantFrom(...names)), {
      maxLength: 12,
    });
    const before = meaning(open().draft);
    expect(before.problems).toEqual([]);
    fc.assert(
      fc.property(renames, (steps) => {
        const { draft, index, apply } = open();
        const inverses = [];
        for (const [id, name] of steps) {
          if (!renameRefusal(index, draft.get(id), name))
            inverses.push(apply(rename(index, draft.get(id), name)));
        }
        expect(meaning(draft)).toEqual(before);
        for (const inverse of inverses.reverse()) apply(inverse);
        expect(draft.toModel().elements).toEqual(ELEMENTS);
        expect(index.mentioning("x")).toEqual([]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it("refuses a name that is taken, or that would hide another", () => {
    const { draft, index, apply } = open();
    expect(renameRefusal(index, draft.get("k"), "n")).toBe("Another parameter is named n.");
    expect(renameRefusal(index, draft.get("innerK"), "n")).toMatch(/confuse/);
    expect(renameRefusal(index, draft.get("innerK"), "speed")).toBeUndefined();
    apply(rename(index, draft.get("buffer"), "hall.buffer"));
    expect(renameRefusal(index, draft.get("two"), "hall")).toMatch(/hall.buffer would be taken/);
  });
});

describe("reading one expression", () => {
  it.each([
    [["one"], "one"],
    [["two"], "ring_a"],
    [["row@0.2"], "row[2]"],
  ])("inside %j agrees with the flattened net", (entered, name) => {
    const { draft, index } = open();
    const place = flatten(draft.toModel()).net.places.find(
      (each) => each.name === `${name}.buffer`,
    );
    expect(new EditScope(index, entered).read("k + n", false)).toEqual({
      kind: "constant",
      value: place.holdings[0].initial,
    });
  });

  it("points at the unknown name", () => {
    expect(new EditScope(open().index).read("2 * #bufer", true)).toEqual({
      kind: "fault",
      message: "There is no place bufer.",
      span: { start: 4, end: 10 },
    });
  });

  it("finds parameters that depend on each other", () => {
    const { draft, index, apply } = open();
    apply({ put: [{ ...draft.get("k"), value: "n" }] });
    expect(new EditScope(index).read("1 + k", false)).toMatchObject({
      message: "Parameter k depends on itself.",
      span: { start: 4, end: 5 },
    });
  });
});

describe("completion", () => {
  const offers = (source, countsTokens = true) =>
    completionsAt(new EditScope(open().index), source, source.length, countsTokens).map(
      ({ text }) => text,
    );

  it("offers what fits the position", () => {
    expect(offers("1 + #bu")).toEqual(["buffer", "all(buffer)", "queue(buffer)"]);
    expect(offers("#all(bu")).toEqual(["buffer"]);
    expect(offers("#buffer[")).toEqual(["red]"]);
    expect(offers("#one.")).toEqual(["one.buffer"]);
    expect(offers("b")).toEqual(["#buffer", "#all(buffer)", "#queue(buffer)", "binomial("]);
    expect(offers("b", false)).toEqual(["binomial("]);
  });

  it("leaves whole names and numbers alone", () => {
    expect(["k", "#buffer", "1e", "2 * "].flatMap((source) => offers(source))).toEqual([]);
  });
});

describe("the incidence grid", () => {
  it("changes one cell at a time", () => {
    const { modes } = open().draft.get("t");
    const cell = fc.tuple(
      fc.constantFrom("a", "b"),
      fc.constantFrom(undefined, "red"),
      fc.constantFrom("", "1", "2", "k"),
    );
    fc.assert(
      fc.property(fc.array(cell), (cells) => {
        let arc = open().draft.get("arc");
        const expected = { "a/red": "k", "b/red": "k", "a/undefined": "1", "b/undefined": "" };
        for (const [mode, colour, count] of cells) {
          arc = withMultiplicity(arc, modes, mode, colour, count);
          expected[`${mode}/${colour}`] = count;
        }
        for (const mode of ["a", "b"])
          for (const colour of [undefined, "red"])
            expect(multiplicity(arc, mode, colour)).toBe(expected[`${mode}/${colour}`]);
      }),
      { seed: 1 },
    );
  });

  it("loses a mode's column with the mode, except for the last", () => {
    const { draft, index, apply } = open();
    apply(removeMode(index, draft.get("t"), "b"));
    apply(removeMode(index, draft.get("t"), "a"));
    expect(draft.get("arc").terms).toEqual([{ colour: "red", count: "k" }, { count: "1" }]);
    expect(addMode(draft.get("t")).modes.map(({ name }) => name)).toEqual(["mode1", "mode2"]);
  });
});

it("removing a colour or a shared queue leaves nothing that points at it", () => {
  const { draft, index, apply } = open();
  apply(removeColour(index, draft.get("red")));
  apply(removeQueue(index, draft.get("cpu")));
  expect(draft.get("buffer")).toMatchObject({
    tokens: [],
    queueing: { queue: { discipline: "RR", servers: "k" } },
  });
  expect(draft.get("arc").terms).toEqual([{ mode: "a", count: "1" }]);
});

it("finding by name puts the same name before those that only hold it", () => {
  expect(findByName(open().index, "N", 9).map(({ name }) => name)).toEqual(["n", "one", "ring_a"]);
});
