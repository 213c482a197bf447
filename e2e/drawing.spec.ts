import { expect, test } from "@playwright/test";
import { immediate, place, transition } from "../src/testing/net.ts";
import {
  button,
  cameraOf,
  canvas,
  click,
  drag,
  onScreen,
  openModel,
  panel,
  pixels,
  pressKey,
} from "./support/board.ts";
import { fileMenu, find, inspector, saved } from "./support/shell.ts";

const ROW = [
  place("A", 1),
  place("B", 0, { x: 400, y: 60 }),
  transition("t", immediate, "A -> B", { x: 120, y: 20 }),
];
const positions = async (page, ...names) => {
  const elements = await saved(page);
  return names.map((name) => [elements[name].x, elements[name].y]);
};
const ofType = (elements, type) => Object.values(elements).filter((each) => each.type === type);

test("dragging from a node makes the arc and the other kind of node, and never an arc between two of a kind", async ({
  page,
}) => {
  await page.goto("/");
  await fileMenu(page, "New");
  await pressKey(page, "p");
  await click(page, [203, 197]);
  await pressKey(page, "v");
  await drag(page, [228, 200], [300, 200], [362, 203]);
  await drag(page, [378, 200], [450, 200], [520, 200]);
  await pressKey(page, "a");
  await drag(page, [520, 200], [200, 200]);
  await pressKey(page, "n");
  await click(page, [200, 320]);
  await inspector(page).locator("textarea").fill("<b>a note</b>");
  const drawn = await saved(page);
  expect([drawn.p1, drawn.t1, drawn.p2]).toMatchObject([
    { x: 200, y: 200 },
    { x: 360, y: 200 },
    { x: 520, y: 200 },
  ]);
  expect(ofType(drawn, "transition")).toHaveLength(2);
  expect(ofType(drawn, "arc").map(({ kind }) => kind)).toEqual([
    "input",
    "output",
    "input",
    "output",
  ]);
  expect(ofType(drawn, "note")[0].text).toBe("<b>a note</b>");
  await canvas(page).focus();
  for (let step = 0; step < 6; step++) await page.keyboard.press("ControlOrMeta+z");
  expect(await saved(page)).toEqual({});
});

test("arcs bend and stick to their nodes, labels move, and Escape gives a drag up", async ({
  page,
}) => {
  await openModel(page, ROW);
  await drag(page, [260, 40], [260, 100], [260, 140]);
  await drag(page, [0, 28], [0, -20], [0, -40]);
  const before = await pixels(page, 0);
  await page.mouse.move(...(await onScreen(page, [400, 60])));
  await page.mouse.down();
  await page.mouse.move(...(await onScreen(page, [300, -40])), { steps: 3 });
  await expect.poll(() => pixels(page, 0)).not.toBe(before);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  // Within reach of the line through A, the guide takes it there.
  await drag(page, [400, 60], [420, 30], [440, 3]);
  const elements = await saved(page);
  expect(elements.B).toMatchObject({ x: 440, y: 0 });
  expect(ofType(elements, "arc")[1].bends).toEqual([{ x: 260, y: 140 }]);
  expect(elements.A.label.y).toBeLessThan(-30);
});

test("a band selects, and the selection is aligned, distributed, flipped, rotated, duplicated and deleted", async ({
  page,
}) => {
  await openModel(page, ROW);
  await drag(page, [-50, -60], [200, 0], [450, 110]);
  await expect(inspector(page).getByRole("heading")).toContainText(/\d elements/);
  for (const item of ["Align top", "Distribute across"]) {
    await button(page, "Align").click();
    await page.getByRole("menuitem", { name: item }).click();
  }
  expect(await positions(page, "A", "t", "B")).toEqual([
    [0, 0],
    [200, 0],
    [400, 0],
  ]);
  await button(page, "Flip left to right").click();
  await button(page, "Rotate").click();
  expect(await positions(page, "A", "t", "B")).toEqual([
    [200, 200],
    [200, 0],
    [200, -200],
  ]);
  await button(page, "Duplicate").click();
  const doubled = await saved(page);
  expect(["place", "transition", "arc"].map((type) => ofType(doubled, type).length)).toEqual([
    4, 2, 4,
  ]);
  await pressKey(page, "Delete");
  expect(Object.keys(await saved(page))).toHaveLength(5);
});

test("a part is copied into another tab", async ({ page, context }) => {
  await openModel(page, ROW);
  await pressKey(page, "ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+c");
  const other = await context.newPage();
  await other.goto("/");
  await fileMenu(other, "New");
  await pressKey(other, "ControlOrMeta+v");
  await expect(inspector(other).getByRole("heading")).toContainText("elements");
  expect(Object.keys(await saved(other))).toEqual(expect.arrayContaining(["A", "B", "t"]));
});

test("a heap of nodes is laid out, in one undo step", async ({ page }) => {
  await openModel(page, [place("A"), place("B"), transition("t", immediate, "A -> B")]);
  await pressKey(page, "Shift+L");
  await expect(button(page, "Undo")).toBeEnabled();
  const [a, t, b] = (await positions(page, "A", "t", "B")).map(([x]) => x);
  expect(Math.min(t - a, b - t)).toBeGreaterThan(50);
  await page.keyboard.press("ControlOrMeta+z");
  expect(await positions(page, "A", "t", "B")).toEqual([
    [0, 0],
    [0, 0],
    [0, 0],
  ]);
});

test("the wheel pans, a pinch zooms, the minimap steers, and find and fit bring the net back", async ({
  page,
}) => {
  await openModel(page, [ROW, place("Far", 0, { x: 3000, y: 2000 })].flat());
  const fitted = await cameraOf(page);
  await canvas(page).hover();
  await page.keyboard.down("Control");
  for (let turn = 0; turn < 8; turn++) await page.mouse.wheel(0, -20);
  await page.keyboard.up("Control");
  const zoomed = await cameraOf(page);
  expect(zoomed.zoom).toBeGreaterThan(4 * fitted.zoom);
  await page.mouse.wheel(30, 50);
  await expect.poll(() => cameraOf(page)).toMatchObject({ x: zoomed.x - 30, y: zoomed.y - 50 });
  await page.getByRole("img", { name: "Minimap" }).click({ position: { x: 12, y: 12 } });
  expect((await onScreen(page, [0, 0]))[0]).toBeGreaterThan(0);
  await find(page, "Far");
  expect((await onScreen(page, [3000, 2000]))[0]).toBeLessThan(968);
  await button(page, "Zoom to fit").click();
  expect(await cameraOf(page)).toEqual(fitted);
});

test("a locked layer cannot be moved, and a hidden one does not show", async ({ page }) => {
  await openModel(page, [
    { type: "layer", id: "back", name: "Back", locked: true },
    { ...ROW[0], layer: "back" },
    ROW.slice(1).flat(),
  ]);
  await drag(page, [0, 0], [0, 40], [0, 80]);
  expect(await positions(page, "A")).toEqual([[0, 0]]);
  const shown = await pixels(page, 0);
  await (await panel(page, "Layers")).getByRole("button", { name: /^Hide/ }).click();
  await expect.poll(() => pixels(page, 0)).not.toBe(shown);
});

test.describe("by touch", () => {
  test.use({ hasTouch: true });

  test("a tap draws, one finger moves a node or pans, and two zoom", async ({ page, context }) => {
    await openModel(page, ROW);
    const device = await context.newCDPSession(page);
    const swipe = async (...frames) => {
      for (const [at, frame] of [...frames, []].entries()) {
        const type = at === 0 ? "touchStart" : frame.length > 0 ? "touchMove" : "touchEnd";
        await device.send("Input.dispatchTouchEvent", {
          type,
          touchPoints: frame.map(([x, y], id) => ({ x, y, id })),
        });
      }
    };
    await button(page, "Place").tap();
    await page.touchscreen.tap(...(await onScreen(page, [200, 160])));
    await button(page, "Select").tap();
    await swipe(
      ...(await Promise.all(
        [
          [0, 0],
          [0, -40],
          [0, -100],
        ].map(async (point) => [await onScreen(page, point)]),
      )),
    );
    expect(await positions(page, "p1", "A")).toEqual([
      [200, 160],
      [0, -100],
    ]);
    const before = await cameraOf(page);
    await swipe([[700, 100]], [[720, 100]], [[760, 100]]);
    await expect.poll(async () => (await cameraOf(page)).x).toBeCloseTo(before.x + 60);
    await swipe(
      [
        [600, 100],
        [700, 100],
      ],
      [
        [575, 100],
        [725, 100],
      ],
      [
        [550, 100],
        [750, 100],
      ],
    );
    await expect.poll(async () => (await cameraOf(page)).zoom).toBeCloseTo(2 * before.zoom);
  });
});
