import { writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { city } from "../src/examples/city.ts";
import { writeNative } from "../src/formats/native/write.ts";
import { runJson } from "../src/testing/cli.ts";
import {
  button,
  choose,
  experiment,
  exportedResults,
  lasso,
  pixels,
  pressKey,
  runState,
} from "./support/board.ts";
import { enter, heading } from "./support/shell.ts";

const UNTIL = 150;
const PROCESSORS = [1, 2, 3, 4].map((number) => `Processor ${number}`);

test("the city is lassoed in quarters, run, slowed down and sped up, and gives the serial run's bits", async ({
  page,
}) => {
  await page.goto("/?example=city");
  await expect(heading(page)).toHaveText("City traffic");
  await pressKey(page, "l");
  for (const y of [-2650, 2650]) for (const x of [-3900, 3900]) await lasso(page, [0, 0], [x, y]);
  await expect(page.getByLabel("LP name")).toHaveCount(4);
  await expect(
    page.getByRole("list", { name: "Load of the processors" }).getByRole("listitem"),
  ).toHaveText(PROCESSORS.map((name) => `${name}25%`));
  await expect(page.getByRole("status", { name: "Prediction" })).toContainText(
    /on 4 cores: 3\.\dx/,
  );

  await enter(await experiment(page), "Until", String(UNTIL));
  await button(page, "Run").click();
  const pace = page.getByRole("slider", { name: "Pace" });
  for (const key of ["Home", "ArrowRight", "ArrowRight"]) await pace.press(key);
  await expect(pace).toHaveAttribute("aria-valuetext", "3 steps/s");
  await expect(
    page.getByRole("figure", { name: "Timeline of the workers" }).locator(".processor-label"),
  ).toHaveText(PROCESSORS);
  // The heat changes, and tokens cross over it, while the clock goes on a window at a time.
  for (const layer of [1, 2]) {
    const before = await pixels(page, layer);
    await expect.poll(() => pixels(page, layer)).not.toBe(before);
  }
  await expect(page.getByText(/^Time \d\d?(\.\d+)?$/)).toBeVisible();
  await pace.press("End");
  await expect(runState(page)).toHaveText(/Finished|No steady state/, { timeout: 60_000 });

  const tokens = await pixels(page, 1);
  await choose(page, "Activity");
  await expect.poll(() => pixels(page, 1)).not.toBe(tokens);

  const split = await exportedResults(page);
  expect(split.run).toMatchObject({ workers: 4, protocol: "window" });
  const file = test.info().outputPath("city.petri.json");
  writeFileSync(file, writeNative(city()));
  const serial = await runJson(file, "--until", UNTIL, "--protocol", "serial");
  expect(JSON.stringify({ ...split, run: 0 }) === JSON.stringify({ ...serial, run: 0 })).toBe(true);
});

test("a run starts in slow motion, and one click measures its speed-up", async ({ page }) => {
  await page.goto("/?example=mesh");
  await choose(page, "Run");
  await button(page, "Run in slow motion").click();
  await expect(page.getByRole("slider", { name: "Pace" })).toHaveAttribute(
    "aria-valuetext",
    "1 step/s",
  );
  await button(page, "Measure").click();
  await expect(runState(page)).toHaveText("Paused");
  await expect(page.getByRole("status", { name: "Speed-up" })).toContainText(
    /[\d.]+x as fast as on one worker/,
  );
  await expect(runState(page)).toHaveText("Simulating");
});
