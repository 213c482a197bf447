import { expect, test } from "vitest";
import { polling } from "../examples/coloured.ts";
import { factoryLine } from "../examples/textbook.ts";
import { webShop } from "../examples/web-shop.ts";
import { rated } from "../testing/exact.ts";
import { modelOf, place, transition } from "../testing/net.ts";
import { captureMarking } from "./capture-marking.ts";
import { GameController } from "./controller.ts";
import { modeStatusesOf, readyTransitions } from "./enabling.ts";

const odd = modelOf(
  place("A", 1),
  place("B"),
  transition('=go, "now"', rated(1), "A -> B"),
  transition("back\nhome", rated(1), "B -> A"),
);

/** Some events by chance, a forced one a little later, and some more. */
function played(model, timed) {
  const controller = new GameController(model, { timed });
  const { game } = controller;
  game.advance({ event: 40 });
  while (
    timed &&
    (game.nextTime === game.clock || readyTransitions(game).length === 0) &&
    game.event < 60
  )
    game.advance({ event: game.event + 1 });
  if (timed) game.advance({ time: (game.clock + game.nextTime) / 2 });
  if (readyTransitions(game).length > 0)
    game.force(
      modeStatusesOf(game, readyTransitions(game)[0]).find(
        ({ obstacles }) => obstacles.length === 0,
      ).mode,
    );
  game.advance({ event: 90 });
  return controller;
}

test.each([true, false])("an exported trace plays again, timed: %s", (timed) => {
  for (const model of [factoryLine(), webShop(), polling(), odd]) {
    const first = played(model, timed);
    const second = new GameController(model, { timed, priorities: false });
    const frame = second.play({ kind: "trace", text: first.traceCsv().join("") }, {});
    expect(frame).toMatchObject({ problems: [], event: 0, furthestEvent: 90 });
    second.game.seek(90);
    expect([captureMarking(second.game), timed && second.game.clock]).toEqual([
      captureMarking(first.game),
      timed && first.game.clock,
    ]);
  }
});

test.each([
  [(text) => text.replace("event,", "x,"), {}, /This is no trace/],
  [(text) => text.replace("\r\n2,", "\r\n2"), {}, /Line 3 of the trace is no event/],
  [(text) => text, { seed: 2 }, /Line \d+ of the trace cannot be played.*another net or seed/],
])("a trace that does not fit names its line", (change, rules, message) => {
  const text = change(played(polling(), true).traceCsv().join(""));
  const { problems } = new GameController(polling(), { timed: true, ...rules }).play(
    { kind: "trace", text },
    {},
  );
  expect(problems[0].message).toMatch(message);
});

test("a marking is carried over an edit, but for the counts that the edit has set", () => {
  const marking = [
    { place: "A", count: 0, initial: 1 },
    { place: "B", count: 1, initial: 0 },
    { place: "Gone", count: 4, initial: 0 },
  ];
  const model = modelOf(
    place("A", 5),
    place("B"),
    place("New", 2),
    transition("t", rated(1), "A -> B"),
  );
  const controller = new GameController(model, { timed: false, marking });
  const { game } = controller;
  expect(captureMarking(game).tokens.map(({ count }) => count)).toEqual([5, 1, 2]);
  game.advance({ event: 2 });
  const text = controller.traceCsv().join("");
  const again = new GameController(model, { timed: false, marking: text });
  expect(again.play({ kind: "trace", text }, {})).toMatchObject({ problems: [], furthestEvent: 2 });
  expect(captureMarking(again.game).tokens.map(({ count }) => count)).toEqual([5, 1, 2]);
});
