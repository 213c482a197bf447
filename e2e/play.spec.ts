import { expect, test } from "@playwright/test";
import { deterministicLaw } from "../src/model/laws/index.ts";
import {
  colours,
  immediate,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../src/testing/net.ts";
import {
  button,
  choose,
  click,
  downloadOf,
  experiment,
  hover,
  openModel,
  panel,
  pixels,
  pressKey,
  runState,
} from "./support/board.ts";
import { enter, inspector, saved } from "./support/shell.ts";

const every = (time) => race(deterministicLaw(time));
const clock = (page) => page.getByRole("status", { name: "Clock" });
const table = (page, name) => page.getByRole("table", { name, exact: true });
const trace = (page) => table(page, "Trace").getByRole("button");

/** A token goes round quickly, unless it leaves for good. */
const LOOP = [
  place("A", 1),
  place("B", 0, { x: 400 }),
  place("Gone", 0, { y: 200 }),
  transition("there", every(1), "A -> B", { x: 200, y: -60 }),
  transition("back", threePhase(deterministicLaw(2)), "B -> A", { x: 200, y: 60 }),
  transition("leave", every(100), "A -> Gone", { y: 100 }),
];

async function play(page, model, kind = "Timed") {
  await openModel(page, model);
  await choose(page, "Play");
  await choose(page, kind);
  await expect(button(page, "Step forward")).toBeEnabled();
}

async function press(page, key, times = 1) {
  for (let count = 0; count < times; count++) await page.keyboard.press(key);
}

test("in the untimed game a click fires, a mode is picked, and a disabled transition says why", async ({
  page,
}) => {
  const modes = ["red", "blue"].map((id) => ({ id, name: id }));
  await play(
    page,
    [
      colours("red", "blue"),
      place("Pool", 0, { tokens: modes.map(({ id }) => ({ colour: id, initial: "1" })) }),
      place("Taken", 0, { x: 300 }),
      transition("take", every(1), "Pool:red@red + Pool:blue@blue -> Taken", { x: 150, modes }),
      transition("pack", immediate, "2*Taken ->", { x: 450 }),
    ],
    "Untimed",
  );
  await hover(page, [450, 0]);
  await expect(page.getByRole("tooltip")).toHaveText(
    "pack cannot fireTaken has 0 tokens, and it needs 2.",
  );
  const lit = await pixels(page, 2);
  await click(page, [150, 0]);
  await page.getByRole("menuitem", { name: "blue" }).click();
  await expect(trace(page)).toHaveText(["take blue fires"]);
  await expect(
    page.getByRole("region", { name: "Enabled transitions" }).getByRole("button"),
  ).toHaveText(["take red"]);
  await button(page, "Play at random").click();
  await expect(trace(page)).toHaveText(["take blue fires", "take red fires", "pack fires"]);
  await expect(page.getByRole("status").filter({ hasText: "Deadlock" })).toBeVisible();
  await expect.poll(() => pixels(page, 2)).not.toBe(lit);
});

test("the timed game steps by event, count and time, and shows its lists and statistics", async ({
  page,
}) => {
  await play(page, [
    place("In", 3),
    station("Desk", { discipline: "FCFS" }, deterministicLaw(2), { x: 300 }),
    transition("enter", immediate, "In -> Desk", { x: 150 }),
    transition("work", threePhase(deterministicLaw(5)), "Desk ->", { x: 450 }),
  ]);
  await press(page, "ArrowRight");
  await expect(clock(page)).toHaveText("t = 0event 1");
  // A token is on its way, so no two frames are alike.
  const gliding = await pixels(page, 2);
  await expect.poll(() => pixels(page, 2), { intervals: [30] }).not.toBe(gliding);
  await enter(page, "Events", "2");
  await button(page, "Step so many events").click();
  await expect(table(page, "Queues").getByRole("img", { name: "2 waiting" })).toBeVisible();
  await expect(table(page, "Queues").getByRole("img", { name: "1 in service" })).toBeVisible();
  await enter(page, "To time", "3");
  await button(page, "Go to the time").click();
  await expect(clock(page)).toHaveText("t = 3event 5");
  await expect(table(page, "Event list").getByRole("row")).toHaveText([
    "4Desk is served",
    "7work ends",
  ]);

  await page.waitForTimeout(700);
  const plain = await pixels(page, 2);
  await page.getByLabel("Tint by").selectOption("utilisation");
  await expect.poll(() => pixels(page, 2)).not.toBe(plain);
  await click(page, [300, 0]);
  await expect(inspector(page).getByLabel("Statistics so far")).toContainText("Mean tokens2.667");
});

test("a forced firing marks the run, and the game rewinds, scrubs and exports its trace", async ({
  page,
}) => {
  await play(page, LOOP);
  await press(page, "ArrowRight", 6);
  await expect(clock(page)).toHaveText("t = 6event 6");
  await click(page, [0, 100]);
  await expect(page.getByText("Forced", { exact: true })).toBeVisible();
  await expect(trace(page).last()).toHaveText("leave firesforced");
  await press(page, "ArrowLeft", 2);
  await expect(clock(page)).toHaveText("t = 4event 5");
  await trace(page).nth(2).click();
  await expect(clock(page)).toHaveText("t = 3event 3");
  const timeline = page.getByRole("slider", { name: "Timeline" });
  await timeline.click({ position: { x: (await timeline.boundingBox()).width - 2, y: 8 } });
  await expect(clock(page)).toHaveText("t = 6event 7");
  await press(page, "ArrowUp", 4);
  await expect(page.getByRole("slider", { name: "Speed" })).toHaveAttribute(
    "aria-valuetext",
    "30/s",
  );
  await press(page, "Shift+Space");
  await expect(clock(page)).toHaveText("t = 0event 0");
  await press(page, "Space");
  await expect(clock(page)).toHaveText("t = 6event 7");
  const csv = await downloadOf(page, () => button(page, "Export the trace as CSV").click());
  expect(csv.trim().split("\r\n").slice(-2)).toEqual(["6,6,back,,ends,", "7,6,leave,,fires,yes"]);
});

test("breakpoints, typed or clicked, stop a game at full speed on their event", async ({
  page,
}) => {
  await play(page, [
    place("Heap"),
    transition("add", every(2), "-> Heap", { x: -150 }),
    transition("rare", every(1e6 + 1), "->", { x: 150 }),
  ]);
  const goesTo = async (breakpoint, position) => {
    await button(page, "Go to a breakpoint").click();
    await expect(page.getByRole("status").filter({ hasText: "Breakpoint" })).toHaveText(
      `Breakpoint: ${breakpoint}`,
    );
    await expect(clock(page)).toHaveText(position);
  };
  await button(page, "Pick on the net").click();
  for (const point of [
    [0, 0],
    [0, 0],
    [0, 0],
    [150, 0],
  ])
    await click(page, point);
  await button(page, "Pick on the net").click();
  await enter(page, "On condition", "#Nowhere > 1");
  await expect(page.getByLabel("On condition")).toHaveAttribute("aria-invalid", "true");
  await enter(page, "On condition", "#Heap == 200000");
  await enter(page, "At time", "77");
  await enter(page, "At event", "1000");
  await goesTo("#Heap >= 3", "t = 6event 3");
  await goesTo("time 77", "t = 77event 38");
  await goesTo("event 1,000", "t = 2000event 1,000");
  await goesTo("#Heap == 200000", "t = 400000event 200,000");
  await goesTo("rare fires", "t = 1000001event 500,001");
});

test("leaving restores the marking unless it is kept, an edit restarts, and undo leaves a game alone", async ({
  page,
}) => {
  await play(page, LOOP);
  await pressKey(page, "k");
  await click(page, [0, 200]);
  await pressKey(page, "v");
  await expect(button(page, "Step forward")).toBeEnabled();
  await press(page, "ArrowRight");
  await expect(clock(page)).toHaveText("t = 1event 1");
  await press(page, "ControlOrMeta+z");
  await expect(page.getByText("That would change the net under this game.")).toBeVisible();
  await expect(clock(page)).toHaveText("t = 1event 1");
  const initial = async () =>
    Object.values(await saved(page)).flatMap(({ name, tokens }) =>
      tokens?.[0] ? `${name} ${tokens[0].initial}` : [],
    );
  expect(await initial()).toEqual(["A 1", "Gone 1"]);

  await panel(page, "Game");
  await button(page, "Keep as initial marking").click();
  await expect(clock(page)).toHaveText("t = 0event 0");
  expect(await initial()).toEqual(["A 0", "B 1", "Gone 1"]);
});

test("the protocol is stepped window by window, also in the presentation view", async ({
  page,
}) => {
  await page.goto("/?example=producer-consumer");
  await choose(page, "Play");
  await choose(page, "Protocol");
  const window = page.getByRole("status", { name: "Window" });
  await expect(window).toHaveText("Before the first window");
  await press(page, "Shift+P");
  await expect(page.getByRole("banner")).toBeHidden();
  await press(page, "ArrowRight");
  await expect(window).toHaveText("Window 1: [0, 1)");
  await expect(table(page, "Logical processes").getByRole("row").nth(1)).toHaveText(
    "Producer Processor 1021: produce ends",
  );
  await expect(table(page, "Messages").getByRole("row").first()).toHaveText(
    "Producer → Processor producesent 0arrives 1",
  );
  await press(page, "ArrowRight", 2);
  await press(page, "ArrowLeft");
  await expect(window).toHaveText("Window 2: [1, 2)");
  await expect(
    page.getByRole("figure", { name: "Timeline of the processors" }).locator("g > line.tokens"),
  ).toHaveCount(4);
  await press(page, "Escape");
  await expect(page.getByRole("banner")).toBeVisible();
});

test("a parallel run is paused, inspected in the game, and resumed", async ({ page }) => {
  await page.goto("/?example=mesh");
  await enter(await experiment(page), "Until", "1e12");
  await button(page, "Run").click();
  await expect(page.getByText("2 workers, window")).toBeVisible();
  await button(page, "Pause").click();
  await button(page, "Inspect").click();
  await expect(table(page, "Event list").getByRole("row").first()).toContainText("ends");
  await expect(clock(page)).toHaveText(/^t = [1-9][\d.]+event 0$/);
  await press(page, "ArrowRight");
  await expect(trace(page)).toHaveCount(1);
  await choose(page, "Run");
  await button(page, "Resume").click();
  await expect(runState(page)).toHaveText("Simulating");
});

test("a deadlock that the analysis finds is replayed", async ({ page }) => {
  await openModel(page, LOOP);
  await press(page, "ControlOrMeta+k");
  await page.keyboard.type("Explore the reachable");
  await press(page, "Enter");
  await button(page, "Replay in the token game").click();
  await expect(page.getByRole("status").filter({ hasText: "Deadlock" })).toBeVisible();
  await expect(trace(page)).toHaveText(["leave fires"]);
});
