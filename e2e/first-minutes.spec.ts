import { readdirSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { EXAMPLES } from "../src/examples/index.ts";
import { button, click, lasso, runToEnd } from "./support/board.ts";
import { heading } from "./support/shell.ts";

test("the gallery draws each example, says what to try, and opens it", async ({ page }) => {
  await page.goto("/");
  await button(page, "Examples").click();
  const cards = page.getByRole("dialog").locator(".choice");
  await expect(page.getByRole("dialog").getByRole("heading", { level: 3 })).toHaveText([
    "First steps",
    "Performance and reliability",
    "Parallel simulation",
    "The papers' figures",
  ]);
  await expect(cards).toHaveText(EXAMPLES.map(({ title, summary }) => title + summary));
  const pictures = await cards
    .locator("canvas")
    .evaluateAll((all) => all.map((each) => each.toDataURL()));
  expect(new Set(pictures).size).toBe(EXAMPLES.length);
  await cards.filter({ hasText: "Dining philosophers" }).click();
  await expect(heading(page)).toHaveText("Dining philosophers");
});

test("the tour has a track on modelling and one on parallel simulation, and is not offered again", async ({
  page,
}) => {
  await page.goto("/");
  await button(page, "Tour").click();
  await button(page, "Modelling").click();
  const tour = page.getByRole("region", { name: "Tour" });
  const step = async (title, action, onward = "Next") => {
    await expect(tour.getByRole("heading")).toContainText(title);
    await expect(tour.getByRole("img", { name: "done" })).toBeHidden();
    await action();
    await expect(tour.getByRole("img", { name: "done" })).toBeVisible();
    await button(page, onward).click();
  };
  await step("Draw", () => button(page, "Draw it for me").click());
  await step("Play", async () => {
    await expect(page.getByRole("toolbar", { name: "Token game" })).toBeVisible();
    await expect(page.getByRole("region", { name: "Drawer" })).toContainText("fill");
    await click(page, [440, 120]);
  });
  await step("Run", () => runToEnd(page), "Next: parallel simulation");
  await expect(heading(page)).toHaveText("City traffic");
  await step("Lasso", async () => {
    await lasso(page, [-3900, -2650], [0, 2650]);
    await lasso(page, [0, -2650], [3900, 2650]);
  });
  await step("Run", () => button(page, "Run").click());
  await step("Slow down", () => page.getByRole("slider", { name: "Pace" }).press("Home"), "Finish");
  await page.reload();
  await expect(heading(page)).toBeVisible();
  await expect(tour).toBeHidden();
  await button(page, "Help").click();
  await page.getByRole("menuitem", { name: "Take the tour" }).click();
  await button(page, "Skip the tour").click();
  await expect(tour).toBeHidden();
});

test("Help opens the manual, which has every page and no broken link", async ({
  page,
  request,
}) => {
  await page.goto("/");
  await button(page, "Help").click();
  const [manual] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("menuitem", { name: "Parallel runs" }).click(),
  ]);
  await expect(heading(manual)).toHaveText("Parallel runs");
  for (const name of readdirSync("docs").filter((each) => each.endsWith(".md"))) {
    const url = new URL(name.replace(".md", ".html"), manual.url());
    const response = await request.get(url.href);
    expect(response.ok(), name).toBe(true);
    for (const [, link] of (await response.text())
      .split("<main>")[1]
      .matchAll(/href="(?!https?:)([^"]+)"/g)) {
      const target = await request.get(new URL(link, url).href);
      expect(target.ok(), `${link} in ${name}`).toBe(true);
      if (link.includes("#")) expect(await target.text()).toContain(`id="${link.split("#")[1]}"`);
    }
  }
});
