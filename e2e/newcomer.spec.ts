import { expect, test } from "@playwright/test";
import { exponentialLaw } from "../src/model/laws/index.ts";
import {
  colours,
  immediate,
  parameter,
  place,
  race,
  station,
  transition,
} from "../src/testing/net.ts";
import {
  button,
  choose,
  click,
  downloadOf,
  drag,
  expectNear,
  experiment,
  hover,
  onScreen,
  openModel,
  panel,
  pressKey,
  reading,
  results,
  runState,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { fileMenu, heading, inspector } from "./support/shell.ts";

const at = (x, y = 200) => ({ x, y });
const exp = (rate) => race(exponentialLaw(rate));
const queue = (rate = "load") => [
  parameter("load", 0.5),
  transition("arrive", exp(rate), "-> Desk", at(100)),
  station("Desk", { discipline: "FCFS" }, exponentialLaw(1), at(300)),
  transition("leave", immediate, "Desk ->", at(500)),
];
const QUICK = { type: "experiment", id: "x", name: "x", precision: 0.03 };
const editor = (page) => page.getByRole("form", { name: "Edit in place" });

async function doubleClick(page, point) {
  await click(page, point, { clickCount: 2 });
  await expect(editor(page)).toBeVisible();
}

test("what is added takes the keys for its name, Enter gives them back, and problems lead to their mending", async ({
  page,
}) => {
  await openModel(page, queue("mu"));
  const problems = await panel(page, "Problems");
  await problems.getByRole("button", { name: "Add parameter mu" }).click();
  await expect(inspector(page).getByLabel("Value of mu")).toBeFocused();
  await page.keyboard.type("0.5\n");

  const settings = await experiment(page);
  await unfold(settings, "Measures");
  await button(page, "Add measure").click();
  await page.keyboard.type("Loss\np");
  await expect(settings.getByLabel("Measure name")).toHaveValue("Loss");
  await expect(button(page, "Place")).toHaveAttribute("aria-pressed", "true");

  await settings.getByLabel("Value of Loss").fill("");
  await page.keyboard.type("E{#De");
  await expect(page.getByRole("option", { name: /Desk/ })).toHaveText([
    /depository/,
    /all\(Desk\)/,
    /queue\(Desk\)/,
  ]);
  await page.keyboard.type("\n}\n");
  await (await panel(page, "Problems")).getByRole("link", { name: /always empty/ }).click();
  await button(page, "Count all of Desk").click();
  await expect(settings.getByLabel("Value of Loss")).toHaveValue("E{#all(Desk)}");

  await fileMenu(page, "New");
  await expect(page.getByRole("radio", { name: "Edit" })).toBeChecked();
});

test("colours that an arc does not take are named, and the game says nothing over a firing and loses no key", async ({
  page,
}) => {
  const tokens = [{ colour: "red", initial: "3" }];
  await openModel(page, [
    colours("red"),
    place("In", 0, { ...at(100), tokens }),
    place("Out", 0, at(500)),
    transition("t", exp(1), "In -> Out", at(300)),
  ]);
  // The pointer is in place before the game's code comes.
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/lazy-/, (route) => held.then(() => route.continue()));
  await choose(page, "Play");
  await hover(page, [300, 200]);
  const before = await onScreen(page, [300, 200]);
  release();
  await expect(page.getByLabel("Clock")).toBeVisible();
  expect(await onScreen(page, [300, 200])).toEqual(before);
  await expect(page.getByRole("tooltip")).toContainText(
    "In has 0 plain tokens, and it needs 1 (it does hold 3 red tokens)",
  );
  await choose(page, "Edit");
  await (await panel(page, "Problems")).getByRole("button", { name: "Take red tokens" }).click();

  await choose(page, "Play");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByLabel("Clock")).toContainText("event 2");
  await click(page, [300, 200]);
  await expect(page.getByLabel("Clock")).toContainText("event 3");
  await expect(page.getByRole("tooltip")).toHaveCount(0);
});

test("names and values are edited on the canvas, from a double click, F2 and the context menu", async ({
  page,
}) => {
  await openModel(page, [
    place("A", 1, at(100)),
    place("B", 0, at(500)),
    transition("t", exp(1), "A -> B", at(300)),
  ]);
  await doubleClick(page, [100, 200]);
  await page.keyboard.type("Idle");
  await page.keyboard.press("Tab");
  await page.keyboard.type("4\n");
  await expect(editor(page)).toHaveCount(0);
  await expect(inspector(page).getByLabel("Name")).toHaveValue("Idle");
  await expect(inspector(page).getByLabel("Tokens", { exact: true })).toHaveValue("4");

  await doubleClick(page, [200, 200]);
  await page.keyboard.type("2\n");
  await expect(inspector(page).getByLabel("Multiplicity", { exact: true })).toHaveValue("2");

  await doubleClick(page, [300, 171]);
  await page.keyboard.type("2.5\n");
  await expect(inspector(page).getByLabel("Rate", { exact: true })).toHaveValue("2.5");
  await page.keyboard.press("F2");
  await page.keyboard.type("serve\n");
  await expect(inspector(page).getByLabel("Name")).toHaveValue("serve");

  await click(page, [500, 200], { button: "right" });
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await expect(editor(page).getByLabel("Name")).toBeFocused();
  await page.keyboard.type("Done\n");
  await expect(inspector(page).getByLabel("Name")).toHaveValue("Done");

  await heading(page).click();
  await page.keyboard.type("Counter\n");
  await expect(heading(page)).toHaveText("Counter");

  for (const [word, command] of [
    ["deadlock", /Explore/],
    ["rename", /Rename/],
    ["percentile", /Response time/],
  ]) {
    await pressKey(page, "ControlOrMeta+k");
    await page.keyboard.type(word);
    await expect(page.getByRole("option", { name: command })).toBeVisible();
    await page.keyboard.press("Escape");
  }
});

test("dragging a selected arc bends it, and not one that lies on it", async ({ page }) => {
  await openModel(page, [
    place("A", 1, at(100)),
    place("B", 0, at(200)),
    transition("t", exp(1), "A + B ->", at(500)),
  ]);
  await click(page, [150, 200]);
  await drag(page, [350, 200], [350, 300]);
  await expect(inspector(page).getByRole("heading")).toHaveText("A → t");
  await expect(button(page, "Remove bends")).toBeVisible();
});

test("two clicks give a response time, totals come first, a scrubbed parameter is followed, and results outlast a reload", async ({
  page,
}) => {
  await openModel(page, [queue().flat(), QUICK]);
  await click(page, [300, 200], { button: "right" });
  await page.getByRole("menuitem", { name: "Response time" }).click();
  await expect(page.getByText("Click the place where a job starts")).toBeVisible();
  await click(page, [300, 200]);
  await click(page, [300, 200]);
  await expect(runState(page)).toHaveText("Finished");
  await expect(results(page).getByRole("rowheader")).toHaveText([
    /^response1/,
    /^Desk total/,
    /^arrive/,
    /^leave/,
  ]);
  await results(page).getByRole("button", { name: "Desk total" }).click();
  await expect(results(page).getByRole("rowheader")).toHaveCount(6);
  expectNear(await reading(page, "response1", "95% within"), -2 * Math.log(0.05));
  expectNear(await reading(page, "Desk", "Utilisation"), 0.5);

  await pressKey(page, "Escape");
  const handle = await (await panel(page, "Inspector"))
    .getByRole("slider", { name: "Scrub load" })
    .boundingBox();
  await page.mouse.move(handle.x + 10, handle.y + 10);
  await page.mouse.down();
  await page.mouse.move(handle.x + 10 - 120, handle.y + 10, { steps: 4 });
  await page.mouse.up();
  await expect(inspector(page).getByLabel("Value of load")).toHaveValue("0.3");
  await expect
    .poll(async () => (await reading(page, "Desk", "Utilisation")).mean)
    .toBeCloseTo(0.3, 1);
  await expect(page.getByText("Stale")).toHaveCount(0);
  const before = await reading(page, "Desk", "Mean tokens");

  await page.reload();
  await expect(runState(page)).toHaveText("Finished");
  expect(await reading(page, "Desk", "Mean tokens")).toEqual(before);
});

test("a sweep has round values and one table, and its chart and report are fit to print", async ({
  page,
}) => {
  await openModel(page, [queue().flat(), QUICK], "<b>Desk</b>");
  await unfold(await experiment(page), "Sweep");
  await button(page, "Sweep a parameter").click();
  await runToEnd(page);
  await expect(results(page).getByRole("rowheader")).toHaveText([
    "0.3",
    "0.4",
    "0.5",
    "0.6",
    "0.7",
    "0.8",
  ]);
  await expect(results(page).getByRole("row").last().getByRole("cell").first()).toHaveText(
    /^0\.(79|80)/,
  );

  const chart = async (format) => {
    await button(page, "Save the chart as an image").click();
    return downloadOf(page, () => page.getByRole("menuitem", { name: format }).click());
  };
  expect((await chart("SVG")).match(/<circle/g)).toHaveLength(6);
  expect(Buffer.from(await chart("PNG"), "latin1").readUInt32BE(16)).toBe(2400);

  const report = await downloadOf(page, () => button(page, "Save a report").click());
  await page.setContent(Buffer.from(report, "latin1").toString());
  await expect(heading(page)).toHaveText("<b>Desk</b>");
  await expect(page.getByRole("heading", { level: 2 })).toHaveText([
    /Parameters/,
    "Results",
    /Method/,
    /repeat/,
  ]);
  await expect(page.getByRole("img", { name: "The net" })).toBeVisible();
  expect(report).not.toMatch(/(src|href)="http/);
});

test("Analyse answers unasked, a link keeps its game, recent models have pictures, and Back returns", async ({
  page,
}) => {
  await page.goto("/?example=philosophers");
  await choose(page, "Analyse");
  await expect(page.getByRole("list", { name: "Verdicts" })).toContainText("Can it deadlock? Yes");
  await choose(page, "Play");
  await choose(page, "Untimed");
  await fileMenu(page, "Share a link…");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.keyboard.press("Escape");

  await fileMenu(page, "New");
  await pressKey(page, "p");
  await click(page, [300, 200]);
  await fileMenu(page, "Recent models…");
  const isDrawn = (each) =>
    each.getContext("2d").getImageData(0, 0, each.width, each.height).data.some(Boolean);
  await expect.poll(() => page.getByRole("dialog").locator("canvas").evaluate(isDrawn)).toBe(true);
  await page.keyboard.press("Escape");
  await page.goBack();
  await expect(heading(page)).toHaveText("Dining philosophers");
  await page.goForward();
  await expect(heading(page)).toHaveText("Untitled");

  await page.goto(link);
  await expect(page.getByRole("radio", { name: "Untimed" })).toBeChecked();
});

test.describe("with fingers", () => {
  test.use({ hasTouch: true, isMobile: true });

  test("a phone is shown round the net that is open", async ({ page }) => {
    await page.setViewportSize({ width: 390, height: 780 });
    await page.goto("/?example=mm1");
    await button(page, "Tour").tap();
    await button(page, "Step forward").tap();
    await expect(
      page.getByRole("region", { name: "Tour" }).getByRole("img", { name: "done" }),
    ).toBeVisible();
    await button(page, "Run").tap();
    await expect(results(page)).toBeInViewport();
  });

  test("a tablet draws", async ({ page }) => {
    await page.setViewportSize({ width: 1024, height: 768 });
    await page.goto("/");
    await fileMenu(page, "New");
    await expect(page.getByText("tap to draw a place")).toBeVisible();
    const tap = async (point) => page.touchscreen.tap(...(await onScreen(page, point)));
    for (const [tool, ...points] of [
      ["Place", [200, 200]],
      ["Exponential transition", [400, 200]],
      ["Arc", [200, 200], [400, 200]],
    ]) {
      await button(page, tool).tap();
      for (const point of points) await tap(point);
    }
    await expect(inspector(page).getByRole("heading")).toHaveText("p1 → t1");
  });
});
