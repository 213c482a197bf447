import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { nodeHost } from "../cli/host.ts";
import { serve } from "../cli/serve.ts";
import type { RunReport } from "../experiment/results/results.ts";
import { simulate } from "../experiment/run.ts";
import type { Host } from "../experiment/workers/host.ts";
import type { Model, RunSettings } from "../model/types.ts";
import { chromiumOptions } from "./chromium.ts";
import { holdsPerSecond } from "./yardstick.ts";

const PIECE = 2 ** 23;

/** Somewhere to run the simulator. */
export interface Platform {
  readonly name: string;
  yardstick(): Promise<number>;
  run(model: Model, settings: RunSettings): Promise<RunReport>;
}

export function nodeOn(host: Host): Platform {
  return {
    name: `Node ${process.versions.node}`,
    yardstick: async () => holdsPerSecond(),
    run: async (model, settings) => (await simulate(model, host, settings)).run,
  };
}

export const node = nodeOn(nodeHost());

/** Serves a folder, given from the built benchmark, for as long as `use` takes. */
export async function withServer(
  folder: string,
  use: (url: string) => Promise<void>,
): Promise<void> {
  const { server, url } = await serve(fileURLToPath(new URL(folder, import.meta.url)), 0);
  try {
    await use(url);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/** The simulator on Web Workers, in a page that shows nothing. */
export async function withChromium(use: (platform: Platform) => Promise<void>): Promise<void> {
  const browser = await chromium.launch(chromiumOptions());
  try {
    await withServer("../page", async (url) => {
      const page = await browser.newPage();
      await page.goto(url);
      await use({
        name: `Chromium ${browser.version()}`,
        yardstick: () => page.evaluate(() => window.bench.yardstick()),
        async run(model, settings) {
          // The browser hangs up on a message of a large net's size.
          const text = JSON.stringify([model, settings]);
          const pieces = await page.evaluateHandle((): string[] => []);
          for (let at = 0; at < text.length; at += PIECE)
            await pieces.evaluate((all, piece) => all.push(piece), text.slice(at, at + PIECE));
          return pieces.evaluate((all) =>
            window.bench.run(...(JSON.parse(all.splice(0).join("")) as [Model, RunSettings])),
          );
        },
      });
    });
  } finally {
    await browser.close();
  }
}
