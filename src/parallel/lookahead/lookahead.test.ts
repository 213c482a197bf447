import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import {
  immediate,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../../testing/net.ts";
import { mappingOf } from "../mapping.ts";
import { tryWindows } from "../window/trial-run.ts";
import { findBorderDistances } from "./border-distances.ts";

const slow = exponentialLaw(0.01);
const queueing = (discipline) => [
  station("Border", { discipline, servers: "2" }, slow),
  transition("send", immediate, "Border -> Far"),
];
const timed = (timing) => [place("Border"), transition("send", timing, "Border -> Far")];

/** A busy ticker feeds three tokens through a slow border element to another worker, which sends them back late. */
function windowsOf(border) {
  const { compiled } = prepare(
    modelOf(
      place("Far"),
      transition("back", race(deterministicLaw(500), "inf"), "Far -> Pool"),
      place("Pool", 3),
      place("Tick", 1),
      transition("tick", race(exponentialLaw(1)), "Tick -> Tick"),
      transition("feed", race(exponentialLaw(0.01)), "Pool + Tick -> Border + Tick"),
      ...border,
    ),
  );
  const mapping = mappingOf(compiled, new Int32Array(compiled.regions.count).fill(1, 1), 2);
  const borderDistances = findBorderDistances(compiled, mapping);
  const [plain, further] = [undefined, borderDistances].map((each) =>
    tryWindows(
      {
        tables: compiled.tables,
        seed: { seed: 1, replication: 0 },
        plan: { protocol: "window", mapping, borderDistances: each },
      },
      20_000,
    ),
  );
  return {
    gain: further.steps / further.windows / (plain.steps / plain.windows),
    borderDistances: borderDistances[1],
  };
}

test.each([
  ["FCFS", queueing("FCFS"), 2],
  ["RANDOM", queueing("RANDOM"), 2],
  ["PRIO", queueing("PRIO"), 2],
  ["PRIO-PREEMPT", queueing("PRIO-PREEMPT"), 3],
  ["IS", queueing("IS"), 3],
  ["PS", queueing("PS"), 3],
  ["a race", timed(race(slow)), 1],
  ["a three-phase transition", timed(threePhase(slow, "inf")), 3],
])(
  "the future list of %s, as long as its servers or its population bound, makes windows many times wider",
  (_, border, count) => {
    const { gain, borderDistances } = windowsOf(border);
    expect(borderDistances.futureLists).toMatchObject([{ count }]);
    expect(gain).toBeGreaterThan(5);
  },
);

test("the shortest path through a worker adds up its least delays", () => {
  const { gain, borderDistances } = windowsOf([
    place("Border"),
    place("Next"),
    transition("first", race(deterministicLaw(30)), "Border -> Next"),
    transition("second", race(deterministicLaw(12)), "Next -> Far"),
  ]);
  expect(borderDistances.minTransit).toBe(42);
  expect(gain).toBeGreaterThan(10);
});
