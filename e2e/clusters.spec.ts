import { expect, test } from "@playwright/test";
import { deterministicLaw } from "../src/model/laws/index.ts";
import { place, race, threePhase, transition } from "../src/testing/net.ts";
import { button, click, lasso, openModel, panel, pressKey } from "./support/board.ts";
import { enter, saved } from "./support/shell.ts";

const STAGES = [
  threePhase(deterministicLaw(2)),
  race(deterministicLaw(1)),
  threePhase(deterministicLaw(3)),
].flatMap((timing, n) => [
  place(`p${n}`, 1, { x: 300 * n }),
  ...transition(`t${n}`, timing, `p${n} -> p${(n + 1) % 3}`, { x: 300 * n, y: 100 }),
]);

test("LPs are split, merged, reshaped, renamed, reassigned and deleted, and their crossings are listed", async ({
  page,
}) => {
  await openModel(page, STAGES);
  const lps = async () =>
    Object.values(await saved(page)).flatMap(({ type, name, processor, members }) =>
      type === "lp" ? `${name} P${processor} ${members.toSorted()}` : [],
    );
  const around = (from, to) => lasso(page, [300 * from - 40, -40], [300 * to + 40, 140]);
  const list = await panel(page, "LPs");
  const names = list.getByLabel("LP name");
  await pressKey(page, "l");
  await around(0, 2);
  await around(1, 1);
  await around(2, 2);
  expect(await lps()).toEqual(["LP1 P1 p0,t0", "LP2 P2 p1,t1", "LP3 P3 p2,t2"]);
  await expect(
    list.getByRole("list", { name: "Arcs between LPs" }).getByRole("listitem"),
  ).toHaveText(["t1 → p2lookahead 0", "t0 → p1lookahead 2", "t2 → p0lookahead 3"]);
  await expect(list).toContainText("1 arc with zero lookahead");

  for (const name of ["LP2", "LP3"]) await list.getByLabel(`Choose ${name}`).check();
  await button(page, "Merge ticked").click();
  await expect(list).not.toContainText("zero lookahead");
  await button(page, "Reshape LP1").click();
  await around(0, 1);
  await expect.poll(lps).toEqual(["LP1 P1 p0,p1,t0,t1", "LP2 P2 p2,t2"]);

  await enter(list, "Processor of LP1", "4");
  await click(page, [600, -48]);
  await expect(page.getByRole("form", { name: "LP LP2" }).getByLabel("Processor")).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("form", { name: "LP LP2" })).toBeHidden();
  await click(page, [600, -48]);
  const badge = page.getByRole("form", { name: "LP LP2" });
  await badge.getByLabel("Processor").fill("7");
  await enter(badge, "LP name", "Last");
  await expect.poll(lps).toEqual(["LP1 P4 p0,p1,t0,t1", "Last P7 p2,t2"]);
  await button(page, "Delete LP1").click();
  await expect(names).toHaveCount(1);
});

test("a lasso that cuts a region is taken back, though another has come after it", async ({
  page,
}) => {
  await openModel(page, STAGES);
  await pressKey(page, "l");
  await lasso(page, [-40, -40], [340, 140]);
  await lasso(page, [260, -40], [340, 40]);
  await lasso(page, [560, -40], [640, 140]);
  const prompt = page.getByRole("alert", { name: "The lasso cuts a region" });
  await expect(prompt).toContainText("LP2 cuts a region");
  await button(page, "Take it back").click();
  await expect(prompt).toBeHidden();
  const { LP1, LP2, LP3 } = await saved(page);
  expect([LP1.members.toSorted(), LP2, LP3.members.toSorted()]).toEqual([
    ["p0", "p1", "t0", "t1"],
    undefined,
    ["p2", "t2"],
  ]);
});
