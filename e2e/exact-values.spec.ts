import { expect, test } from "@playwright/test";
import { rated, ring } from "../src/testing/exact.ts";
import { law, place, race, transition } from "../src/testing/net.ts";
import { openModel, results, runToEnd } from "./support/board.ts";
import { enter } from "./support/shell.ts";

const experiment = (settings) => ({ type: "experiment", id: "e", name: "Experiment", ...settings });
const machine = (mend = rated(3)) => [
  [place("Up", 1), place("Down")],
  transition("fail", rated(1), "Up -> Down"),
  transition("mend", mend, "Down -> Up"),
];
const exactIn = (page, name) =>
  results(page)
    .getByRole("row", { name: new RegExp(`^${name} `) })
    .getByTitle(/^Exactly/);

test("a run of a solvable net shows its exact values, and each past run keeps its own", async ({
  page,
}) => {
  await openModel(page, [...machine(), experiment({ until: 2000 })]);
  await runToEnd(page);
  // Mean tokens, throughput and mean residence.
  await expect(exactIn(page, "Down")).toHaveText([/ 0\.250*$/, / 0\.750*$/, / 0\.333+$/]);
  await expect(results(page).getByRole("columnheader").first()).toContainText("exact");

  await page.getByLabel("Method").selectOption("transient");
  await enter(page, "Until", "0.25");
  await runToEnd(page);
  // (1 - exp(-1)) / 4. The run averages its rates over a step, so they have no exact value.
  await expect(exactIn(page, "Down")).toHaveAttribute("title", /^Exactly 0\.1580301/);
  await expect(exactIn(page, "mend")).toHaveCount(0);

  await page.getByLabel("Showing").selectOption("1");
  await expect(exactIn(page, "mend")).toHaveAttribute("title", /^Exactly 0\.75/);
});

test("an exact value outside its interval is marked", async ({ page }) => {
  await openModel(page, [...machine(), experiment({ until: 2000, confidence: 0.01 })]);
  await runToEnd(page);
  await expect(exactIn(page, "fail")).toContainText("outside the interval");
});

test("a run that never finds the regime that matters is called wrong", async ({ page }) => {
  await openModel(page, [
    place("Q", 0, { capacity: "90" }),
    transition("come", rated(1), "-> Q"),
    transition("serve", rated("if(#Q < 30, 2, 0.5)"), "Q ->"),
    experiment({ until: 20_000 }),
  ]);
  await runToEnd(page);
  await expect(results(page).getByRole("columnheader").first()).toContainText("the run is wrong");
});

for (const [what, elements, ending] of [
  ["a Weibull delay", machine(race(law("weibull", { scale: 1, shape: 2 }))), "Finished"],
  ["millions of markings", ring([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], 20).model.elements, "Finished"],
  ["a deadlock", [place("Up", 1), transition("fail", rated(1), "Up ->")], /deadlock/i],
]) {
  test(`a net with ${what} shows none, and no complaint`, async ({ page }) => {
    await openModel(page, [...elements, experiment({ until: 2000 })]);
    await runToEnd(page, ending);
    const solvers = () => page.workers().filter((worker) => worker.url().includes("exact."));
    await page.waitForTimeout(300);
    await expect.poll(() => solvers().length).toBe(0);
    await expect(results(page)).not.toContainText("exact");
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
}
