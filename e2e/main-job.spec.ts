import { expect, test } from "@playwright/test";
import { exponentialLaw } from "../src/model/laws/index.ts";
import { immediate, place, race, transition } from "../src/testing/net.ts";
import {
  button,
  click,
  drag,
  expectNear,
  lasso,
  openCorpusFile,
  openModel,
  pixels,
  pressKey,
  reading,
  results,
  runState,
  runToEnd,
} from "./support/board.ts";
import { enter, fileMenu, heading, inspector } from "./support/shell.ts";

const simulators = (page) => page.workers().filter((worker) => worker.url().includes("simulator"));

async function startLongRun(page) {
  await page.goto("/?example=mesh");
  await page.getByRole("radio", { name: "Run" }).click();
  await page.getByRole("tab", { name: "Experiment" }).click();
  await enter(page, "Until", "1e12");
  await button(page, "Run").click();
  await expect(results(page)).toBeVisible();
}

test("a net is drawn, lassoed onto two processors, and run on two workers", async ({ page }) => {
  await page.goto("/");
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await fileMenu(page, "New");
  await pressKey(page, "p");
  await click(page, [200, 200]);
  await click(page, [600, 400]);
  await pressKey(page, "f");
  await click(page, [600, 200]);
  await enter(inspector(page), "Delay", "3");
  await click(page, [200, 400]);
  await pressKey(page, "a");
  await drag(page, [200, 200], [200, 400]);
  await drag(page, [200, 400], [600, 400]);
  await drag(page, [600, 400], [600, 200]);
  await drag(page, [600, 200], [200, 200]);
  await pressKey(page, "k");
  await click(page, [200, 200]);

  await pressKey(page, "l");
  await lasso(page, [140, 140], [260, 460]);
  await lasso(page, [540, 340], [660, 460]);
  const prompt = page.getByRole("alert", { name: "The lasso cuts a region" });
  await expect(prompt).toContainText("t1 must stay with the nodes in it");
  await expect(prompt).toContainText("t1 takes tokens from p2");
  await button(page, "Grow to fit").click();

  await page.getByRole("radio", { name: "Run" }).click();
  await page.getByRole("tab", { name: "Experiment" }).click();
  await enter(page, "Until", "40000");
  await runToEnd(page);
  await expect(page.getByRole("table", { name: "Workers" }).getByRole("rowheader")).toHaveText([
    "Processor 1",
    "Processor 2",
  ]);
  await expect(page.getByText("2 workers, window")).toBeVisible();
  // One token goes round in 1 + 3.
  expect((await reading(page, "t1", "Throughput")).mean).toBeCloseTo(0.25, 3);
  expect((await reading(page, "t2", "Throughput")).mean).toBeCloseTo(0.25, 3);
});

test("the first page runs as it is, and its table and charts agree with Little's law", async ({
  page,
}) => {
  await page.goto("/");
  await expect(heading(page)).toHaveText("Web shop");
  await runToEnd(page);
  expectNear(await reading(page, "Customers queue browse", "Mean residence"), 3);
  await results(page)
    .getByRole("cell")
    .filter({ hasText: /^[23]\.\d+ ±/ })
    .last()
    .click();
  await expect(
    page.getByRole("figure", { name: "Mean residence of Customers (queue, browse)" }),
  ).toBeVisible();
});

test("a long run shows moving tokens, and pauses, resumes and stops", async ({ page }) => {
  await startLongRun(page);
  expect(simulators(page)).toHaveLength(2);
  const first = await pixels(page, 1);
  await expect.poll(() => pixels(page, 1)).not.toBe(first);
  await expect(page.getByRole("progressbar", { name: "Progress" })).toBeVisible();
  await expect(page.getByText("Events per second")).toBeVisible();

  await button(page, "Pause").click();
  await expect(runState(page)).toHaveText("Paused");
  const clock = () => page.getByText(/^Time [\d,.]+/).innerText();
  await expect(async () => {
    const before = await clock();
    await page.waitForTimeout(250);
    expect(await clock()).toBe(before);
  }).toPass();
  const paused = await clock();
  await button(page, "Resume").click();
  await expect.poll(clock).not.toBe(paused);
  await button(page, "Stop").click();
  await expect(runState(page)).toHaveText("Stopped");
  await expect.poll(() => simulators(page).length).toBe(0);
});

test("a worker that dies ends the run with an error", async ({ page }) => {
  await startLongRun(page);
  await simulators(page)[1]
    .evaluate(() => void setTimeout(close))
    .catch(() => {});
  await expect(page.getByRole("alert")).toContainText(/Worker \d died/);
});

test("a bad model is named before the run, and a deadlock after it", async ({ page }) => {
  const model = (rate) => [
    place("A", 2),
    place("B", 0, { x: 200 }),
    transition("move", race(exponentialLaw(rate)), "A -> B", { x: 100 }),
    transition("never", immediate, "3*B ->", { x: 300 }),
  ];
  await openModel(page, model(-2));
  await button(page, "Run").click();
  await expect(page.getByRole("alert")).toContainText("Transition move has rate -2.");
  await page.getByRole("alert").getByRole("link").click();
  await enter(inspector(page), "Rate", "2");
  await runToEnd(page, "Deadlock");
  await expect(
    page.getByText(/Deadlock at time [\d.]+: .* The marking is 2 in B\./).first(),
  ).toBeVisible();
});

test.describe("files of other tools", () => {
  for (const [file, row, column, exact] of [
    ["greatspn/FlexibleManufacturingSystem.PNPRO", "Pallets", "Mean tokens", 0.720702130104],
    ["qpme/ispass03.qpe", "WLS-CPU queue", "Mean residence", 3967.28591],
  ]) {
    test(`${file} gives its exact answer in the page`, async ({ page }) => {
      await openCorpusFile(page, file);
      await runToEnd(page);
      expectNear(await reading(page, row, column), exact);
    });
  }
});
