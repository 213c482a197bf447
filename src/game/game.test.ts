import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mesh } from "../examples/mesh.ts";
import { producerConsumer } from "../examples/producer-consumer.ts";
import { webShop } from "../examples/web-shop.ts";
import { Control } from "../experiment/replications/control.ts";
import { simulate } from "../experiment/run.ts";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import { threads } from "../testing/host.ts";
import {
  immediate,
  mm1,
  modelOf,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../testing/net.ts";
import { randomNet } from "../testing/random-net.ts";
import { serialRunOrSkip } from "../testing/serial-run.ts";
import { captureMarking } from "./capture-marking.ts";
import { GameController } from "./controller.ts";
import { modeStatusesOf, readyTransitions } from "./enabling.ts";
import { Game } from "./game.ts";
import { statisticsOf } from "./node-statistics.ts";
import { ProtocolStepper } from "./protocol/protocol-stepper.ts";

const UNTIL = 25;
const every = (time) => race(deterministicLaw(time));
const timed = (model, seed = 1) => new Game(model, { timed: true, seed });
const stateOf = ({ stepper: { kernel }, event }) => ({
  event,
  tokens: kernel.tokens(),
  totals: kernel.totals(1e9),
  next: kernel.next(),
});
const marking = (game) =>
  Object.fromEntries(captureMarking(game).tokens.map(({ name, count }) => [name, count]));
const indexOf = (game, name) =>
  game.decoder.compiled.net.transitions.findIndex((each) => each.name === name);
const force = (game, name) => game.force(game.decoder.compiled.firstMode[indexOf(game, name)]);
const why = (game, name) => modeStatusesOf(game, indexOf(game, name))[0].obstacles;
function story(game) {
  const lines = [];
  const { places, transitions } = game.decoder.compiled.net;
  game.trace(1, game.furthestEvent, ({ time, subject, action, forced }) =>
    lines.push(
      `${time} ${[...places, ...transitions][subject.node].name} ${action}${forced ? "!" : ""}`,
    ),
  );
  return lines;
}

test("a game stepped to a time has the marking and counts of a batch run to that time", () => {
  fc.assert(
    fc.property(randomNet, fc.nat(), fc.constantFrom(1, 7, 1e6), (model, seed, stride) => {
      const { kernel } = serialRunOrSkip(model, seed, UNTIL);
      const game = timed(model, seed);
      while (game.nextTime <= UNTIL) game.advance({ event: game.event + stride, time: UNTIL });
      expect(game.stepper.kernel.tokens()).toEqual(kernel.tokens());
      expect(game.stepper.kernel.totals(UNTIL)).toEqual(kernel.totals(UNTIL));
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("after any forced firings, going back and forward again gives the same states", () => {
  let forces = 0;
  fc.assert(
    fc.property(
      randomNet,
      fc.nat(),
      fc.array(fc.nat(30), { minLength: 12, maxLength: 12 }),
      (model, seed, picks) => {
        serialRunOrSkip(model, seed, 2 * UNTIL);
        const game = timed(model, seed);
        const seen = [];
        for (const pick of picks) {
          game.advance({ event: game.event + pick, time: game.clock + 0.7 });
          const ready = readyTransitions(game)
            .flatMap((each) => modeStatusesOf(game, each))
            .filter(({ obstacles }) => obstacles.length === 0);
          if (ready.length === 0) continue;
          game.force(ready[pick % ready.length].mode);
          forces++;
          seen.push(stateOf(game));
          expect(Math.min(...game.stepper.kernel.tokens())).toBeGreaterThanOrEqual(0);
        }
        for (const state of [...seen.toReversed(), ...seen]) {
          game.seek(state.event);
          expect(stateOf(game)).toEqual(state);
        }
      },
    ),
    { seed: 4, numRuns: 200 },
  );
  expect(forces).toBeGreaterThan(500);
});

test("a rewind over a million events lands where a fresh game does, with a bounded number of snapshots", () => {
  const game = timed(webShop());
  game.advance({ event: 1_500_000 });
  const end = stateOf(game);
  for (const event of [123_457, 1_499_999, 3]) {
    const fresh = timed(webShop());
    fresh.advance({ event });
    game.seek(event);
    expect(stateOf(game)).toEqual(stateOf(fresh));
  }
  game.seek(game.furthestEvent);
  expect(stateOf(game)).toEqual(end);
  expect(game.history.bytes).toBeLessThanOrEqual(200 * game.stepper.snapshot().memory.length);
});

test("a forced race fires now, and its rival's clock stands as after any firing", () => {
  const game = timed(
    modelOf(
      place("A", 1),
      place("B"),
      place("C", 1),
      transition("quick", every(2), "A -> A"),
      transition("slow", every(9), "A -> B"),
      transition("other", every(3), "C ->"),
    ),
  );
  game.advance({ time: 2.5 });
  force(game, "slow");
  expect(game.advance({})).toEqual({ why: "deadlock" });
  expect(story(game)).toEqual(["2 quick fires", "2.5 slow fires!", "3 other fires"]);
  expect(() => force(game, "quick")).toThrow("Transition quick cannot fire now.");
  game.seek(0);
  force(game, "other");
  game.advance({ event: 3 });
  expect(story(game)).toEqual(["0 other fires!", "2 quick fires", "4 quick fires"]);
});

describe("a breakpoint stops on exactly its event", () => {
  const stop = (breakpoint, model = mm1(0.8)) => {
    const game = timed(model);
    game.setBreakpoints([breakpoint]);
    expect(game.advance({})).toEqual({ why: "breakpoint", breakpoint });
    return game;
  };

  test("for a condition, each time that it comes to hold", () => {
    const game = stop({ kind: "condition", source: "#queue(Desk) >= 25" });
    const slow = timed(mm1(0.8));
    while (marking(slow).Desk < 25) slow.advance({ event: slow.event + 1 });
    expect([game.event, game.clock]).toEqual([slow.event, slow.clock]);
    game.advance({});
    expect(game.event).toBeGreaterThan(slow.event + 1);
    expect(marking(game).Desk).toBe(25);
  });

  test("and never for tokens that are between two regions", () => {
    const game = timed(
      modelOf(
        place("A", 1),
        place("B"),
        transition("go", every(1), "A -> B"),
        transition("back", every(1), "B -> A"),
      ),
    );
    game.setBreakpoints([{ kind: "condition", source: "#A + #B != 1" }]);
    expect(game.advance({ event: 50 })).toEqual({ why: "goal" });
  });

  test("for a firing, a time and a count", () => {
    expect(
      story(stop({ kind: "firing", transition: "process", name: "" }, producerConsumer())).at(-1),
    ).toBe("2 process ends");
    const atTime = stop({ kind: "time", time: 1234.5 });
    expect(atTime.clock).toBe(1234.5);
    expect(atTime.nextTime).toBeGreaterThan(1234.5);
    expect(stop({ kind: "count", count: 70_001 }).event).toBe(70_001);
  });
});

test("the untimed game says why a transition cannot fire, and can leave priorities out", () => {
  const model = modelOf(
    place("A", 1),
    place("Full", 1, { capacity: "1" }),
    transition("hungry", every(1), "2*A ->"),
    transition("shy", every(1), "!A -> A"),
    transition("late", every(1), "A -> Full"),
    transition("picky", every(1), "A ->", { guard: "#A > 3" }),
    transition("timed", threePhase(deterministicLaw(1)), "A ->"),
    transition("low", immediate, "A ->"),
    transition("high", immediate, "A ->", { priority: 2 }),
  );
  const game = new Game(model, { timed: false });
  expect(
    ["hungry", "shy", "late", "picky", "timed", "low", "high"].map((name) => why(game, name)),
  ).toEqual([
    ["A has 1 token, and it needs 2"],
    ["A inhibits it with 1 token"],
    ["Full is full"],
    ["its guard is false"],
    ["high must fire first"],
    ["high must fire first"],
    [],
  ]);
  expect(readyTransitions(new Game(model, { timed: false, priorities: false }))).toEqual([4, 5, 6]);
});

test("random play chooses evenly among the enabled transitions", () => {
  const game = new Game(
    modelOf(
      place("A", 1),
      transition("a", race(exponentialLaw(100)), "A -> A"),
      transition("b", every(50), "A -> A"),
    ),
    { timed: false },
  );
  game.advance({ event: 40_000 });
  // Four standard deviations of a fair count.
  expect(Math.abs(statisticsOf(game, 1).firings - 20_000)).toBeLessThan(400);
});

test("the scene shows the event list, the queues and the statistics so far", () => {
  const controller = new GameController(
    modelOf(
      place("In", 3),
      station("Desk", { discipline: "FCFS" }, deterministicLaw(2)),
      transition("enter", immediate, "In -> Desk"),
      transition("work", threePhase(deterministicLaw(5)), "Desk ->"),
    ),
    { timed: true },
  );
  const frame = controller.play(
    { kind: "advance", goal: { time: 3 }, milliseconds: Infinity },
    { node: 1, tint: "utilisation" },
  );
  expect(frame.eventList).toMatchObject([
    { node: 1, action: "is served", time: 4 },
    { node: 3, action: "ends", since: 2, time: 7 },
  ]);
  expect(frame.queues).toMatchObject([{ servedCount: 1, waitingCount: 1 }]);
  expect(frame.statistics).toMatchObject({ tokens: 2, meanTokens: 8 / 3, utilisation: 1 });
  expect(frame.tint[3]).toBeCloseTo(1 / 3);
  expect(marking(controller.game)).toEqual({ In: 0, Desk: 3 });
  expect(controller.traceCsv().slice(-2)).toEqual([
    "4,2,Desk,,is served,\r\n",
    "5,2,work,,starts,\r\n",
  ]);
});

test("a fault is named, and leaves the game at the event before", () => {
  const controller = new GameController(
    modelOf(
      place("A"),
      transition("add", every(1), "-> A"),
      transition("odd", race(exponentialLaw("0.001 - floor(#A / 3)")), "A -> A"),
    ),
    { timed: true },
  );
  const frame = controller.play({ kind: "advance", goal: {}, milliseconds: Infinity }, {});
  expect(frame.problems[0].message).toMatch(/^At time 3, transition odd has rate/);
  expect([frame.event, frame.clock]).toEqual([2, 2]);
});

test("a paused parallel run goes on in the game as it would have by itself", async () => {
  const model = mesh({ size: 4 });
  const control = new Control();
  let from;
  const watcher = {
    onFrame: () => control.pause(),
    onPaused(paused) {
      from = paused;
      control.stop();
    },
  };
  await simulate(model, threads, { until: 1e12, protocol: "window", workers: 2, control, watcher });
  const [takenUp, whole] = [new Game(model, { timed: true, from }), timed(model)];
  expect(takenUp.clock).toBeGreaterThan(0);
  for (const game of [takenUp, whole]) game.advance({ time: from.saved.time + 50 });
  expect({ ...stateOf(takenUp), event: 0 }).toEqual({ ...stateOf(whole), event: 0 });
});

test("the protocol view follows Nicol and Roy's example", () => {
  const stepper = new ProtocolStepper(producerConsumer());
  expect(stepper.frame().lps.map(({ bound }) => bound)).toEqual([1, 1, 1]);
  stepper.step();
  const { windows, lps } = stepper.frame();
  expect(windows).toMatchObject([
    {
      start: 0,
      edge: { time: 1 },
      messages: [
        { from: 0, to: 1, sent: 0, arrives: 1 },
        { from: 2, to: 1, sent: 0, arrives: 1 },
      ],
    },
  ]);
  expect(lps[1].events).toMatchObject([
    { action: "sends", time: 1 },
    { action: "sends", time: 1 },
  ]);
  stepper.step();
  expect(stepper.frame().windows[1]).toMatchObject({
    start: 1,
    edge: { time: 2 },
    messages: [{ from: 1, sent: 1, arrives: 2 }, { from: 1 }],
  });
});

test.each(["window", "null-message", "time-warp"])(
  "under %s the protocol view lists only messages between processors, and some are under way",
  (protocol) => {
    const stepper = new ProtocolStepper(mesh({ size: 8 }), protocol);
    let underWay = 0;
    for (let step = 0; step < 40; step++) {
      stepper.step();
      const { windows, processorOf, firing, ...frame } = stepper.frame();
      const { messages, messageCount } = windows.at(-1);
      expect(messages).toHaveLength(messageCount);
      for (const { from, to } of messages) expect(processorOf[from]).not.toBe(processorOf[to]);
      expect(firing.length).toBeGreaterThan(0);
      underWay += frame.underWay.length;
    }
    expect(underWay).toBeGreaterThan(0);
  },
);
