import { rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, chromium, type Page } from "@playwright/test";
import { writeNative } from "../formats/native/write.ts";
import type { Model } from "../model/types.ts";
import { chromiumOptions } from "./chromium.ts";
import { withServer } from "./platform.ts";

/** The built app, and the benchmark's own page, in one browser. */
export interface Site {
  /** A fresh page on the model, with the milliseconds from choosing its file to its first picture. */
  open(model: Model): Promise<{ page: Page; milliseconds: number }>;
  readonly bare: Page;
}

async function openIn(browser: Browser, url: string, model: Model): ReturnType<Site["open"]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  await page.getByRole("heading", { level: 1 }).waitFor();
  const [path, name] = [join(tmpdir(), `petriloom-bench-${process.pid}.petri.json`), model.name];
  await writeFile(path, writeNative(model));
  const start = performance.now();
  await page.locator("input[type=file]").setInputFiles(path);
  await page.waitForFunction((title) => document.querySelector("h1")?.textContent === title, name);
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
  const milliseconds = performance.now() - start;
  await rm(path);
  return { page, milliseconds };
}

export async function withSite(use: (site: Site) => Promise<void>): Promise<void> {
  const browser = await chromium.launch(chromiumOptions());
  try {
    await withServer("../../app", (app) =>
      withServer("../page", async (url) => {
        const bare = await browser.newPage();
        await bare.goto(url);
        await use({ bare, open: (model) => openIn(browser, app, model) });
      }),
    );
  } finally {
    await browser.close();
  }
}

/** The milliseconds between frames, while the canvas is given a turn of the wheel in each. */
export function frameTimes(
  page: Page,
  frames: number,
  gesture?: "pan" | "zoom",
): Promise<number[]> {
  return page.evaluate(
    async ([count, kind]) => {
      const times: number[] = [];
      for (let before = performance.now(); times.length < count; ) {
        const way = times.length % 20 < 10 ? 1 : -1;
        const turn =
          kind === "pan"
            ? { deltaX: 14 * way, deltaY: 9 * way }
            : { deltaY: -4 * way, ctrlKey: true };
        if (kind)
          document
            .querySelector(".surface")
            ?.dispatchEvent(
              new WheelEvent("wheel", { ...turn, clientX: 500, clientY: 360, cancelable: true }),
            );
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - before);
        before = performance.now();
      }
      return times;
    },
    [frames, gesture] as const,
  );
}

export function percentile95(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(0.95 * values.length)];
}
