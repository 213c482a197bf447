// Browser-test helpers for the canvas, runs and results.

import { readFile } from "node:fs/promises";
import { expect, test } from "@playwright/test";
import { writeNative } from "../../src/formats/native/write.ts";
import { chooseFile, heading } from "./shell.ts";

export const canvas = (page) => page.getByRole("application", { name: "Canvas" });

export async function cameraOf(page) {
  const [x, y, zoom] = (await canvas(page).getAttribute("data-camera")).split(" ").map(Number);
  return { x, y, zoom };
}

/** Where a point of the net is on the screen. */
export async function onScreen(page, [x, y]) {
  const [box, camera] = [await canvas(page).boundingBox(), await cameraOf(page)];
  return [box.x + camera.x + x * camera.zoom, box.y + camera.y + y * camera.zoom];
}

export async function click(page, point, options = {}) {
  await page.mouse.click(...(await onScreen(page, point)), options);
}

export async function drag(page, ...points) {
  const [first, ...rest] = await Promise.all(points.map((point) => onScreen(page, point)));
  await page.mouse.move(...first);
  await page.mouse.down();
  for (const point of rest) await page.mouse.move(...point, { steps: 2 });
  await page.mouse.up();
}

export function lasso(page, [left, top], [right, bottom]) {
  return drag(page, [left, top], [right, top], [right, bottom], [left, bottom], [left, top + 20]);
}

export async function pressKey(page, key) {
  await canvas(page).focus();
  await page.keyboard.press(key);
}

export async function openModel(page, elements, name = "Sketch") {
  await page.goto("/");
  await chooseFile(
    page,
    "sketch.petri.json",
    writeNative({ name, description: "", elements: elements.flat() }),
  );
  await expect(heading(page)).toHaveText(name);
}

/** Skips the test if the corpus is not there. */
export async function openCorpusFile(page, file) {
  test.skip(!process.env.PETRILOOM_CORPUS, "PETRILOOM_CORPUS is not set");
  await page.goto("/");
  await expect(heading(page)).toHaveText("Web shop");
  await page.locator("input[type=file]").setInputFiles(`${process.env.PETRILOOM_CORPUS}/${file}`);
  await expect(heading(page)).not.toHaveText("Web shop");
}

export async function panel(page, name) {
  await page.getByRole("tab", { name, exact: true }).click();
  return page.getByRole("tabpanel", { name, exact: true });
}

/** What the canvas's layers show, to tell whether it has changed. Layer 1 holds the tokens. */
export function pixels(page, layer) {
  return canvas(page)
    .locator("canvas")
    .nth(layer)
    .evaluate((element) => element.toDataURL());
}

export const results = (page) => page.getByRole("table", { name: "Results", exact: true });
export const runState = (page) => page.getByRole("status", { name: "State of the experiment" });

export async function runToEnd(page, ending = "Finished") {
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await expect(runState(page)).toHaveText(ending, { timeout: 40_000 });
}

/** A number of the results, found by filtering for its row. */
export async function reading(page, name, column) {
  await page.getByRole("searchbox", { name: "Filter the results" }).fill(name);
  const headers = await results(page).getByRole("columnheader").allInnerTexts();
  const row = results(page)
    .getByRole("row")
    .filter({ has: page.getByRole("rowheader") })
    .first();
  await expect(row).toContainText(name.split(" ")[0]);
  const cell = await row.locator("th, td").nth(headers.indexOf(column)).innerText();
  // The exact value, if there is one, is on a second line.
  const [text] = cell.split("\n");
  const [mean, halfWidth = 0] = text.split("±").map(Number);
  return { mean, halfWidth };
}

/** At the page's 95%, two half-widths are four standard errors. */
export function expectNear({ mean, halfWidth }, exact) {
  expect(Math.abs(mean - exact)).toBeLessThanOrEqual(2 * halfWidth + 1e-9);
  expect(halfWidth).toBeLessThan(0.05 * exact);
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const choose = (page, name) => page.getByRole("radio", { name, exact: true }).click();

export async function hover(page, point) {
  await page.mouse.move(...(await onScreen(page, point)), { steps: 2 });
}

/** Shows Run mode, and returns its panel. */
export async function experiment(page) {
  await choose(page, "Run");
  return panel(page, "Experiment");
}

export function unfold(within, title) {
  return within.locator("summary").filter({ hasText: title }).first().click();
}

/** The text of the file that an action downloads. */
export async function downloadOf(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFile(await download.path(), "latin1");
}

/** The text of an item of the results' Export menu. */
export async function exportOf(page, item) {
  await button(page, "Export").click();
  return downloadOf(page, () => page.getByRole("menuitem", { name: item }).click());
}

export async function exportedResults(page) {
  return JSON.parse(Buffer.from(await exportOf(page, "Everything as JSON"), "latin1"));
}
