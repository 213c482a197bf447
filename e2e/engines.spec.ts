import { writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { webShop } from "../src/examples/web-shop.ts";
import { writeNative } from "../src/formats/native/write.ts";
import { runJson } from "../src/testing/cli.ts";
import { exportedResults, runToEnd } from "./support/board.ts";
import { FIREFOX, firefox, WEBKIT, webkit } from "./support/engines.ts";
import { heading } from "./support/shell.ts";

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
          until: 300,
          workers: 2,
          protocol: "window",
        }
      : each;
  });
  return writeNative({ ...model, name: "Shop", elements });
}

function actionsIn(browser) {
  const textOf = (selector) =>
    browser.evaluate((each) => document.querySelector(each)?.textContent, selector);
  const boxesOf = (selector, text = "") =>
    browser.evaluate(
      (css, part) =>
        [...document.querySelectorAll(css)]
          .filter((each) => each.textContent.includes(part))
          .map((each) => each.getBoundingClientRect().toJSON()),
      selector,
      text,
    );
  const press = async (selector, text) => {
    await expect.poll(() => boxesOf(selector, text)).not.toEqual([]);
    await browser.evaluate(() =>
      Promise.allSettled(document.getAnimations().map(({ finished }) => finished)).then(() => 0),
    );
    const [{ x, y, width, height }] = await boxesOf(selector, text);
    await browser.drag([x + width / 2, y + height / 2]);
  };
  const run = async () => {
    await press(".top-bar .primary", "Run");
    await expect.poll(() => textOf(".run-status strong"), { timeout: 60_000 }).toBe("Finished");
    await browser.evaluate(() => {
      HTMLAnchorElement.prototype.click = () => {};
      URL.createObjectURL = (blob) => {
        window.exported = blob.text();
        return "";
      };
    });
    await press("[aria-label=Export]");
    await press("[role=menuitem]", "Everything as JSON");
    return JSON.parse(await browser.evaluate(() => window.exported));
  };
  const openShop = async () => {
    const file = test.info().outputPath("shop.petri.json");
    writeFileSync(file, shop());
    await browser.upload(file);
    await expect.poll(() => textOf("h1")).toBe("Shop");
    return file;
  };
  return { textOf, boxesOf, press, run, openShop };
}

async function drawRingOfTwoLps(browser) {
  const { textOf, boxesOf, press } = actionsIn(browser);
  await press("button", "File");
  await press("[role=menuitem]", "New");
  await expect.poll(() => textOf("h1")).toBe("Untitled");
  const [p1, t1, p2, t2] = [
    [300, 200],
    [600, 200],
    [600, 500],
    [300, 500],
  ];
  await browser.drag([800, 100]);
  for (const [key, ...points] of [
    ["p", p1, p2],
    ["f", t1, t2],
    ["k", p1],
  ]) {
    await browser.key(key);
    for (const point of points) await browser.drag(point);
  }
  await browser.key("a");
  for (const ends of [
    [p1, t1],
    [t1, p2],
    [p2, t2],
    [t2, p1],
  ])
    await browser.drag(...ends);
  await browser.key("l");
  await press("[role=tab][aria-label=LPs]");
  for (const [count, y] of [200, 500].entries()) {
    await browser.drag([240, y - 60], [660, y - 60], [660, y + 60], [240, y + 60], [240, y - 40]);
    await expect.poll(() => boxesOf("[aria-label^='Pin ']")).toHaveLength(count + 1);
  }
}

for (const [name, isInstalled, launch] of [
  ["Firefox", FIREFOX, firefox],
  ["WebKit", WEBKIT, webkit],
]) {
  test(`${name} does the main job, and gives the bits of Chromium and Node`, async ({
    page,
    baseURL,
  }) => {
    test.skip(!isInstalled, `There is no ${name}`);
    test.slow();
    const browser = await launch();
    try {
      const { boxesOf, press, run, openShop } = actionsIn(browser);
      await browser.goto(baseURL);
      await drawRingOfTwoLps(browser);
      await press("[role=radio]", "Run");
      await press("[role=tab][aria-label=Experiment]");
      await press("label", "Until");
      for (const digit of "4000") await browser.key(digit);

      await expect
        .poll(() =>
          browser.evaluate(() =>
            [...document.querySelectorAll("input")].some(({ value }) => value === "4000"),
          ),
        )
        .toBe(true);
      const ring = await run();
      expect(ring.run).toMatchObject({ workers: 2, protocol: "window" });
      expect(ring.transitions[0].throughput.mean).toBeCloseTo(0.5, 3);
      const [timeline] = await boxesOf(".worker-timeline canvas");
      expect(timeline.height).toBe(52);

      const file = await openShop();
      const there = { ...(await run()), run: 0 };
      await page.goto("/");
      await page.locator("input[type=file]").setInputFiles(file);
      await expect(heading(page)).toHaveText("Shop");
      await runToEnd(page);
      expect({ ...(await exportedResults(page)), run: 0 }).toEqual(there);
      expect({ ...(await runJson(file)), run: 0 }).toEqual(there);
    } finally {
      await browser.close();
    }
  });
}

test("WebKit without SharedArrayBuffer gives that as the reason why a run cannot be split", async ({
  baseURL,
}) => {
  test.skip(!WEBKIT, "There is no WebKit");
  const browser = await webkit({ sharedMemory: false });
  try {
    const { textOf, press, openShop } = actionsIn(browser);
    await browser.goto(baseURL);
    await expect.poll(() => textOf("h1")).toBe("Web shop");
    await openShop();
    await press(".top-bar .primary", "Run");
    await expect.poll(() => textOf("body")).toContain("this browser has no SharedArrayBuffer");
  } finally {
    await browser.close();
  }
});
