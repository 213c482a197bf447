// Measures the frame times of the token game, and what watching a run in the page costs.

import type { RunSettings } from "../model/types.ts";
import { frameTimes, percentile95, type Site, withSite } from "./app.ts";
import { eventsPerSecond, printRow, repeat, spread } from "./measure.ts";
import { FMS, forEachNet, generate, MESH_128 } from "./nets.ts";

const TIMES = 3;
const FRAMES = 240;

async function benchAnimation(site: Site): Promise<void> {
  console.log("\nFrames while the token game animates the mesh of 128 LPs, 95th percentile");
  const { page } = await site.open(generate("mesh", 128));
  await page.getByRole("radio", { name: "Play" }).click();
  await page.getByRole("button", { name: "Play the game" }).click();
  const speed = page.getByRole("slider", { name: "Speed" });
  for (const [view, presses] of [
    ["whole net", 0],
    ["close up", 10],
  ] as const) {
    for (let press = 0; press < presses; press++)
      await page.getByRole("button", { name: "Zoom in" }).click();
    const figures: string[] = [];
    for (const setting of ["5", "8", "11"]) {
      await speed.fill(setting);
      await page.waitForTimeout(1000);
      figures.push(
        `${percentile95(await frameTimes(page, FRAMES)).toFixed(0)} ms at ${await speed.getAttribute("aria-valuetext")}`,
      );
    }
    printRow(view, ...figures);
  }
  await page.close();
}

async function benchWatching({ open, bare }: Site): Promise<void> {
  console.log(`\nA run that is watched in the page against one that is not (medians of ${TIMES})`);
  await forEachNet([FMS, MESH_128], async ({ name, until }, model) => {
    for (const workers of name === FMS.name ? [1] : [1, 2]) {
      const settings: RunSettings = {
        until: 4 * workers * until,
        workers,
        protocol: workers > 1 ? "window" : "serial",
      };
      const elements = [
        { type: "experiment", id: "timed", name: "Timed", ...settings } as const,
        ...model.elements.filter(({ type }) => type !== "experiment"),
      ];
      const { page } = await open({ ...model, elements });
      const ratios = await repeat(async () => {
        const unwatched = await bare.evaluate(
          (text) => window.bench.run(JSON.parse(text), {}),
          JSON.stringify({ ...model, elements }),
        );
        await page.getByRole("button", { name: "Run", exact: true }).click();
        await page.getByRole("button", { name: "Stop" }).waitFor();
        // Polling the page through its accessibility tree would take time from the run.
        await page.waitForFunction(
          () => document.querySelector(".run-status strong")?.textContent === "Finished",
          null,
          { polling: 500 },
        );
        return (
          Number(await page.locator(".figures dd[title]").getAttribute("title")) /
          eventsPerSecond(unwatched)
        );
      }, TIMES);
      await page.close();
      printRow(`${name}, ${workers === 1 ? "one worker" : "two workers"}`, spread(ratios, "x"));
    }
  });
}

export function benchLive(): Promise<void> {
  return withSite(async (site) => {
    await benchAnimation(site);
    await benchWatching(site);
  });
}
