import { expect, test } from "vitest";
import { nullsAgainstDeadlock, sharedPlace } from "../../examples/kumar-harous.ts";
import { simulate } from "../../experiment/run.ts";
import { ProtocolStepper } from "../../game/protocol/protocol-stepper.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { reusedThreads } from "../../testing/host.ts";
import { modelOf, place, race, threePhase, transition } from "../../testing/net.ts";

const host = reusedThreads();
const taking = (time) => threePhase(deterministicLaw(time));
const lp = (processor, ...members) => ({
  type: "lp",
  id: `LP${processor}`,
  name: `LP${processor}`,
  members,
  processor,
});

function watch(model, turns) {
  const stepper = new ProtocolStepper(model, "null-message");
  const steps = [];
  for (let turn = 0; turn < turns; turn++) {
    stepper.step();
    steps.push(stepper.frame().windows.at(-1));
  }
  return { steps, signals: steps.flatMap(({ signals }) => signals) };
}

async function expectSerialBits(model, until) {
  const [split, serial] = await Promise.all(
    ["null-message", "serial"].map((protocol) => simulate(model, host, { protocol, until })),
  );
  expect({ ...split, run: 0 }).toEqual({ ...serial, run: 0 });
  return split.run;
}

test.each([
  [3, 5, 0],
  [5, 3, 1],
  [4, 4, 0],
])(
  "in Figure 4, with tokens at %d and %d, processor %d grabs the shared one",
  (left, right, winner) => {
    const { signals } = watch(sharedPlace(deterministicLaw(left), deterministicLaw(right)), 30);
    const conflict = signals.filter(
      ({ kind, time }) => kind !== "null" && time === Math.min(left, right),
    );
    expect(conflict.find(({ kind }) => kind === "request")).toBeDefined();
    expect(conflict.filter(({ kind }) => kind === "grabbed")).toMatchObject([{ from: winner }]);
  },
);

test("the cut conflict gives the serial run's bits on real workers", async () => {
  expect(await expectSerialBits(sharedPlace(), 300)).toMatchObject({
    workers: 2,
    conflictMessages: expect.toSatisfy((count) => count > 300),
  });
});

test("nulls alone resolve the deadlock of section 6.2", async () => {
  const { steps, signals } = watch(nullsAgainstDeadlock(), 12);
  const freed = steps.findIndex((step) => step.signals.some(({ kind }) => kind === "grabbed"));
  expect(signals.find(({ kind }) => kind === "grabbed")).toMatchObject({ from: 0, time: 10 });
  expect(signals).toContainEqual(
    expect.objectContaining({ kind: "null", from: 0, to: 1, time: 11 }),
  );
  expect(steps.slice(0, freed).filter(({ wasStuck }) => wasStuck)).toEqual([]);
  expect((await expectSerialBits(nullsAgainstDeadlock(), 300)).workers).toBe(3);
});

test("a join promises the maximum of its input clocks, not the minimum", () => {
  const { signals } = watch(
    modelOf(
      ["Early", "Late"].map((name) => place(name, 1)),
      ["A", "B", "Out"].map((name) => place(name)),
      transition("early", taking(5), "Early -> A + Early"),
      transition("late", taking(100), "Late -> B + Late"),
      transition("join", taking(1), "A + B -> Out"),
      transition("sink", taking(1), "Out ->"),
      lp(1, "A", "B", "join"),
      lp(2, "Early", "early"),
      lp(3, "Late", "late"),
      lp(4, "Out", "sink"),
    ),
    3,
  );
  expect(signals.filter(({ from }) => from === 0).map(({ time }) => time)).toContain(101);
});

test("a cycle without lookahead is broken by deadlock recovery", async () => {
  const rival = race(exponentialLaw("1 + #A"));
  const model = modelOf(
    place("A", 2),
    place("B"),
    transition("go", rival, "A -> B"),
    transition("back", race(exponentialLaw("1 + #B")), "B -> A"),
    lp(1, "A", "go"),
    lp(2, "B", "back"),
  );
  expect((await expectSerialBits(model, 200)).recoveries).toBeGreaterThan(50);
});
