import { expect, test } from "@playwright/test";
import { sharedPlace } from "../src/examples/kumar-harous.ts";
import {
  button,
  choose,
  experiment,
  exportedResults,
  lasso,
  openModel,
  panel,
  pixels,
  pressKey,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { enter, saved } from "./support/shell.ts";

test("the protocols and the recurrences are chosen in the page, and agree", async ({ page }) => {
  await page.goto("/?example=mesh");
  const settings = await experiment(page);
  await enter(settings, "Until", "100");
  await unfold(settings, "Advanced settings");
  const runs = [];
  for (const protocol of ["serial", "null-message", "time-warp", "adaptive"]) {
    await settings.getByLabel("Protocol").selectOption(protocol);
    await runToEnd(page);
    await expect(page.getByText(new RegExp(`workers?, ${protocol}`))).toBeVisible();
    runs.push(await exportedResults(page));
    expect(runs.at(-1).places).toEqual(runs[0].places);
  }
  await settings.getByLabel("Protocol").selectOption("time-step");
  await button(page, "Run").click();
  await expect(page.getByRole("alert")).toContainText("The time-step protocol cannot run");

  await settings.getByLabel("Protocol").selectOption("auto");
  await settings.getByLabel("Method").selectOption("recurrence");
  await runToEnd(page);
  const { run, transitions } = await exportedResults(page);
  expect(run).toMatchObject({ protocol: "max-plus", firings: runs[0].run.firings });
  expect(transitions[0].throughput.mean).toBeCloseTo(runs[0].transitions[0].throughput.mean, 1);
});

test("a net is clustered by one button around a pinned LP, and its speed-up is plotted", async ({
  page,
}) => {
  await page.goto("/?example=lanes");
  const list = await panel(page, "LPs");
  const pinned = await list.getByLabel("LP name").first().inputValue();
  await button(page, `Pin ${pinned}`).click();
  const before = (await saved(page))[pinned];
  await button(page, "Cluster").click();
  await panel(page, "Layers");
  await expect(page.getByText(/Made \d+ LPs?\./)).toBeVisible();
  await panel(page, "LPs");
  await expect(list.getByRole("status", { name: "Prediction" })).toContainText(
    /Predicted speed-up on \d+ cores: [\d.]+x/,
  );
  const after = await saved(page);
  expect(after[pinned].members).toEqual(before.members);
  expect(
    Object.values(after).some(
      ({ type, reason, processor }) => type === "lp" && reason && processor,
    ),
  ).toBe(true);

  const settings = await experiment(page);
  await enter(settings, "Workers", "2");
  await unfold(settings, "Speed");
  await button(page, "Speed-up").click();
  await expect(page.getByRole("table", { name: "Comparison" }).getByRole("rowheader")).toHaveText(
    ["1 worker", "2 workers"],
    { timeout: 40_000 },
  );
  await expect(page.getByRole("dialog").locator("canvas")).toBeVisible();
});

test("a lasso cuts a conflict once priorities are assigned, and null messages settle it", async ({
  page,
}) => {
  await openModel(
    page,
    sharedPlace().elements.flatMap(({ priority, ...each }) =>
      each.type === "lp" || each.type === "experiment" ? [] : each,
    ),
  );
  await pressKey(page, "l");
  await lasso(page, [-440, -60], [60, 210]);
  await button(page, "Assign priorities and cut").click();
  await lasso(page, [90, -60], [440, 210]);
  await expect(page.getByRole("status", { name: "Prediction" })).toContainText("Predicted");
  await expect(page.getByRole("alert", { name: "The lasso cuts a region" })).toBeHidden();
  await enter(await experiment(page), "Until", "500");
  await runToEnd(page);
  await expect(page.getByText(/[\d,]+ conflict messages/)).toBeVisible();
});

for (const [example, protocol, sign] of [
  ["nulls", "null-message", "null, no earlier than"],
  ["pn1-3", "time-warp", "rolls back"],
]) {
  test(`the protocol view shows what ${protocol} does`, async ({ page }) => {
    await page.goto(`/?example=${example}`);
    await choose(page, "Play");
    await choose(page, "Protocol");
    await page.getByLabel("Watch").selectOption(protocol);
    await expect(async () => {
      await pressKey(page, "ArrowRight");
      await expect(page.getByRole("table", { name: "Messages" })).toContainText(sign, {
        timeout: 200,
      });
    }).toPass({ intervals: [0], timeout: 20_000 });
  });
}

test("the protocol view draws the tokens in firings and messages, and the adaptive forecast", async ({
  page,
}) => {
  await page.goto("/?example=shared-place");
  await choose(page, "Play");
  await choose(page, "Protocol");
  await page.getByLabel("Watch").selectOption("null-message");
  const title = page.getByRole("status", { name: "Window" });
  await expect(title).toHaveText("Before the first turn");
  const before = await pixels(page, 2);
  await pressKey(page, "ArrowRight");
  await expect(title).toContainText("Turn 1");
  await expect.poll(() => pixels(page, 2)).not.toBe(before);

  await page.getByLabel("Watch").selectOption("adaptive");
  const timeline = page.getByRole("figure", { name: "Timeline of the processors" });
  await expect(timeline).toContainText("forecast, once it has messages enough");
  await page.getByRole("slider", { name: "Speed" }).press("End");
  await button(page, "Play the game").click();
  await expect(timeline.locator("g.forecast").first()).toBeAttached();
});
