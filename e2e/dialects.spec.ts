import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { fixtureText } from "../src/testing/fixtures.ts";
import { button, choose, panel, reading, runState, runToEnd } from "./support/board.ts";
import { chooseFile, heading, openWorkshop } from "./support/shell.ts";

async function open(page, name) {
  await page.goto("/");
  await expect(heading(page)).toHaveText("Web shop");
  await chooseFile(page, name, fixtureText(`dialects/${name}`));
}

test("a net without timing opens in the untimed game, is analysed, and gets timing in one step", async ({
  page,
}) => {
  await open(page, "untimed-cycle.xml");
  await expect(page.getByRole("radio", { name: "Untimed" })).toBeChecked();
  await choose(page, "Analyse");
  await expect(await panel(page, "Structure")).toContainText("Red + Green = 1");
  await page.locator(".top-bar .primary").click();
  await expect(page.getByText("This net has no timing")).toBeVisible();
  await button(page, "Add timing and run").click();
  await expect(runState(page)).toContainText("Finished");
  expect((await reading(page, "Red", "Mean tokens")).mean).toBeCloseTo(0.5, 1);
});

test("the guess of whose timing a file has can be overridden", async ({ page }) => {
  await open(page, "prom-0.1-race.pnml");
  await expect(page.getByText("is read as ProM means it")).toBeVisible();
  await button(page, "Read it as pm4py").click();
  await expect(page.getByText("is read as pm4py means it")).toBeVisible();
  await runToEnd(page);
  expect((await reading(page, "slow", "Throughput")).mean).toBeGreaterThan(0.1);
});

test("a file of another tool is refused by that tool's name", async ({ page }) => {
  await open(page, "other-tina.net");
  await expect(page.getByRole("alert")).toContainText("a file of TINA");
});

test("a run of millions of jobs is extended from a whole state", async ({ page }) => {
  test.setTimeout(600_000);
  // The smaller state is just too large for the text, and is stored in pieces.
  const jobs = process.env.PETRILOOM_FULL_SIZE ? 3_900_000 : 550_000;
  const queues = readFileSync("src/cli/fixtures/two-full-queues.petri.json", "utf8");
  await openWorkshop(page);
  await chooseFile(page, "queues.petri.json", queues.replaceAll("3900000", jobs));
  await expect(heading(page)).toHaveText(/queues/);
  await page.locator(".top-bar .primary").click();
  await button(page, "Extend to twice the length").click({ timeout: 240_000 });
  await expect(page.getByText("Ran until 20")).toBeVisible({ timeout: 240_000 });
  expect((await reading(page, "q1", "Mean tokens")).mean).toBe(jobs);
});
