// Measures the frame times of the token game, and what watching a run in the page costs.

import type { Page } from "@playwright/test";
import { city } from "../examples/city.ts";
import type { Model, RunSettings } from "../model/types.ts";
import { frameTimes, percentile95, type Site, withSite } from "./app.ts";
import { eventsPerSecond, printRow, REPEATS, repeat, spread } from "./measure.ts";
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

function withSettings(model: Model, settings: RunSettings): Model {
  const others = model.elements.filter(({ type }) => type !== "experiment");
  return {
    ...model,
    elements: [{ type: "experiment", id: "timed", name: "Timed", ...settings }, ...others],
  };
}

/** Events a second. */
async function runUnwatched(bare: Page, model: Model): Promise<number> {
  return eventsPerSecond(
    await bare.evaluate((text) => window.bench.run(JSON.parse(text), {}), JSON.stringify(model)),
  );
}

/** Presses Run, and closes the page afterwards. Gives the events a second, and how often the layer of tokens was painted. */
async function watchOnce({ page }: { page: Page }): Promise<{ rate: number; pictures: number }> {
  const paints = await page.evaluateHandle(() => {
    const times: number[] = [];
    const context = document
      .querySelectorAll<HTMLCanvasElement>(".surface canvas")[1]
      .getContext("2d");
    const clear = context?.clearRect.bind(context);
    if (context && clear)
      context.clearRect = (...box) => {
        if (document.querySelector(".run-status strong")?.textContent === "Simulating")
          times.push(performance.now());
        clear(...box);
      };
    return times;
  });
  await page.getByRole("button", { name: "Run", exact: true }).click();
  // Polling the page through its accessibility tree would take time from the run.
  await page.waitForFunction(
    () => /Finished|steady/.test(document.querySelector(".run-status strong")?.textContent ?? ""),
    null,
    { polling: 500 },
  );
  const rate = Number(await page.locator(".figures dd[title]").getAttribute("title"));
  const times = await paints.jsonValue();
  await page.close();
  return { rate, pictures: (1000 * (times.length - 1)) / (times[times.length - 1] - times[0]) };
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
      const timed = withSettings(model, settings);
      const ratios = await repeat(async () => {
        const unwatched = await runUnwatched(bare, timed);
        return (await watchOnce(await open(timed))).rate / unwatched;
      }, TIMES);
      printRow(`${name}, ${workers === 1 ? "one worker" : "two workers"}`, spread(ratios, "x"));
    }
  });
}

/** The flagship: how its workers gain while it is watched, how often its picture changes, and what watching costs. */
export async function benchCity(): Promise<void> {
  console.log(`\nThe city in the page, on one worker and on two (medians of ${REPEATS})`);
  await withSite(async ({ open, bare }) => {
    const [one, two] = [1, 2].map((workers) =>
      withSettings(city(), { until: 10_240, warmup: 0, workers }),
    );
    const rounds = await repeat(async () => {
      const [serial, split] = [await watchOnce(await open(one)), await watchOnce(await open(two))];
      return { serial, split, unwatched: await runUnwatched(bare, two) };
    });
    const figures = (
      of: (round: (typeof rounds)[number]) => number,
      unit: string,
      digits?: number,
    ): string => spread(rounds.map(of), unit, digits);
    printRow(
      "Two workers against one, watched",
      figures(({ serial, split }) => split.rate / serial.rate, "x"),
    );
    printRow(
      "Watched against unwatched, on two",
      figures(({ split, unwatched }) => split.rate / unwatched, "x"),
    );
    printRow(
      "Pictures a second, on two",
      figures(({ split }) => split.pictures, "", 1),
    );
  });
}

export function benchLive(): Promise<void> {
  return withSite(async (site) => {
    await benchAnimation(site);
    await benchWatching(site);
  });
}
