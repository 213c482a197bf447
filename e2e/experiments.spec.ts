import { expect, test } from "@playwright/test";
import { exponentialLaw } from "../src/model/laws/index.ts";
import { mm1, place, race, transition } from "../src/testing/net.ts";
import {
  button,
  choose,
  downloadOf,
  expectNear,
  experiment,
  exportedResults,
  exportOf,
  openModel,
  panel,
  reading,
  results,
  runState,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { enter, find, inspector } from "./support/shell.ts";

const summary = (page) => page.getByRole("region", { name: "Summary" });
const pick = (within, label, option) =>
  within.getByLabel(label, { exact: true }).selectOption(option);

async function queue(page, load = 0.5) {
  await openModel(
    page,
    mm1(load, { x: 150 }).elements.map((each) =>
      each.id === "leave" ? { ...each, x: 300 } : each,
    ),
  );
  return experiment(page);
}

test("with no settings Run stops when it is precise, and each method agrees", async ({ page }) => {
  const settings = await queue(page);
  for (const [method, sentence] of [
    ["batch-means", /precise to ±5% of each mean\. The warm-up is .*, found by MSER-5/],
    ["replications", /Made \d+ replications/],
    ["regenerative", /The regeneration marking is/],
  ]) {
    await pick(settings, "Method", method);
    await runToEnd(page);
    await expect(summary(page)).toContainText(sentence);
    expectNear(await reading(page, "Desk queue", "Mean tokens"), 1);
  }
});

test("an overloaded queue is called that", async ({ page }) => {
  await queue(page, 1.2);
  await runToEnd(page, "No steady state");
  await expect(results(page).getByRole("cell", { name: "growing" })).toHaveCount(2);
});

test("a transient study draws its band and times a condition, and Welch's cut sets the warm-up", async ({
  page,
}) => {
  await openModel(page, [
    place("Alive", 5),
    transition("die", race(exponentialLaw(1), "inf"), "Alive ->", { x: 150 }),
  ]);
  const settings = await experiment(page);
  await unfold(settings, "Advanced settings");
  await enter(settings, "Welch's plot up to", "4");
  await button(page, "Choose the warm-up by eye").click();
  const cut = page.getByRole("slider", { name: "End of the warm-up" });
  await cut.hover({ position: { x: 4, y: 20 } });
  await page.mouse.down();
  await cut.hover();
  await page.mouse.up();
  await expect(settings.getByLabel("Warm-up", { exact: true })).toHaveValue(/^(2|1\.9|2\.0)/);

  await pick(settings, "Method", "transient");
  await enter(settings, "Until", "30");
  await enter(settings, "Time to reach", "#Alive <= 4");
  await runToEnd(page);
  await expect(summary(page)).toContainText(/The mean time to #Alive <= 4 is 0\.(1[7-9]|2[0-3])/);
  await expect(summary(page)).toContainText(/The mean time to a deadlock is 2\.[1-5]/);
  await expect(page.getByRole("figure", { name: "Mean tokens of Alive" })).toBeVisible();
});

test("levels, a probe and a measure are collected, charted and exported", async ({ page }) => {
  await queue(page);
  await find(page, "Desk");
  const settings = await panel(page, "Experiment");
  await unfold(settings, "Probes");
  await button(page, "Add probe").click();
  await unfold(settings, "Measures");
  await button(page, "Add measure").click();
  await enter(settings, "Value of m1", "P{#queue(Desk) > 1}");
  await enter(settings, "Measure name", "=1+1");
  await enter(settings, "Until", "100000");
  await unfold(settings, "Advanced settings");
  await pick(settings, "Statistics", "5");
  await runToEnd(page);
  expectNear(await reading(page, "=1+1", "Value"), 0.25);
  expectNear(await reading(page, "probe1", "Mean residence"), 2);
  await results(page).getByRole("cell").filter({ hasText: "±" }).first().click();
  await page.getByRole("tab", { name: "Spread" }).click();
  await expect(page.getByText(/50%: 1\.[34]\d* · 90%: 4\.[5-7]/)).toBeVisible();
  await button(page, "Save the chart as an image").click();
  expect(await downloadOf(page, () => page.getByRole("menuitem", { name: "PNG" }).click())).toMatch(
    /^.PNG/,
  );

  expect(await exportOf(page, "Table as CSV")).toContain("\r\n'=1+1,measure");
  expect((await exportedResults(page)).experiment).toMatchObject({
    seed: 1,
    until: 100000,
    stats: 5,
  });
  expect((await exportOf(page, "Observations as CSV")).split("\n").length).toBeGreaterThan(140_000);
});

test("a sweep is plotted, and the bottleneck is shown", async ({ page }) => {
  const settings = await queue(page, 0.4);
  await unfold(settings, "Sweep");
  await button(page, "Sweep a parameter").click();
  await enter(settings, "Until", "200000");
  await runToEnd(page);
  await expect(page.getByRole("figure", { name: /against load$/ })).toBeVisible();
  await pick(page, "Point of the sweep", "load = 0.5");
  expectNear(await reading(page, "Desk queue", "Mean tokens"), 1);
  await button(page, "Show the bottleneck").click();
  await expect(page.getByText(/Bottleneck: Desk, (49|50|51)% busy/)).toBeAttached();
});

test("runs are extended, marked stale and compared", async ({ page }) => {
  await enter(await queue(page), "Until", "50000");
  await runToEnd(page);
  await button(page, "Extend to twice the length").click();
  await expect(summary(page)).toContainText("Ran until 100,000");
  await find(page, "Desk");
  await enter(inspector(page), "Rate", "2");
  await expect(page.getByText("Stale: the net has changed")).toBeVisible();
  await runToEnd(page);
  await pick(summary(page), "Compare with", "No. 2: batch-means (stale)");
  await expect(
    results(page)
      .getByRole("row", { name: /^Desk total/ })
      .getByRole("cell")
      .first(),
  ).toHaveText(/^0\.3\d+ ± [\d.]+(1\.0|0\.9)\d* ±/);
});

test("a run goes on after a reload", async ({ page }) => {
  const settings = await queue(page);
  await enter(settings, "Until", "1e9");
  await button(page, "Run").click();
  await expect(page.getByText(/about \d+ (s|min) left/)).toBeVisible();
  const time = async () =>
    Number((await page.getByText(/^Time [\d,]+/).innerText()).replace(/, about.*|\D/g, ""));
  await expect.poll(time, { timeout: 30_000 }).toBeGreaterThan(2e7);
  await page.reload();
  await expect(
    page.getByText(/^A run of this net can go on from time [\d,]+ \(\d+%\)/),
  ).toBeVisible();
  await button(page, "Continue").click();
  await button(page, "Stop").waitFor();
  expect(await time()).toBeGreaterThan(2e6);
  await button(page, "Stop").click();
  await expect(runState(page)).toHaveText("Stopped");
  const { run } = await exportedResults(page);
  expect(run.resumedEvents).toBeGreaterThan(0);
  await expect(page.locator(".figures dd[title]")).toHaveAttribute(
    "title",
    String(Math.round((run.firings + run.completions - run.resumedEvents) / run.seconds)),
  );
  // The chart begins with the first estimate of the run before.
  const from = Number(await page.locator(".plot").getAttribute("data-from"));
  expect(from * ((run.firings + run.completions) / (await time()))).toBeLessThan(
    run.resumedEvents / 2,
  );
  await expect(
    page.getByRole("button", { name: /^Continue from time [\d,]+ \(\d+%\)/ }),
  ).toBeVisible();
});

test("a table of 20,000 rows sorts, filters and leads to the canvas", async ({ page }) => {
  const inner = [
    place("p", 1),
    transition("t", race(exponentialLaw("1 + index / 200")), "p -> p", { x: 80 }),
  ].flat();
  await openModel(page, [
    { type: "subnet", id: "cell", name: "Cell", ports: [] },
    inner.map((each) => ({ ...each, subnet: "cell" })),
    {
      type: "instance",
      id: "row",
      name: "row",
      definition: "cell",
      x: 0,
      y: 0,
      array: { shape: "line", columns: "10000", links: [] },
    },
    { type: "experiment", id: "e", name: "Experiment", until: 1, warmup: 0 },
  ]);
  await choose(page, "Run");
  await runToEnd(page);
  await expect(results(page).getByRole("rowheader")).toHaveText([
    "row[*].p place, 10,000 cells",
    "row[*].t transition, 10,000 cells",
  ]);
  for (const name of [/\.t /, /\.p /])
    await results(page).getByRole("button", { name, expanded: false }).click();
  await expect(results(page)).toHaveAttribute("aria-rowcount", "20003");
  await results(page).getByRole("button", { name: "Throughput" }).click();
  await expect(results(page).getByRole("rowheader").nth(1)).toHaveText(/row\[[6-9]\d{3}\]/);
  await page.getByRole("searchbox").fill("row[3141].t");
  await results(page).getByRole("rowheader").getByRole("button").click();
  await panel(page, "Inspector");
  await expect(inspector(page).getByLabel("Name", { exact: true })).toHaveValue("t");
});
