import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "@playwright/test";
import {
  button,
  canvas,
  choose,
  experiment,
  onScreen,
  panel,
  reading,
  runState,
  runToEnd,
} from "./support/board.ts";
import { enter, fileMenu, find, heading } from "./support/shell.ts";

/** Calls back in each mode and the main dialogs, with the web shop. */
async function visitAll(page, look) {
  await page.goto("/");
  await find(page, "App");
  await look("Edit");
  for (const name of ["LPs", "Outline"]) {
    await expect(await panel(page, name)).not.toBeEmpty();
    await look(name);
  }
  await choose(page, "Play");
  await button(page, "Step forward").click();
  await look("Play");
  await enter(await experiment(page), "Until", "2000");
  await runToEnd(page);
  await look("Run");
  await choose(page, "Analyse");
  await expect(page.getByRole("tabpanel", { name: "Structure" })).toContainText("places");
  await look("Analyse");
  await fileMenu(page, "Examples");
  await expect(page.getByRole("dialog")).toBeVisible();
  await look("Examples");
  await page.keyboard.press("Escape");
  await page.keyboard.press("ControlOrMeta+k");
  await look("Palette");
  await page.goto("/docs/experiments.html");
  await look("Manual");
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in the ${colorScheme} theme, and nothing overflows 1024x640`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 1024, height: 640 });
    const found = [];
    await visitAll(page, async (view) => {
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ preload: false, resultTypes: ["violations"] })
        .analyze();
      for (const { id, impact, nodes } of violations)
        if (impact === "serious" || impact === "critical")
          found.push(`${view}: ${id} at ${nodes[0].html.slice(0, 160)}`);
      const overflowing = await page
        .locator(".top-bar, .play-bar, .panel-tabs, .panel-content, .drawer-content, .dialog")
        .evaluateAll((parts) =>
          parts
            .filter((part) => part.scrollWidth > part.clientWidth + 1)
            .map((part) => part.className),
        );
      found.push(...overflowing.map((part) => `${view}: ${part} overflows`));
    });
    expect(found).toEqual([]);
  });
}

test("a net is drawn, read in the outline, clustered and run by keyboard alone", async ({
  page,
}) => {
  const keys = async (...all) => {
    for (const key of all) await page.keyboard.press(key);
  };
  const command = async (text) => {
    await keys("ControlOrMeta+k");
    await page.keyboard.type(text);
    await expect(page.getByRole("option", { selected: true })).toContainText(text);
    await keys("Enter");
    await expect(page.getByRole("dialog")).toBeHidden();
  };
  await page.goto("/");
  await expect(heading(page)).toBeVisible();
  await command("New");
  await expect(heading(page)).toHaveText("Untitled");
  await keys("p", "Enter", "k", "Enter", "d", "Enter");
  await command("Outline panel");
  const entries = page.getByRole("list", { name: "Nodes" }).getByRole("listitem");
  await expect(entries).toHaveText([
    "p1 Place, 1 tokento t1",
    "t1 Timed transition, deterministic value 1from p1",
  ]);
  await expect(page.getByRole("tab", { name: "Outline" })).toBeFocused();
  await keys("Tab", "Tab", "Space", "ControlOrMeta+e");
  await expect(canvas(page)).toBeFocused();
  await keys("a", "Enter");
  await expect(entries.first()).toContainText("from t1");
  await keys("ControlOrMeta+a");
  await command("Make an LP of the selection");
  await command("LPs panel");
  await expect(page.getByLabel("LP name")).toHaveCount(1);
  await keys("ControlOrMeta+Enter");
  await expect(runState(page)).toHaveText("Finished");
  expect((await reading(page, "t1", "Throughput")).mean).toBe(1);
});

test("a panel that fails leaves the rest of the page, and the document", async ({ page }) => {
  await page.goto("/");
  await page.route("**/OutlinePanel-*", (route) => route.abort());
  await expect(await panel(page, "Outline")).toContainText("This panel failed");
  await find(page, "Threads");
  await expect(heading(page)).toHaveText("Web shop");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true });

  test("a net fills the width and is played by touch", async ({ page }) => {
    await page.goto("/?example=queue");
    await page.getByRole("radio", { name: "Play" }).tap();
    await page.getByRole("radio", { name: "Untimed" }).tap();
    await expect(page.getByRole("region", { name: "Enabled transitions" })).toContainText("arrive");
    expect((await canvas(page).boundingBox()).width).toBe(390);
    await page.touchscreen.tap(...(await onScreen(page, [0, 0])));
    await expect(page.getByRole("status", { name: "Clock" })).toHaveText("firing 1");
    for (const name of ["Run", "Step back", "File"])
      await expect(button(page, name)).toBeInViewport({ ratio: 1 });
  });
});
