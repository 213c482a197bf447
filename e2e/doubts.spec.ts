import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { rated } from "../src/testing/exact.ts";
import { mm1, place, transition } from "../src/testing/net.ts";
import {
  button,
  expectNear,
  experiment,
  exportedResults,
  openModel,
  panel,
  reading,
  results,
  runState,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { enter, find } from "./support/shell.ts";

const summary = (page) => page.getByRole("region", { name: "Summary" });
const queue = (load) =>
  mm1(load, { x: 150 }).elements.map((each) => (each.id === "leave" ? { ...each, x: 300 } : each));

test("with no settings Run pools runs on every worker, and a pause shows one of them", async ({
  page,
}) => {
  await openModel(page, queue(0.9));
  const settings = await experiment(page);
  await expect(settings.getByLabel("Method", { exact: true }).locator("option:checked")).toHaveText(
    "Automatic: pooled runs",
  );
  await enter(settings, "Workers", "2");
  await runToEnd(page);
  await expect(summary(page)).toContainText(
    /Pooled 8 independent runs until [\d,]+ each, when the results were precise/,
  );
  expectNear(await reading(page, "Desk queue", "Mean tokens"), 9);
  const { run, span } = await exportedResults(page);
  expect(run.workers).toBe(2);
  await button(page, "Extend to twice the length").click();
  await expect(summary(page)).toContainText(`until ${(2 * span.until).toLocaleString("en")} each`);

  await enter(settings, "Precision, %", "0.01");
  await button(page, "Run").click();
  await expect(results(page)).toContainText(/± 0/);
  await button(page, "Pause").click();
  await button(page, "Inspect").click();
  await expect(page.getByRole("radio", { name: "Play", exact: true })).toBeChecked();
});

test("a run names the rare failure that it waits for, and one click ends the wait", async ({
  page,
}) => {
  await openModel(page, [
    queue(0.5),
    place("Up", 1, { y: 120 }),
    transition("fail", rated(1e-15), "Up ->", { x: 150, y: 120 }),
  ]);
  await enter(await experiment(page), "Precision, %", "5");
  await button(page, "Run").click();
  await expect(page.getByText("fail has not happened often enough")).toBeVisible();
  await button(page, "Stop waiting for fail").click();
  await expect(runState(page)).toHaveText("Finished");
  await expect(results(page).getByRole("row", { name: /^fail/ })).toContainText(
    /0 \(< [\d.]+e-\d+\)/,
  );
  await expect(results(page).getByRole("row", { name: /^Up/ })).toContainText("1 ± ?");
  await panel(page, "Inspector");
  await button(page, "2 notes").click();
  await expect(summary(page)).toContainText("fail never fired");
  await expect(summary(page)).toContainText("did not wait for fail");
});

test("runs that disagree are reported", async ({ page }) => {
  const file = "src/experiment/diagnostics/fixtures/two-classes.petri.json";
  await openModel(page, JSON.parse(readFileSync(file, "utf8")).elements);
  await experiment(page);
  await runToEnd(page);
  await expect(summary(page)).toContainText("The runs disagree on the tokens in A and B");
  await expect(summary(page)).not.toContainText("precise");
});

test("a probe's percentile has a column with an interval, and its histogram grows while it runs", async ({
  page,
}) => {
  await openModel(page, queue(0.5));
  await find(page, "Desk");
  const settings = await experiment(page);
  await unfold(settings, "Probes");
  await button(page, "Add probe").click();
  await enter(settings, "Percentiles", "97.5");
  await enter(settings, "Until", "1e12");
  await button(page, "Run").click();
  await results(page)
    .getByRole("row", { name: /^probe1/ })
    .getByRole("button", { name: /^7\.\d+ ± 0\.0/ })
    .click();
  await page.getByRole("tab", { name: "Spread" }).click();
  const chart = page.getByRole("figure", { name: "Residence times of probe1" }).locator("canvas");
  const picture = () => chart.evaluate((canvas) => canvas.toDataURL());
  await expect.poll(picture).not.toBe(await picture());
  await button(page, "Stop").click();
  await expect(runState(page)).toHaveText("Stopped");
  expectNear(await reading(page, "probe1", "97.5% within"), -2 * Math.log(0.025));
});

test("the time to a condition needs no horizon, and is made precise", async ({ page }) => {
  await openModel(page, queue(0.5));
  const settings = await experiment(page);
  await settings.getByLabel("Method", { exact: true }).selectOption("transient");
  await enter(settings, "Time to reach", "#queue(Desk) >= 7");
  await enter(settings, "Precision, %", "10");
  await settings.getByLabel("Make precise").selectOption("The mean time");
  await runToEnd(page);
  await expect(summary(page)).toContainText(
    "and on to the condition, when the results were precise",
  );
  const { mean, halfWidth } = (await exportedResults(page)).toCondition.meanTime;
  expect(halfWidth).toBeLessThanOrEqual(0.1 * mean);
  expect(Math.abs(mean - 2 * (2 ** 8 - 2 - 7))).toBeLessThan(2 * halfWidth);
});
