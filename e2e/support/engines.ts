// Playwright drives only its own builds of Firefox and WebKit. The system's are driven here, over WebDriver,
// with real mouse and keyboard input.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer from "puppeteer-core";
import { Builder, By } from "selenium-webdriver";
import { waitForServer } from "selenium-webdriver/http/util.js";
import { findFreePort } from "selenium-webdriver/net/portprober.js";

function onPath(...names) {
  return process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
}

export const FIREFOX = process.env.PETRILOOM_FIREFOX ?? onPath("firefox-esr", "firefox");
export const WEBKIT = onPath("xvfb-run") && onPath("WebKitWebDriver");

export async function firefox() {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: FIREFOX,
    defaultViewport: { width: 1280, height: 720 },
  });
  const page = await browser.newPage();
  const { mouse, keyboard } = page;
  return {
    goto: (url) => page.goto(url),
    evaluate: (script, ...args) => page.evaluate(script, ...args),
    key: (key) => keyboard.press(key),
    async drag(start, ...points) {
      await mouse.move(...start);
      await mouse.down();
      for (const point of points) await mouse.move(...point, { steps: 3 });
      await mouse.up();
    },
    upload: async (file) => (await page.$("input[type=file]")).uploadFile(file),
    close: () => browser.close(),
  };
}

/** In the locale C, which WebKit hands on as a language that `Intl` refuses. */
export async function webkit({ sharedMemory = true } = {}) {
  const port = await findFreePort("127.0.0.1");
  const url = `http://127.0.0.1:${port}`;
  const server = spawn(
    "xvfb-run",
    ["-a", "-s", "-screen 0 1400x900x24", WEBKIT, `--port=${port}`],
    {
      detached: true,
      stdio: "ignore",
      env: { ...process.env, LC_ALL: "C", JSC_useSharedArrayBuffer: String(sharedMemory) },
    },
  );
  const exit = once(server, "exit");
  const stop = () => process.kill(-server.pid) && exit;
  const driver = await waitForServer(url, 30_000)
    .then(() =>
      new Builder().usingServer(url).withCapabilities({ browserName: "MiniBrowser" }).build(),
    )
    .catch(async (error) => {
      await stop();
      throw error;
    });
  await driver.manage().window().setRect({ width: 1280, height: 780 });
  const to = (point) => ({ x: Math.round(point[0]), y: Math.round(point[1]), duration: 0 });
  return {
    goto: (address) => driver.get(address),
    evaluate: (script, ...args) => driver.executeScript(script, ...args),
    key: (key) => driver.actions().sendKeys(key).perform(),
    drag: (start, ...points) =>
      points
        .reduce(
          (actions, point) => actions.move(to(point)),
          driver.actions().move(to(start)).press(),
        )
        .release()
        .perform(),
    upload: (file) => driver.findElement(By.css("input[type=file]")).sendKeys(file),
    close: () => driver.quit().finally(stop),
  };
}
