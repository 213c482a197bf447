import { expect, test } from "@playwright/test";
import { deterministicLaw } from "../src/model/laws/index.ts";
import { rated } from "../src/testing/exact.ts";
import { parameter, place, race, transition } from "../src/testing/net.ts";
import { button, choose, exportOf, openModel, results, unfold } from "./support/board.ts";
import { enter, saved } from "./support/shell.ts";

const pair = (mending) => [
  parameter("wear", 0.1),
  place("Up", 2, { x: 100, y: 200 }),
  place("Down", 0, { x: 400, y: 200 }),
  transition("fail", rated("wear", "inf"), "Up -> Down", { x: 250, y: 100 }),
  transition("mend", mending, "Down -> Up", { x: 250, y: 300 }),
];

async function open(page, elements, tab) {
  await openModel(page, elements);
  await choose(page, "Analyse");
  await page.getByRole("tab", { name: tab }).click();
}

test("the mean time to failure is solved, and the way there is plotted", async ({ page }) => {
  await open(page, pair(rated(2)), "Exact solution");
  await enter(page, "Time to", "#Up == 0");
  await button(page, "Solve").click();
  const chain = page.getByRole("status", { name: "The Markov chain" });
  await expect(chain).toContainText("probability 1. It takes a mean time of 115.");
  await enter(page, "At time", "10");
  await button(page, "Solve").click();
  await expect(chain).toContainText("by time 10 with probability 0.0");
  await expect(page.getByRole("figure", { name: "Mean tokens of Up" })).toBeVisible();
});

test("a net with a fixed delay is swept exactly, and exported", async ({ page }) => {
  await open(page, pair(race(deterministicLaw(1))), "Exact solution");
  await expect(page.getByRole("status", { name: "The Markov chain" })).toContainText("3 tangible");
  await unfold(page.getByRole("region", { name: "Drawer" }), "Sweep");
  await button(page, "Sweep a parameter").click();
  await expect(results(page).getByRole("rowheader")).toHaveText([
    "0.06",
    "0.08",
    "0.1",
    "0.12",
    "0.14",
    "0.16",
  ]);
  await expect(page.getByRole("figure", { name: /against wear$/ })).toBeVisible();
  await expect(button(page, "Export")).toBeEnabled();
  // A repair starts each cycle, after which both are up if the other has lasted.
  const [, rate] = /0\.1,mend,transition,,throughput,([\d.]+),0,/.exec(
    await exportOf(page, "Table as CSV"),
  );
  expect(Number(rate)).toBeCloseTo(1 / (1 + Math.exp(-0.1) / 0.2), 10);
});

test("questions are asked in words or as formulas, replayed, and saved", async ({ page }) => {
  await open(page, pair(rated(2)), "Properties");
  await button(page, "Add question").click();
  await page.keyboard.type("#Down == 2\n");
  const answer = page.getByRole("status", { name: "Answer" });
  await expect(answer).toHaveText("Holds: fire fail, fail.");
  await page.getByLabel("Question").selectOption("CTL formula");
  await enter(page, "Formula", "AG (enabled(mend) -> #Up > 0)");
  await expect(answer).toHaveText("Does not hold: fire fail, fail.");
  expect(Object.values(await saved(page))).toContainEqual(
    expect.objectContaining({ type: "property" }),
  );
  await button(page, "Replay in the token game").click();
  await expect(page.getByLabel("Clock")).toContainText("firing 2");
});
