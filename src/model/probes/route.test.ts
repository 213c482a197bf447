import { expect, test } from "vitest";
import { rated } from "../../testing/exact.ts";
import { probe, randomJobNet } from "../../testing/job-net.ts";
import { immediate, law, modelOf, place, race, transition } from "../../testing/net.ts";
import { flatten } from "../flatten.ts";
import { routeOf } from "./route.ts";

/** Rules are separated by semicolons. Places are made as they are named, and jobs arrive in In. */
function netOf(rules, marking, way) {
  const steps = `${rules}; -> In`
    .split(";")
    .flatMap((rule, at) => transition(`t${at}`, immediate, rule));
  const names = new Set(steps.flatMap((each) => each.place ?? []));
  return modelOf(
    [...names].map((name) => place(name, marking[name] ?? 0)),
    steps,
    way,
  );
}

function routeIn(model) {
  const { net, problems } = flatten(model);
  const route = routeOf(net, net.probes[0]);
  return {
    ...route,
    places: route.cells.map((cell) => net.places[cell.place].name).sort(),
    warnings: problems.filter(({ element }) => element === "way").map(({ message }) => message),
  };
}

const WAY = probe("In entry", "Out entry");

test.each([
  ["a pool", "In + R -> A; A -> R + Out", { R: 2 }, "A In Out"],
  ["a pool that is cleaned", "In + R -> A; A -> C + Out; C -> R", { C: 2 }, "A In Out"],
  ["a pool filled at the start", "S -> 5*R; In + R -> A; A -> R + Out", { S: 1 }, "A In Out"],
  [
    "jobs that are there at the start",
    "In -> B; B + R -> A; A -> R + Out",
    { R: 1, B: 5 },
    "A B In Out",
  ],
  [
    "a lock taken twice",
    "In + R -> A; A -> R + B; B + R -> C; C -> R + Out",
    { R: 1 },
    "A B C In Out",
  ],
  [
    "a lock taken before the start",
    "-> W; W + R -> In; In -> R + B; B + R -> C; C -> R + Out",
    { R: 1 },
    "B C In Out",
  ],
  [
    "a pool shared with jobs that pass the start by",
    "-> W; W + R -> In; W + R -> X; X -> R + Out; In -> C + Out; C -> R",
    { R: 3 },
    "In Out",
  ],
  [
    "locks taken in either order",
    "In + R -> A; A + S -> B; A -> R; In + S -> C; C + R -> B; C -> S; B -> R + S + Out",
    { R: 1, S: 1 },
    "A B C In Out",
  ],
  [
    "a retry after a back-off",
    "In + R -> A; A -> R + Out; A -> R + B; B -> In",
    { R: 1 },
    "A B In Out",
  ],
  [
    "a closed workload that drops jobs",
    "T -> In; In -> A; A -> Out; A -> T; Out -> T",
    { T: 9 },
    "A In Out",
  ],
  [
    "one that starts in the queue",
    "T -> In; In -> A; A -> Out; A -> T; Out -> T",
    { In: 9 },
    "A In Out",
  ],
  ["a fork and its join", "In -> A + B; A -> C; C + B -> Out", {}, "A B C In Out"],
  [
    "a fork that other jobs use too",
    "-> X; X -> F; In -> F; F -> A + B; A + B -> Out",
    {},
    "A B F In Out",
  ],
  [
    "a pool filled at the start, taken before the start and again for a retry",
    "S -> 5*R; -> W; W + R -> X; X -> In; X -> A; In -> A; A -> R + Out; A -> R + W",
    { S: 1 },
    "A In Out W X",
  ],
  ["a window of credits", "In + R -> A; A -> Out; Out -> K; K -> R", { R: 4 }, "A In Out"],
])("the route leaves out all but the job, with %s", (_, rules, marking, places) => {
  expect(routeIn(netOf(rules, marking, WAY))).toMatchObject({
    places: places.split(" "),
    warnings: [],
  });
});

test("a round trip goes through the whole of a closed workload but its resources", () => {
  const rules = "T -> In; In + R -> A; A -> R + B; B -> T";
  expect(routeIn(netOf(rules, { T: 9, R: 2 }, probe("T exit", "T entry"))).places).toEqual([
    "A",
    "B",
    "In",
    "T",
  ]);
});

test("a resource can be timed too", () => {
  const rules = "T -> In; In + R -> A; A -> R + B; B -> T";
  const route = routeIn(netOf(rules, { T: 9, R: 2 }, probe("R exit", "R entry")));
  expect(route).toMatchObject({ places: ["A", "R"], warnings: [] });
});

test("a job that is sent back to think is timed anew, unless the user says otherwise", () => {
  const restarts = (route) =>
    routeIn(
      netOf(
        "T -> A; A -> T; A -> Out; Out -> T",
        { T: 9 },
        probe("T exit", "Out entry", { route }),
      ),
    ).restarts;
  expect([restarts(), restarts({ restart: false })]).toEqual([true, false]);
});

test.each([
  ["In -> A; In -> B; A + B -> Out", {}, /t2 takes different jobs from A and B.*off the route/],
  ["In -> A + B; A -> Out; B -> Out", {}, /t0 forks into A and B.*not joined before Out/],
  ["In -> A + B; A + B -> Out", { B: 2 }, /B has tokens before any job comes/],
])("%s is ambiguous until the user decides", (rules, marking, warning) => {
  const warnings = (route) => routeIn(netOf(rules, marking, { ...WAY, route })).warnings;
  expect(warnings()).toEqual([expect.stringMatching(warning)]);
  expect(warnings({ avoiding: ["B"] })).toEqual([]);
  expect(warnings({ through: ["A", "B"] })).toEqual([]);
});

test("a probe that nothing passes, and a correction that leads nowhere, are named", () => {
  const warnings = (route) =>
    routeIn(netOf("In -> A; A -> Out; A -> B", {}, { ...WAY, route })).warnings;
  expect(warnings({ avoiding: ["A"] })).toEqual([expect.stringMatching(/nothing.*In to Out/)]);
  expect(warnings({ through: ["B"] })).toEqual([expect.stringMatching(/through B.*no way/)]);
});

test("a probe that ends on leaving a place that nothing leaves is named", () => {
  expect(routeIn(netOf("In -> Out", {}, probe("In entry", "Out exit"))).warnings).toEqual([
    expect.stringMatching(/no arc takes tokens from Out. End it on entering/),
  ]);
});

test("in random job nets the route has every place of the job and no other", () => {
  for (let seed = 0; seed < 300; seed++) {
    const { model, resources } = randomJobNet(seed);
    const ofJobs = model.elements.filter(
      ({ type, id }) =>
        type === "place" && /^(P|Q|In$|Out)/.test(id) && !resources.some((name) => name === id),
    );
    const { places, warnings } = routeIn(model);
    const inner = (name) => !name.startsWith("Q");
    expect(places.filter(inner), `seed ${seed}`).toEqual(
      ofJobs
        .map(({ id }) => id)
        .filter(inner)
        .sort(),
    );
    expect(
      warnings.filter((text) => !text.includes("overtake")),
      `seed ${seed}`,
    ).toEqual([]);
  }
});

test("a join is warned of only if jobs can overtake each other before it", () => {
  const warningsWith = (timing, way = WAY) =>
    routeIn(
      modelOf(
        netOf("In -> A + B; C + B -> Out", {}, way).elements,
        transition("work", timing, "A -> C"),
      ),
    ).warnings;
  expect(warningsWith(rated(1))).toEqual([]);
  expect(warningsWith(race(law("deterministic", { value: 1 }), "inf"))).toEqual([]);
  expect(warningsWith(rated(1, "2"))).toEqual([
    expect.stringMatching(/overtake .* t1 may join parts of different jobs/),
  ]);
  expect(warningsWith(rated(1, "2"), { ...WAY, route: { through: ["B", "C"] } })).toEqual([]);
});
