import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { webShop } from "../src/examples/web-shop.ts";
import { writeNative } from "../src/formats/native/write.ts";
import { runJson } from "../src/testing/cli.ts";
import { exportedResults, runToEnd } from "./support/board.ts";
import { heading } from "./support/shell.ts";

const FIREFOX =
  process.env.PETRILOOM_FIREFOX ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ["firefox-esr", "firefox"].map((name) => join(folder, name)))
    .find(existsSync);

/** The web shop, whose laws call logarithms, with a marking-dependent rate that calls more. */
function shop() {
  const model = webShop();
  const service = {
    kind: "exponential",
    args: { rate: "40 + sin(#Threads) * exp(0.1 * #Threads) ^ 1.3" },
  };
  const elements = model.elements.map((each) => {
    if (each.name === "Database") return { ...each, queueing: { ...each.queueing, service } };
    return each.type === "experiment"
      ? {
          type: "experiment",
          id: each.id,
          name: each.name,
          until: 3000,
          workers: 2,
          protocol: "window",
        }
      : each;
  });
  return writeNative({ ...model, name: "Shop", elements });
}

// Playwright drives only its own build of Firefox, so this one is driven over WebDriver BiDi.
test("Firefox does the main job, and gives the bits of Chromium and Node", async ({
  page,
  baseURL,
}) => {
  test.skip(!FIREFOX, "There is no Firefox");
  test.slow();
  const folder = mkdtempSync(join(tmpdir(), "petriloom-"));
  const file = join(folder, "shop.petri.json");
  writeFileSync(file, shop());
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: FIREFOX,
    defaultViewport: { width: 1280, height: 720 },
  });
  try {
    const fox = await browser.newPage();
    const { mouse, keyboard } = fox;
    const textOf = (selector) =>
      fox.evaluate((each) => document.querySelector(each)?.textContent, selector);
    const press = (selector, text) => fox.locator(`${selector}::-p-text(${text})`).click();
    const drag = async ([x, y], ...points) => {
      await mouse.move(x, y);
      await mouse.down();
      for (const point of points) await mouse.move(...point, { steps: 3 });
      await mouse.up();
    };
    const run = async () => {
      await press(".top-bar .primary", "Run");
      await expect.poll(() => textOf(".run-status strong"), { timeout: 60_000 }).toBe("Finished");
      await fox.evaluate(() => {
        HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (blob) => {
          window.exported = blob.text();
          return "";
        };
      });
      await fox.click("[aria-label=Export]");
      await press("[role=menuitem]", "Everything as JSON");
      return JSON.parse(await fox.evaluate(() => window.exported));
    };

    await fox.goto(baseURL);
    await press("button", "File");
    await press("[role=menuitem]", "New");
    await expect.poll(() => textOf("h1")).toBe("Untitled");
    const [p1, t1, p2, t2] = [
      [300, 200],
      [600, 200],
      [600, 500],
      [300, 500],
    ];
    await mouse.click(800, 100);
    for (const [key, ...points] of [
      ["p", p1, p2],
      ["f", t1, t2],
      ["k", p1],
    ]) {
      await keyboard.press(key);
      for (const point of points) await mouse.click(...point);
    }
    await keyboard.press("a");
    for (const ends of [
      [p1, t1],
      [t1, p2],
      [p2, t2],
      [t2, p1],
    ])
      await drag(...ends);
    await keyboard.press("l");
    await fox.click("[role=tab][aria-label=LPs]");
    for (const [count, y] of [200, 500].entries()) {
      await drag([240, y - 60], [660, y - 60], [660, y + 60], [240, y + 60], [240, y - 40]);
      await expect.poll(async () => (await fox.$$("[aria-label^='Pin ']")).length).toBe(count + 1);
    }
    const ring = await run();
    expect(ring.run).toMatchObject({ workers: 2, protocol: "window" });
    expect(ring.transitions[0].throughput.mean).toBeCloseTo(0.5, 4);

    await (await fox.$("input[type=file]")).uploadFile(file);
    await expect.poll(() => textOf("h1")).toBe("Shop");
    const inFirefox = { ...(await run()), run: 0 };

    await page.goto("/");
    await page.locator("input[type=file]").setInputFiles(file);
    await expect(heading(page)).toHaveText("Shop");
    await runToEnd(page);
    expect({ ...(await exportedResults(page)), run: 0 }).toEqual(inFirefox);
    expect({ ...(await runJson(file)), run: 0 }).toEqual(inFirefox);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
});
