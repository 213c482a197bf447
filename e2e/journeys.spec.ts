import { expect, test } from "@playwright/test";
import {
  button,
  cameraOf,
  canvas,
  choose,
  click,
  downloadOf,
  drag,
  expectNear,
  experiment,
  lasso,
  openCorpusFile,
  panel,
  pressKey,
  reading,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { drawCell, iconify } from "./support/cell.ts";
import { enter, fileMenu, find, heading, inspector, saved } from "./support/shell.ts";

const clock = (page) => page.getByRole("status", { name: "Clock" });

test("a student draws M/M/1, plays it, runs it, and compares a bounded version with its exact answer", async ({
  page,
}) => {
  await page.goto("/");
  await fileMenu(page, "New");
  await pressKey(page, "t");
  await click(page, [200, 300]);
  await enter(inspector(page), "Rate", "0.8");
  await pressKey(page, "a");
  await drag(page, [200, 300], [400, 300]);
  await drag(page, [400, 300], [600, 300]);

  await choose(page, "Play");
  await choose(page, "Untimed");
  const enabled = page.getByRole("region", { name: "Enabled transitions" }).getByRole("button");
  await expect(enabled).toHaveText(["t1"]);
  await click(page, [200, 300]);
  await expect(enabled).toHaveText(["t1", "t2"]);

  await runToEnd(page);
  expectNear(await reading(page, "p1", "Mean tokens"), 4);

  await choose(page, "Edit");
  await find(page, "p1");
  await unfold(inspector(page), "Capacity and order");
  await enter(inspector(page), "Capacity", "10");
  await choose(page, "Analyse");
  await page.getByRole("tab", { name: "Exact solution" }).click();
  await button(page, "Simulate to compare").click();
  // 0.8 / 0.2 - 11 * 0.8^11 / (1 - 0.8^11)
  await expect(
    page.getByRole("table", { name: "Exact values" }).getByRole("row", { name: "p1 Mean tokens" }),
  ).toContainText(/2\.966314\s*(2\.9|3\.0)\d* ± 0\.0/, { timeout: 30_000 });
});

test("an engineer opens a QPME model, finds the bottleneck, sweeps a population and exports a chart", async ({
  page,
}) => {
  await openCorpusFile(page, "qpme/pepsy-bcmp2.qpe");
  const settings = await experiment(page);
  await enter(settings, "Until", "1e8");
  await runToEnd(page);
  await button(page, "Show the bottleneck").click();
  await expect(page.getByText(/Bottleneck: .*, \d+% busy/)).toBeAttached();

  await panel(page, "Inspector");
  await button(page, "Add parameter").click();
  await enter(inspector(page), "Parameter name", "users");
  await enter(inspector(page), "Value of users", "12");
  await find(page, "Terminals");
  await enter(inspector(page), "Tokens of class 1", "users");
  await panel(page, "Experiment");
  await unfold(settings, "Sweep");
  await button(page, "Sweep a parameter").click();
  await runToEnd(page);
  const throughputs = [];
  for (const users of [6, 18]) {
    await page.getByLabel("Point of the sweep").selectOption(`users = ${users}`);
    throughputs.push((await reading(page, "Terminals queue class 1", "Throughput")).mean);
  }
  expect(throughputs[1]).toBeGreaterThan(1.5 * throughputs[0]);
  await expect(page.getByRole("figure", { name: /against users$/ })).toBeVisible();
  await button(page, "Save the chart as an image").click();
  expect(await downloadOf(page, () => page.getByRole("menuitem", { name: "PNG" }).click())).toMatch(
    /^.PNG/,
  );
});

test("a researcher makes a mesh of 128 LPs from a cell, lassos it onto two processors and compares protocols", async ({
  page,
}) => {
  await drawCell(page);
  await iconify(page, "Cell");
  const dialog = page.getByRole("dialog");
  await pressKey(page, "ControlOrMeta+Shift+g");
  await dialog.getByLabel("Columns").fill("16");
  await dialog.getByLabel("Rows").fill("8");
  await dialog.getByLabel("One LP per cell").check();
  await button(page, "Make the array").click();

  const { x } = Object.values(await saved(page)).find(({ array }) => array);
  await pressKey(page, "1");
  await page.keyboard.press("-");
  await page.keyboard.press("l");
  const [box, camera] = [await canvas(page).boundingBox(), await cameraOf(page)];
  const [left, right] = [90, box.width - 20].map((at) => (at - camera.x) / camera.zoom);
  const [top, bottom] = [30, box.height - 80].map((at) => (at - camera.y) / camera.zoom);
  const names = (await panel(page, "LPs")).getByLabel("LP name");
  await lasso(page, [left, top], [x, bottom]);
  await expect(names).toHaveCount(1);
  await lasso(page, [x, top], [right, bottom]);
  await expect(names).toHaveCount(2);

  const settings = await experiment(page);
  await unfold(settings, "Speed");
  await button(page, "Compare protocols").click();
  const rows = page.getByRole("table", { name: "Comparison" }).locator("tbody tr");
  await expect(rows).toHaveText(
    [
      /^Serial1\.00x/,
      /^Windows.*windows/,
      /^Null messages.*nulls/,
      /^Time Warp[\d.]+x/,
      /^Adaptive Time Warp[\d.]+x/,
      /^Time steps.*windows/,
    ],
    { timeout: 50_000 },
  );
  await expect(page.getByRole("dialog")).not.toContainText("OTHER BITS");
});

test("a teacher opens a GreatSPN model, finds its deadlock, replays it and shares a link", async ({
  page,
  browser,
}) => {
  await openCorpusFile(page, "greatspn/Philosophers4.PNPRO");
  const name = await heading(page).innerText();
  await choose(page, "Analyse");
  await page.getByRole("tab", { name: "Reachability" }).click();
  await button(page, "Explore").click();
  await expect(page.getByRole("list", { name: "Verdicts" })).toContainText(/\d deadlock/);
  await button(page, "Replay in the token game").first().click();
  await expect(page.getByRole("toolbar", { name: "Token game" })).toContainText("Deadlock");
  await expect(clock(page)).toContainText(/firing [48]$/);

  await fileMenu(page, "Share a link");
  await expect(page.getByLabel("Link", { exact: true })).toHaveValue(/#/);
  const pupil = await browser.newPage();
  await pupil.goto(await page.getByLabel("Link", { exact: true }).inputValue());
  await expect(heading(pupil)).toHaveText(name);
  await pupil.close();
});
