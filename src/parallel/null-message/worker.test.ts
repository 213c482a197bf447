import { expect, test } from "vitest";
import { generate } from "../../api/index.ts";
import { prepare } from "../../compile/prepare.ts";
import { nullsAgainstDeadlock, sharedPlace } from "../../examples/kumar-harous.ts";
import { planStudy, runStudy, simulate } from "../../experiment/run.ts";
import { resumeStudy, writeCheckpoint } from "../../experiment/storage/checkpoint.ts";
import { ProtocolStepper } from "../../game/protocol/protocol-stepper.ts";
import { Draft } from "../../model/draft.ts";
import { withPriorities } from "../../model/edits/priorities.ts";
import { NameIndex } from "../../model/edits/properties/name-index.ts";
import { deterministicLaw, exponentialLaw, lawOf } from "../../model/laws/index.ts";
import { expectToCover, TEST_CONFIDENCE } from "../../testing/expect.ts";
import { reusedThreads } from "../../testing/host.ts";
import { modelOf, place, race, station, threePhase, transition } from "../../testing/net.ts";
import { checkLassos } from "../../ui/features/clusters/checkLassos.ts";
import { InterleavedWorkers } from "../asynchronous/interleaved.ts";
import { lpOfRegions, mappingOf } from "../mapping.ts";
import { ASYNC_WORKERS } from "../registry.ts";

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

test("with lookahead round every cycle there is no recovery", async () => {
  const run = await simulate(generate("mesh", 16), host, {
    protocol: "null-message",
    workers: 4,
    until: 2000,
  });
  expect(run.run).toMatchObject({
    workers: 4,
    recoveries: 0,
    nulls: expect.toSatisfy((count) => count > 100),
  });
});

test.each([1, 256])(
  "nulls alone carry a mesh to its end, through channels of %i messages",
  (capacity) => {
    const { compiled } = prepare(generate("mesh", 16));
    const mapping = mappingOf(
      compiled,
      lpOfRegions(compiled).lpOf.map((lp) => lp % 3),
      3,
    );
    const run = {
      tables: compiled.tables,
      seed: { seed: 1, replication: 0 },
      plan: { protocol: "null-message", mapping },
    };
    const { asyncWorkers } = new InterleavedWorkers(run, ASYNC_WORKERS["null-message"], capacity);
    // A turn that only makes room in a channel lets the sender go on in the next.
    for (let quiet = 0; quiet < 2; ) {
      quiet = asyncWorkers.map((each) => each.turn(300)).includes(true) ? 0 : quiet + 1;
      expect(asyncWorkers.some((each) => each.wantsSync)).toBe(false);
    }
    for (const each of asyncWorkers)
      expect([each.awaitsMessage(300), each.report().nextTime > 300]).toEqual([false, true]);
  },
);

const withQueues = (discipline) =>
  modelOf(
    station("Jobs", { discipline }, exponentialLaw(3), { tokens: [{ initial: "6" }] }),
    ["Left", "Right"].map((name) => place(name, 2)),
    transition(
      "left",
      threePhase(exponentialLaw(1), "1", { discipline: "PS" }),
      "Jobs + Left -> Jobs + Left",
      { priority: 2 },
    ),
    transition(
      "right",
      threePhase(exponentialLaw(1), "1", { discipline: "FCFS" }),
      "Jobs + Right -> Jobs + Right",
      { priority: 1 },
    ),
    lp(1, "Jobs", "Left", "left"),
    lp(2, "Right", "right"),
  );

test.each(["FCFS", "IS"])(
  "a conflict of queued transitions at a %s place is cut, and goes on from a checkpoint",
  async (discipline) => {
    const model = withQueues(discipline);
    expect((await expectSerialBits(model, 300)).conflictMessages).toBeGreaterThan(300);
    const study = planStudy(model, { protocol: "null-message", until: 150, warmup: 0 });
    await runStudy(study, host);
    const extended = await runStudy(
      resumeStudy(writeCheckpoint(study), "it", model, { until: 300 }),
      host,
    );
    const whole = await simulate(model, host, { protocol: "null-message", until: 300, warmup: 0 });
    expect(extended.places).toEqual(whole.places);
  },
);

test("copies of one transition get priorities of their own, so that their conflict can be cut", async () => {
  const use = { ...transition("use", taking(1), "->")[0], subnet: "user" };
  const instance = (id, array) => ({
    type: "instance",
    id,
    name: id,
    x: 0,
    y: 0,
    definition: "user",
    array,
  });
  const arcs = ["a", "b"].flatMap((id) =>
    ["input", "output"].map((kind) => ({
      type: "arc",
      id: id + kind,
      kind,
      place: "Shared",
      transition: `${id}/use`,
    })),
  );
  const draft = new Draft(
    modelOf(
      place("Shared", 2),
      { type: "subnet", id: "user", name: "user", ports: ["use"] },
      use,
      instance("a"),
      instance("b", { shape: "line", columns: "2", links: [] }),
      arcs,
      lp(1, "Shared", "a"),
      lp(2, "b"),
    ),
  );
  const [{ conflict }] = checkLassos(draft.toModel(), ["LP2"]);
  draft.apply(withPriorities(new NameIndex(draft), conflict));
  expect(prepare(draft.toModel()).compiled.net.transitions.map(({ priority }) => priority)).toEqual(
    [3, 2, 1],
  );
  expect((await expectSerialBits(draft.toModel(), 100)).conflictMessages).toBeGreaterThan(100);
});

test("a discrete-time queue is time-stepped, and has its closed form", async () => {
  // Geo/Geo/1: a job that arrives in a step is served from the next, and the mean is p (1 - p) / (q - p).
  const every = (p) => race(lawOf("geometric", String(p), "1"));
  const model = modelOf(
    place("Jobs"),
    transition("arrive", every(0.2), "-> Jobs"),
    transition("serve", every(0.5), "Jobs ->"),
  );
  const { places, run } = await simulate(model, host, {
    protocol: "time-step",
    workers: 2,
    until: 200_000,
    confidence: TEST_CONFIDENCE,
  });
  expect(run.protocol).toBe("time-step");
  expectToCover(places[0].meanTokens, (0.2 * 0.8) / 0.3, 0.1);
});
