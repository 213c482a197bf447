// Browser-test helpers for files, search and the inspector.

import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { writeNative } from "../../src/formats/native/write.ts";
import { readModel } from "../../src/formats/read.ts";

const place = (name, x, y, initial = "0") => ({
  type: "place",
  id: name,
  name,
  x,
  y,
  tokens: [{ initial }],
});
const timed = (name, x, y, rate) => ({
  type: "transition",
  id: name,
  name,
  x,
  y,
  timing: { kind: "race", delay: { kind: "exponential", args: { rate } } },
});
const arc = (kind, from, to) => ({
  type: "arc",
  id: `${from}-${to}`,
  kind,
  place: kind === "output" ? to : from,
  transition: kind === "output" ? from : to,
});

/** Machines that break and are mended, beside a subnet with a parameter of its own. */
export const WORKSHOP = {
  name: "Workshop",
  description: "",
  elements: [
    { type: "parameter", id: "wear", name: "wear", value: "0.1" },
    place("working", 100, 200, "3"),
    place("broken", 400, 200),
    timed("fail", 250, 100, "wear * #working"),
    timed("mend", 250, 300, "2"),
    arc("input", "working", "fail"),
    arc("output", "fail", "broken"),
    arc("input", "broken", "mend"),
    arc("output", "mend", "working"),
    { type: "note", id: "note", x: 100, y: 380, width: 200, height: 60, text: "Three machines" },
    { type: "subnet", id: "store", name: "Store", ports: [] },
    { type: "parameter", id: "stock", subnet: "store", name: "stock", value: "4" },
    { ...place("spares", 100, 100, "stock"), subnet: "store" },
    { type: "instance", id: "depot", name: "depot", definition: "store", x: 560, y: 200 },
  ],
};

export function heading(page) {
  return page.getByRole("heading", { level: 1 });
}

export function inspector(page) {
  return page.getByRole("tabpanel", { name: "Inspector" });
}

export function chooseFile(page, name, text) {
  return page
    .locator("input[type=file]")
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(text) });
}

export async function openWorkshop(page, model = WORKSHOP) {
  await page.goto("/");
  await chooseFile(page, "workshop.petri.json", writeNative(model));
  await expect(heading(page)).toHaveText(model.name);
}

export async function fileMenu(page, item) {
  // A tab in the background draws one frame a second, and a click waits for two.
  await page.bringToFront();
  await page.getByRole("button", { name: "File", exact: true }).click();
  await page.getByRole("menuitem", { name: item }).click();
}

/** Selects an element by name, and waits until the inspector shows it. */
export async function find(page, name) {
  await expect(heading(page)).toBeVisible();
  await page.keyboard.press("ControlOrMeta+f");
  await page.getByRole("dialog").getByRole("combobox").fill(name);
  await expect(page.getByRole("dialog").getByRole("option", { selected: true })).toContainText(
    name,
  );
  await page.keyboard.press("Enter");
  await expect(inspector(page).getByLabel("Name", { exact: true })).toHaveValue(name);
}

export async function enter(within, label, text) {
  const field = within.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press("Enter");
}

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return {
    fileName: download.suggestedFilename(),
    ...readModel(await readFile(await download.path())).model,
  };
}

/** The elements of the file that the page saves, by name or else by id. */
export async function saved(page) {
  const { elements } = await downloaded(page, () => page.keyboard.press("ControlOrMeta+s"));
  return Object.fromEntries(elements.map((element) => [element.name ?? element.id, element]));
}
