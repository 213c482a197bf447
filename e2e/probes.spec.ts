import { expect, test } from "@playwright/test";
import { exponentialLaw } from "../src/model/laws/index.ts";
import { probe } from "../src/testing/job-net.ts";
import { immediate, place, race, station, transition } from "../src/testing/net.ts";
import {
  button,
  click,
  expectNear,
  experiment,
  openModel,
  panel,
  pixels,
  reading,
  runToEnd,
  unfold,
} from "./support/board.ts";
import { saved } from "./support/shell.ts";

const OVERLAYS = 2;
const at = (x, y) => ({ x, y });

const POOL = [
  transition("arrive", race(exponentialLaw(0.5)), "-> In", at(0, 0)),
  place("In", 0, at(100, 0)),
  transition("acquire", immediate, "In + Pool -> Cpu", at(200, 0)),
  station("Cpu", { discipline: "PS" }, exponentialLaw(1), at(300, 0)),
  transition("release", immediate, "Cpu -> Pool + Out", at(400, 0)),
  place("Pool", 20, at(300, -120)),
  place("Out", 0, at(500, 0)),
  transition("leave", immediate, "Out ->", at(600, 0)),
].flat();

const UNJOINED = [
  transition("arrive", race(exponentialLaw(0.5)), "-> In", at(0, 0)),
  place("In", 0, at(100, 0)),
  transition("fork", immediate, "In -> Work + Log", at(200, 0)),
  place("Work", 0, at(300, -80)),
  place("Log", 0, at(300, 80)),
  transition("serve", race(exponentialLaw(1)), "Work -> Out", at(400, -80)),
  transition("write", race(exponentialLaw(4)), "Log -> Out", at(400, 80)),
  place("Out", 0, at(500, 0)),
  transition("leave", immediate, "Out ->", at(600, 0)),
  probe("In entry", "Out entry"),
].flat();

const box = (page, name) => page.getByRole("checkbox", { name, exact: true });

test("a probe is drawn with its route, leaves out a pool, and takes percentiles", async ({
  page,
}) => {
  await openModel(page, POOL);
  const settings = await experiment(page);
  const bare = await pixels(page, OVERLAYS);
  await unfold(settings, "Probes");
  await click(page, [100, 0]);
  await page.keyboard.down("Shift");
  await click(page, [500, 0]);
  await page.keyboard.up("Shift");
  await button(page, "Add probe").click();
  await click(page, [300, 100]);
  await expect(box(page, "Cpu")).toBeChecked();
  await expect(box(page, "Pool")).not.toBeChecked();
  await expect.poll(() => pixels(page, OVERLAYS)).not.toEqual(bare);

  await page.getByLabel("Percentiles").click();
  await page.keyboard.type("99.9, 100");
  await expect(page.getByText("100 is not a percent")).toBeVisible();
  for (const key of ["Backspace", "Backspace", "Backspace", "9", "5", "Enter"])
    await page.keyboard.press(key);
  await expect(page.getByLabel("Percentiles")).toHaveValue("95, 99.9");
  expect((await saved(page)).probe1.percentiles).toEqual([95, 99.9]);
  await page.reload();
  await experiment(page);
  await unfold(settings, "Probes");
  await expect(page.getByLabel("Percentiles")).toHaveValue("95, 99.9");
  await expect.poll(() => pixels(page, OVERLAYS)).not.toEqual(bare);
  await unfold(settings, "Probes");
  await expect.poll(() => pixels(page, OVERLAYS)).toEqual(bare);

  await runToEnd(page);
  expectNear(await reading(page, "probe1", "Mean residence"), 2);
});

test("an ambiguous route is reported, and corrected or confirmed", async ({ page }) => {
  await openModel(page, UNJOINED);
  await page.getByRole("tab", { name: /^Problems/ }).click();
  await page.getByRole("link", { name: /fork forks into Work and Log/ }).click();
  const settings = await panel(page, "Experiment");
  const warning = settings.getByRole("group", { name: "Probe way" }).getByText(/ambiguous route/);
  await expect(warning).toBeVisible();
  await expect(button(page, "Confirm route")).toBeVisible();

  await button(page, "Confirm route").click();
  await expect(warning).toBeHidden();
  await button(page, "Reset route").click();
  await expect(warning).toBeVisible();

  await box(page, "Log").focus();
  await page.keyboard.press("Space");
  await expect(warning).toBeHidden();
  await expect(box(page, "Log")).toBeFocused();
  expect((await saved(page)).way.route).toEqual({ avoiding: ["Log"] });
  await runToEnd(page);
  expectNear(await reading(page, "way", "Mean residence"), 2);
});
