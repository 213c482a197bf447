import { click, drag, pressKey } from "./board.ts";
import { enter, fileMenu } from "./shell.ts";

/** In a new model: a token passes through from west to east, and another from north to south. */
export async function drawCell(page) {
  await page.goto("/");
  await fileMenu(page, "New");
  await pressKey(page, "p");
  await click(page, [200, 300]);
  await click(page, [400, 140]);
  await pressKey(page, "f");
  await click(page, [600, 300]);
  await click(page, [400, 460]);
  await pressKey(page, "a");
  await drag(page, [200, 300], [600, 300]);
  await drag(page, [400, 140], [400, 460]);
  await pressKey(page, "k");
  await click(page, [200, 300]);
  await click(page, [400, 140]);
  await pressKey(page, "v");
}

export async function iconify(page, name) {
  await pressKey(page, "ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+g");
  await enter(page.getByRole("dialog"), "Subnet name", name);
}
