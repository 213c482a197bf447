import type { Page } from "@playwright/test";
import { frameTimes, percentile95, type Site, withSite } from "./app.ts";
import { printRow } from "./measure.ts";
import { generate } from "./nets.ts";

const FRAMES = 60;
const ACTIONS = 30;
/** Presses of + between two zooms that are tried; each doubles it or so. */
const ZOOM_STEPS = 3;
/** The checker and the autosave follow the opening of a file. */
const SETTLE_MILLISECONDS_PER_NODE = 0.1;

async function camera(page: Page): Promise<number[]> {
  return ((await page.locator(".surface").getAttribute("data-camera")) ?? "")
    .split(" ")
    .map(Number);
}

/** The worst 95th percentile of panning and of zooming, over all zooms from the whole net to 100%. */
async function worstFrames(page: Page): Promise<number[]> {
  const worst = [0, 0];
  await page.locator(".surface").focus();
  while ((await camera(page))[2] < 1) {
    for (const [at, gesture] of (["pan", "zoom"] as const).entries()) {
      await page.waitForTimeout(400);
      worst[at] = Math.max(worst[at], percentile95(await frameTimes(page, FRAMES, gesture)));
    }
    for (let step = 0; step < ZOOM_STEPS; step++) await page.keyboard.press("+");
  }
  return worst;
}

/** The milliseconds that the page's thread is busy for each step of a drag, each edit and each undo. */
async function editCosts(page: Page): Promise<{ costs: number[]; megabytes: number }> {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable");
  const metric = async (name: string): Promise<number> =>
    (await tools.send("Performance.getMetrics")).metrics.find((each) => each.name === name)
      ?.value ?? Number.NaN;
  const cost = async (action: (count: number) => Promise<void>): Promise<number> => {
    const before = await metric("TaskDuration");
    for (let count = 0; count < ACTIONS; count++) {
      await action(count);
      await page.evaluate(() => new Promise(requestAnimationFrame));
    }
    return (1000 * ((await metric("TaskDuration")) - before)) / ACTIONS;
  };
  await page.keyboard.press("Control+f");
  await page.getByRole("dialog").getByRole("combobox").fill("p500");
  await page.getByRole("option", { selected: true }).filter({ hasText: "p500" }).waitFor();
  await page.keyboard.press("Enter");
  await page.locator(".surface").focus();
  await page.keyboard.press("2");
  await page.waitForTimeout(1000);
  // Zoomed to the selection, the node is in the middle of what the tools leave free.
  const [x, y] = [(96 + 968 - 28) / 2, 44 + (44 + 676 - 52) / 2 - 10];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const drag = await cost((count) => page.mouse.move(x + 5 * count, y + 3 * count));
  await page.mouse.up();
  const edit = await cost((count) => page.keyboard.press(count % 2 ? "ArrowLeft" : "ArrowDown"));
  const undo = await cost(() => page.keyboard.press("Control+z"));
  await tools.send("HeapProfiler.collectGarbage");
  return { costs: [drag, edit, undo], megabytes: (await metric("JSHeapUsedSize")) / 2 ** 20 };
}

async function benchSizes(site: Site): Promise<void> {
  console.log("\nThe editor on a cycle, without a GPU");
  const ms = (values: readonly number[], digits = 0): string =>
    `${values.map((value) => value.toFixed(digits)).join(", ")} ms`;
  printRow("", "opens in", "p95 of pan, zoom", "drag, edit, undo", "heap");
  for (const nodes of [2000, 20_000, 200_000]) {
    const model = generate("cycle", nodes / 2);
    const { page, milliseconds } = await site.open(model);
    await page.waitForTimeout(nodes * SETTLE_MILLISECONDS_PER_NODE);
    const frames = await worstFrames(page);
    const { costs, megabytes } = await editCosts(page);
    await page.close();
    printRow(
      `${nodes.toLocaleString("en")} nodes`,
      ms([milliseconds]),
      ms(frames),
      ms(costs, 1),
      `${megabytes.toFixed(0)} MB`,
    );
    if (nodes !== 20_000) continue;
    const plain = await site.bare.evaluate(
      (text) => window.bench.panKonvaBaseline(JSON.parse(text)),
      JSON.stringify(model),
    );
    printRow(
      "  as one Konva node each",
      "",
      ms([plain]),
      `${(plain / Math.max(...frames)).toFixed(0)}x as long`,
    );
  }
}

export function benchEditor(): Promise<void> {
  return withSite(benchSizes);
}
