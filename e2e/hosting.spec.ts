import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { test as base, expect } from "@playwright/test";
import { button, choose, experiment, panel, pressKey, runToEnd, unfold } from "./support/board.ts";
import { plainHost } from "./support/host.ts";
import { enter, fileMenu, heading, inspector } from "./support/shell.ts";

const test = base.extend({
  async host({ page }, use) {
    const host = await plainHost();
    const faults = [];
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    page
      .context()
      .on(
        "request",
        (request) =>
          /^(blob|data):/.test(request.url()) ||
          request.url().startsWith(host.url) ||
          faults.push(request.url()),
      );
    await use(host);
    host.stop();
    expect(faults, "outside requests and breaches of the policy").toEqual([]);
  },
});

async function openMesh(page, host) {
  await page.goto(`${host.url}?example=mesh`);
  await expect(heading(page)).toHaveText("Mesh");
  const settings = await experiment(page);
  await enter(settings, "Until", "500");
  return settings;
}

const isKept = (page) =>
  page.evaluate(async () => Boolean(await caches.match(new URL(".", location.href))));

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("a plain host gets isolation, and after one visit everything works without it", async ({
    page,
    host,
  }) => {
    await openMesh(page, host);
    await expect.poll(() => isKept(page)).toBe(true);
    host.stop();
    await page.reload();
    await runToEnd(page);
    await expect(page.getByText("2 workers, window")).toBeVisible();
    await choose(page, "Analyse");
    await expect(await panel(page, "Structure")).toContainText("272 places");
    await fileMenu(page, "Examples");
    await page.getByRole("button", { name: /^M\/M\/1/ }).click();
    await pressKey(page, "Shift+L");
    await expect(page.getByRole("button", { name: /^Undo/ })).toBeEnabled();
    await page.goto(`${host.url}docs/tutorial.html`);
    await expect(heading(page)).toHaveText("Tutorial");
  });

  test("a new version is offered, and comes in with the work as it was", async ({ page, host }) => {
    await page.goto(host.url);
    await expect(heading(page)).toHaveText("Web shop");
    await expect.poll(() => isKept(page)).toBe(true);
    host.rewrite = (file, bytes) =>
      file === "index.html"
        ? String(bytes).replace('lang="en"', 'lang="en-GB"')
        : file === "service-worker.js"
          ? String(bytes).replace('"version":"', '"version":"2')
          : bytes;
    await page.reload();
    await enter(inspector(page), "Model name", "Mine");
    await expect(page.locator("html")).toHaveAttribute("lang", "en");
    await button(page, "Reload").click();
    await expect(page.locator("html")).toHaveAttribute("lang", "en-GB");
    await expect(heading(page)).toHaveText("Mine");
  });

  test("an open tab outlives two deployments", async ({ page, context, host }) => {
    await page.goto(`${host.url}?example=queue`);
    await expect(heading(page)).toHaveText("M/M/1 queue");
    await expect.poll(() => isKept(page)).toBe(true);
    const other = await context.newPage();
    for (const version of ["2", "3"]) {
      // Every script gets a new name, and the old names are gone.
      host.assets = `assets/${version}/`;
      host.rewrite = (file, bytes) =>
        /\.(html|js)$/.test(file)
          ? String(bytes)
              .replace(/assets\/(?=[\w.-]+\.\w+)/g, host.assets)
              .replace('"version":"', `"version":"${version}`)
          : bytes;
      await other.goto(host.url);
      await button(other, "Reload").click();
      await expect(other.locator(`script[src*="${host.assets}"]`)).toHaveCount(1);
    }
    await other.close();
    await page.bringToFront();
    await runToEnd(page);
  });

  test("a hard reload just after a first visit keeps the isolation", async ({ page, host }) => {
    await page.goto(host.url);
    await expect(heading(page)).toHaveText("Web shop");
    const session = await page.context().newCDPSession(page);
    await Promise.all([
      page.waitForEvent("domcontentloaded"),
      session.send("Page.reload", { ignoreCache: true }),
    ]);
    await expect(heading(page)).toHaveText("Web shop");
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  });
});

test("without isolation a single run uses one worker and says why, and replications use two", async ({
  page,
  host,
}) => {
  const settings = await openMesh(page, host);
  await unfold(settings, "Advanced settings");
  await settings.getByLabel("Protocol").selectOption("auto");
  await enter(settings, "Workers", "2");
  await runToEnd(page);
  await expect(page.getByText("the page is not cross-origin isolated")).toBeVisible();
  await settings.getByLabel("Method").selectOption("replications");
  await runToEnd(page);
  await expect(page.getByRole("table", { name: "Workers" }).getByRole("rowheader")).toHaveCount(2);
});

test("the first load is under 400 KB compressed, and no inline script can run", async ({
  page,
  host,
}) => {
  const files = new Set();
  host.rewrite = (file, bytes) => files.add(file) && bytes;
  await page.goto(host.url, { waitUntil: "networkidle" });
  await expect(heading(page)).toHaveText("Web shop");
  const bytes = [...files].reduce(
    (sum, file) => sum + gzipSync(readFileSync(`dist/app/${file}`)).length,
    0,
  );
  expect(bytes, [...files].join(" ")).toBeLessThan(400_000);
  const other = await page.context().newPage();
  await other.goto(host.url);
  await expect(other.addScriptTag({ content: "document.title = 'ran'" })).rejects.toThrow(
    /Content Security Policy/,
  );
});
