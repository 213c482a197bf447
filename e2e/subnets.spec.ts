import { expect, test } from "@playwright/test";
import { deterministicLaw } from "../src/model/laws/index.ts";
import { parameter, place, threePhase, transition } from "../src/testing/net.ts";
import {
  button,
  canvas,
  choose,
  experiment,
  onScreen,
  openCorpusFile,
  openModel,
  panel,
  pixels,
  reading,
  results,
  runToEnd,
} from "./support/board.ts";
import { drawCell, iconify } from "./support/cell.ts";
import { enter, find, inspector, saved } from "./support/shell.ts";

const breadcrumb = (page) => page.getByRole("navigation", { name: "Subnets entered" });

test("a cell is drawn, iconified, made a 4x4 torus and run on two workers, and all copies follow it", async ({
  page,
}) => {
  await drawCell(page);
  await iconify(page, "Cell");
  await expect(page.getByRole("tabpanel", { name: "Library" }).locator("canvas")).toBeVisible();
  await button(page, "Repeat as an array").click();
  await expect(page.getByRole("dialog").getByLabel("Neighbour")).toHaveCount(2);
  const dialog = page.getByRole("dialog");
  const preview = () =>
    dialog.getByRole("img", { name: "Preview of the wiring" }).evaluate((each) => each.toDataURL());
  const torus = await preview();
  await expect(dialog.getByRole("alert")).toHaveCount(0);
  await dialog.getByLabel("Shape").selectOption("grid");
  await expect(dialog.getByRole("alert")).toHaveText([
    /west edge nothing feeds p1/,
    /north edge nothing feeds p2/,
  ]);
  expect(await preview()).not.toBe(torus);
  await dialog.getByLabel("Shape").selectOption("torus");
  await button(page, "Make the array").click();

  const settings = await experiment(page);
  await enter(settings, "Until", "2000");
  await enter(settings, "Workers", "2");
  await settings.getByText("Advanced settings").click();
  await settings.getByLabel("Protocol").selectOption("window");
  await runToEnd(page);
  await expect(page.getByText("2 workers, window")).toBeVisible();
  await results(page)
    .getByRole("row", { name: /^Cell\[\*\].t1/ })
    .getByRole("button")
    .last()
    .click();
  await page
    .getByRole("figure", { name: "Throughput of Cell[*].t1" })
    .click({ position: { x: 5, y: 5 } });
  await page.getByRole("tab", { name: "Over time" }).click();
  await expect(page.getByRole("figure", { name: "Throughput of Cell[0,0].t1" })).toBeVisible();
  expect((await reading(page, "Cell[3,2].t1", "Throughput")).mean).toBeCloseTo(1, 2);

  await find(page, "t1");
  await expect(breadcrumb(page)).toContainText("Edits change every copy of Cell");
  await expect(breadcrumb(page)).toContainText("port");
  await enter(inspector(page), "Delay", "4");
  await runToEnd(page);
  for (const cell of ["0,0", "3,2"])
    expect((await reading(page, `Cell[${cell}].t1`, "Throughput")).mean).toBeCloseTo(0.25, 2);
});

test("an icon is dragged in, overrides a parameter, expands, is entered and detached, and never holds itself", async ({
  page,
}) => {
  await openModel(page, [
    parameter("delay", 2),
    place("p", 1),
    transition("t", threePhase(deterministicLaw("delay")), "p -> p", { x: 120 }),
  ]);
  await iconify(page, "Loop");
  const dragIn = async (point) => {
    const [[x, y], box] = [await onScreen(page, point), await canvas(page).boundingBox()];
    await (await panel(page, "Library"))
      .locator("[draggable=true]")
      .dragTo(canvas(page), { targetPosition: { x: x - box.x, y: y - box.y } });
  };
  await dragIn([60, 160]);
  await panel(page, "Inspector");
  await enter(inspector(page), "Name", "Slow");
  await enter(inspector(page), "delay", "5");
  const collapsed = await pixels(page, 0);
  await inspector(page).getByLabel("Show expanded").check();
  await expect.poll(() => pixels(page, 0)).not.toBe(collapsed);
  await button(page, "Enter").click();
  await expect(breadcrumb(page)).toContainText("Slow");
  await dragIn([60, 120]);
  await expect(
    page.getByText("Subnet Loop cannot be placed here: it would hold itself."),
  ).toBeVisible();
  await breadcrumb(page).getByRole("button", { name: "Sketch" }).click();

  await enter(await experiment(page), "Until", "10000");
  await runToEnd(page);
  expect((await reading(page, "Slow.t", "Throughput")).mean).toBeCloseTo(0.2, 3);
  expect((await reading(page, "Loop", "Throughput")).mean).toBeCloseTo(0.5, 3);
  await choose(page, "Edit");
  await find(page, "Slow");
  await button(page, "Detach").click();
  const elements = Object.values(await saved(page));
  expect(elements.filter(({ type }) => type === "instance")).toHaveLength(1);
  await runToEnd(page);
  expect((await reading(page, "t", "Throughput")).mean).toBeGreaterThan(0.19);
});

test("QPME's subnet places open as subnets", async ({ page }) => {
  await openCorpusFile(page, "qpme/ispass03_hierarchical.qpe");
  await expect((await panel(page, "Library")).locator("[draggable=true]").first()).toBeVisible();
});
