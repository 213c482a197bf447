import { expect, test } from "@playwright/test";
import {
  button,
  choose,
  click,
  drag,
  expectNear,
  hover,
  openCorpusFile,
  pressKey,
  reading,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { enter, fileMenu, find, heading, inspector, saved } from "./support/shell.ts";

const editor = (page) => page.getByRole("form", { name: "Edit in place" });
const bindings = (page) => page.getByRole("status", { name: "Bindings" });

test("two classes are drawn through a shared PS queue without an incidence grid", async ({
  page,
}) => {
  await page.goto("/");
  await fileMenu(page, "New");
  const [arrive, cpu, next, disk, leave] = [100, 240, 380, 520, 660].map((x) => [x, 200]);
  for (const [key, point] of [
    ["t", arrive],
    ["q", cpu],
    ["q", disk],
  ]) {
    await pressKey(page, key);
    await click(page, point);
  }
  const form = inspector(page);
  await find(page, "q1");
  await unfold(form, "Coloured tokens");
  await form.getByLabel("Colour set").selectOption("New colour set");
  await enter(form, "Colours of Class", "{web, batch}");
  await form.getByLabel("Discipline").selectOption("Processor sharing");
  await form.getByLabel("Sharing").selectOption("New shared queue");
  await enter(form, "Rate", "if(@ == web, 20, 5)");
  await expect(form.locator("[aria-invalid=true]")).toHaveCount(0);
  for (const [from, to] of [
    [arrive, cpu],
    [cpu, disk],
    [disk, leave],
  ]) {
    await pressKey(page, "a");
    await drag(page, from, to);
  }
  await find(page, "q2");
  await expect(form.getByLabel("Colour set")).toHaveValue(/e\d+/);
  await form.getByLabel("Sharing").selectOption("Shares queue1");
  await enter(form, "Rate", "8");
  await pressKey(page, "v");
  await click(page, next);
  await expect(bindings(page)).toHaveText("2 bindings of x. Each has the whole weight.");
  await runToEnd(page);
  // The load is 1/20 + 1/5 + 2/8, and each class at each place holds its own load over the idle half.
  expectNear(await reading(page, "q1 queue batch", "Mean tokens"), 0.4);
  expectNear(await reading(page, "q2 queue web", "Mean tokens"), 0.25);
});

test("inscriptions are typed on the canvas, bindings are played, and the net is unfolded", async ({
  page,
}) => {
  await page.goto("/?example=coloured-philosophers");
  await enter(inspector(page), "Value of n", "3");
  await click(page, [400, 75], { clickCount: 2 });
  const field = editor(page).getByLabel("Inscription");
  await field.fill("<z>");
  await expect(editor(page)).toContainText("There is no variable or colour z");
  await field.fill("");
  await field.pressSequentially("<");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveText([
    /^x/,
    /^All/,
    /^p1/,
    /^p2/,
    /^p3/,
  ]);
  await page.keyboard.press("Enter");
  await page.keyboard.type("++ >\n");
  expect((await saved(page)).a6.inscription).toBe("<x++ >");

  await choose(page, "Play");
  await choose(page, "Untimed");
  await hover(page, [480, 0]);
  await expect(page.getByRole("tooltip")).toContainText(
    "x=p1: Holds has 0 p1 tokens, and it needs 1",
  );
  await click(page, [160, 0]);
  await expect(page.getByRole("menuitem")).toHaveText(["x=p1", "x=p2", "x=p3"]);
  await page.getByRole("menuitem", { name: "x=p2" }).click();
  await expect(page.getByRole("region", { name: "Trace" })).toContainText("x=p2");

  await choose(page, "Analyse");
  await expect(page.getByRole("button", { name: /leaves Holds\[p1 \+ p2 \+ p3\]/ })).toBeVisible();
  await unfold(page, "Thinks + Holds + Eats = 1");
  await expect(button(page, "Thinks[p2] + Holds[p2] + Eats[p2] = 1")).toBeVisible();

  await fileMenu(page, "Unfolded net");
  await expect(page.getByRole("dialog")).toContainText("12 places and 9 transitions");
  await button(page, "Open as a model of its own").click();
  await expect(heading(page)).toHaveText("Philosophers in colour, unfolded");
});

test("a coloured page of GreatSPN opens with its bindings", async ({ page }) => {
  await openCorpusFile(page, "symmetric/SimpleCPN.PNPRO");
  await find(page, "joinLow");
  await expect(bindings(page)).toContainText("3 bindings of c and s");
});
