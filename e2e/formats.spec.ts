import { readFile } from "node:fs/promises";
import { expect, test } from "@playwright/test";
import { packLink } from "../src/formats/share-link.ts";
import { fixturePath, fixtureText, readFixture } from "../src/testing/fixtures.ts";
import { button, choose, reading, runToEnd } from "./support/board.ts";
import {
  chooseFile,
  downloaded,
  enter,
  fileMenu,
  find,
  heading,
  inspector,
  openWorkshop,
  saved,
  WORKSHOP,
} from "./support/shell.ts";

const SAMPLE = "version-1.petri.json";
const dialog = (page) => page.getByRole("dialog");

async function open(page, ...names) {
  await page.goto("/");
  await page.getByLabel("Model file").setInputFiles(names.map(fixturePath));
}

async function pick(page, label, name, buffer) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, label).click(),
  ]);
  await chooser.setFiles({ name, mimeType: "text/plain", buffer });
}

async function exported(page, format) {
  await fileMenu(page, "Export");
  await page.getByLabel("Format").selectOption(format);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download").click(),
  ]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

test("a net without positions is laid out, and its report says how its timing is read", async ({
  page,
}) => {
  await open(page, "cafe.pnml");
  await expect(page.getByRole("button", { name: /^Undo/ })).toBeEnabled();
  const { Idle, skip, drink } = await saved(page);
  expect(Idle.x).toBeLessThan(skip.x);
  expect(skip.y).not.toBe(drink.y);
  await button(page, "Import report").click();
  await expect(dialog(page)).toContainText("read as pm4py means it");
});

test("a net without timing says what a run would assume, and goes to the token game", async ({
  page,
}) => {
  await page.goto("/");
  await chooseFile(
    page,
    "plain.pnml",
    fixtureText("cafe.pnml").replace(/<toolspecific.*?<\/toolspecific>/gs, ""),
  );
  await expect(page.getByText("assumes rate 1")).toBeVisible();
  await button(page, "Play the token game").click();
  await expect(page.getByRole("radio", { name: "Untimed" })).toBeChecked();
  await expect(button(page, "Step forward")).toBeEnabled();
});

test("a subprocess of WoPeD opens as a subnet, and the report says how its times are read", async ({
  page,
}) => {
  const step = (from, id, to, more = "") =>
    `<place id="${from}"/><place id="${to}"/><transition id="${id}">${more}</transition>
    <arc source="${from}" target="${id}"/><arc source="${id}" target="${to}"/>`;
  const timed = '<toolspecific tool="WoPeD"><time>5</time></toolspecific>';
  await page.goto("/");
  await chooseFile(
    page,
    "claims.pnml",
    `<pnml><net id="noID">${step("in", "check", "out")}<page id="check"><net>${step("in", "sign", "out", timed)}</net></page></net></pnml>`,
  );
  await expect(heading(page)).toHaveText("claims");
  await button(page, "Import report").click();
  await expect(dialog(page)).toContainText("WoPeD's times are read as the means");
  await page.keyboard.press("Escape");
  const { elements } = await downloaded(page, () => page.keyboard.press("ControlOrMeta+s"));
  const named = (wanted) => elements.filter(({ name }) => name === wanted);
  expect(named("check")).toContainEqual(
    expect.objectContaining({ type: "instance", definition: named("sign")[0].subnet }),
  );
});

test("when the first net of a project is refused, another can be chosen", async ({ page }) => {
  await openWorkshop(page);
  const swapped = fixtureText("cafe.PNPRO").replace(
    /(<gspn .*?<\/gspn>)\s*(<gspn .*?<\/gspn>)/s,
    "$2$1",
  );
  await chooseFile(page, "cafe.PNPRO", swapped);
  await expect(dialog(page).getByRole("alert")).toContainText("is fluid");
  await button(dialog(page), "Café").click();
  await expect(heading(page)).toHaveText("Café");
});

test("files that a model needs are asked for, or taken from those opened with it", async ({
  page,
}) => {
  await open(page, "cafe.def", "cafe.net");
  await expect(heading(page)).toHaveText("cafe");
  expect(await saved(page)).toHaveProperty("full.type", "measure");

  const law = '"Empirical" pdf_filename="data\\bins.txt"';
  await chooseFile(page, "bar.qpe", fixtureText("cafe.qpe").replace('"Exponential"', law));
  await expect(dialog(page)).toContainText("data\\bins.txt");
  await pick(page, "Choose the file…", "renamed.txt", Buffer.from("1;3"));
  await expect(heading(page)).toHaveText("bar");
  expect((await saved(page))["Café €"].queueing.service.args.weights).toEqual(["1", "3"]);
});

test("measurements are pasted or loaded into a law, and a doubtful comma is asked about", async ({
  page,
}) => {
  await openWorkshop(page);
  await find(page, "mend");
  await inspector(page).getByLabel("Law", { exact: true }).selectOption("empirical");
  await button(page, "Paste or load data…").click();
  await dialog(page).getByLabel("Data", { exact: true }).fill("1,5\n2,5\n1,5");
  await expect(dialog(page)).toContainText('Line 1: "1,5" can be one number or two');
  await page.getByLabel("A comma marks").selectOption("decimal");
  await expect(dialog(page)).toContainText("Mean 1.833");
  await pick(
    page,
    "Load a file…",
    "times.csv",
    Buffer.from("\uFEFFDurée;Fois\r\n0,5;3\r\n4;1\r\n", "utf16le"),
  );
  await expect(dialog(page)).toContainText("Mean 1.375");
  await button(page, "Use 2 rows").click();
  expect((await saved(page)).mend.timing.delay.args).toEqual({
    values: ["0.5", "4"],
    weights: ["3", "1"],
  });
});

test("a replay keeps its order in a run, says when it runs out, and can be made periodic", async ({
  page,
}) => {
  await page.goto("/");
  const law = '"Replay" replay_filename="times.txt"';
  await chooseFile(page, "bar.qpe", fixtureText("cafe.qpe").replace('"Exponential"', law));
  await pick(page, "Choose the file…", "times.txt", Buffer.from("4;1;0;2"));
  await expect(heading(page)).toHaveText("bar");
  await choose(page, "Run");
  await button(page, "Run").click();
  await expect(page.getByText("At time 3, place Café € has used all 4 values")).toBeVisible();

  await choose(page, "Edit");
  await find(page, "Café €");
  await inspector(page).getByLabel("Law", { exact: true }).selectOption("periodic");
  await expect(inspector(page)).toContainText("Mean 1.75, sum 7");
  await button(page, "Paste or load data…").click();
  const log = Array.from({ length: 30_000 }, (_, at) => `${at},${[3, 3, 1, 1][at % 4]}`);
  await pick(page, "Load a file…", "log.csv", Buffer.from(`at,took\n${log.join("\n")}`));
  await expect(dialog(page)).toContainText("Only the start is shown");
  await button(page, "Clear").click();
  await dialog(page)
    .getByLabel("Data", { exact: true })
    .fill(`at,took\n${log.slice(0, 4).join("\n")}`);
  await button(page, "Use 4 rows").click();
  await expect(
    inspector(page).getByRole("img", { name: "The 4 values in their order" }),
  ).toBeVisible();
  await choose(page, "Run");
  await runToEnd(page);
  expect((await reading(page, "again", "Throughput")).mean).toBeCloseTo(1, 1);
});

test("the export dialog says what a format lacks before anything is saved", async ({ page }) => {
  await open(page, SAMPLE);
  await expect(heading(page)).toHaveText("Café €");
  await fileMenu(page, "Export");
  await page.getByLabel("Format").selectOption(".PNPRO");
  await expect(dialog(page)).toContainText("GreatSPN cannot hold queues: Ordering.");
  await expect(button(page, "Download")).toBeDisabled();
  await page.getByLabel("Format").selectOption(".pnml");
  await expect(dialog(page)).toContainText("Other tools will not see queues: Ordering.");
  await button(page, "Cancel").click();

  const pnml = await exported(page, ".pnml");
  expect(readFixture(pnml.name, pnml.bytes).model).toEqual(readFixture(SAMPLE).model);
  expect(String((await exported(page, ".tex")).bytes)).toContain("{Ordering};");
});

test("a .net is downloaded with its .def", async ({ page }) => {
  await openWorkshop(page);
  const names = [];
  page.on("download", (download) => names.push(download.suggestedFilename()));
  await exported(page, ".net");
  await expect.poll(() => names.toSorted()).toEqual(["Workshop.def", "Workshop.net"]);
});

test("the PNG and the SVG show the same picture", async ({ page }) => {
  await open(page, SAMPLE);
  await expect(heading(page)).toHaveText("Café €");
  const [png, svg] = [await exported(page, ".png"), await exported(page, ".svg")];
  expect([png.name, svg.name]).toEqual(["Café €.png", "Café €.svg"]);
  const sources = [
    `data:image/png;base64,${png.bytes.toString("base64")}`,
    `data:image/svg+xml;base64,${svg.bytes.toString("base64")}`,
  ];
  const { ink, different } = await page.evaluate(async (urls) => {
    const images = urls.map((src) => Object.assign(new Image(), { src }));
    await Promise.all(images.map((image) => image.decode()));
    const { width, height } = images[0];
    const [one, other] = images.map((image) => {
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context.fillStyle = "white";
      context.fillRect(0, 0, width, height);
      context.drawImage(
        image,
        0,
        0,
        image === images[0] ? width : 3 * image.width,
        image === images[0] ? height : 3 * image.height,
      );
      return context.getImageData(0, 0, width, height).data;
    });
    return {
      ink: one.filter((value) => value < 245).length,
      different: one.filter((value, at) => Math.abs(value - other[at]) > 10).length,
    };
  }, sources);
  // Only the fonts differ.
  expect(different / ink).toBeLessThan(0.2);
});

test("a shared link opens the model elsewhere, and leaves the visitor's own work alone", async ({
  page,
  context,
  browser,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, SAMPLE);
  await expect(heading(page)).toHaveText("Café €");
  await fileMenu(page, "Share a link");
  await expect(button(page, "Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());

  const visitor = await browser.newPage();
  await openWorkshop(visitor);
  await find(visitor, "mend");
  await enter(inspector(visitor), "Rate", "9");
  await visitor.goto(link);
  await expect(heading(visitor)).toHaveText("Café €");
  await visitor.reload();
  await expect(heading(visitor)).toHaveText("Café €");
  expect((await saved(visitor)).Short).toMatchObject({ until: 200, seed: 7 });
  await find(visitor, "come");
  await enter(inspector(visitor), "Rate", "4");
  await expect(visitor).not.toHaveURL(/#/);

  await visitor.goto(link.slice(0, -40));
  await expect(visitor.getByRole("alert")).toContainText("cut short");
  await fileMenu(visitor, "Recent models");
  await dialog(visitor)
    .getByRole("button", { name: /^Workshop/ })
    .click();
  await expect(heading(visitor)).toHaveText("Workshop");
  expect((await saved(visitor)).mend.timing.delay.args.rate).toBe("9");
  await visitor.close();
});

test("the embed view plays in a page of another origin, which keeps its place and focus", async ({
  page,
  baseURL,
}) => {
  const source = `${baseURL}?embed#${await packLink(WORKSHOP)}`;
  await page.setContent(`<div style="height: 900px">A course</div>
    <iframe src="${source}" width="720" height="480"></iframe><div style="height: 900px"></div>`);
  const frame = page.frameLocator("iframe");
  await expect(button(frame, "Step forward")).toBeEnabled();
  expect(await page.evaluate(() => [scrollY, document.activeElement.tagName])).toEqual([0, "BODY"]);
  await expect(button(frame, "File")).toHaveCount(0);
  await expect(frame.getByRole("link", { name: "Open in Petriloom" })).toHaveAttribute(
    "href",
    source.replace("?embed", ""),
  );
  await page.locator("iframe").scrollIntoViewIfNeeded();
  await button(frame, "Step forward").click();
  await expect(frame.getByRole("status", { name: "Clock" })).toContainText(/(firing|event) 1/);

  await frame.getByRole("application").hover();
  const before = await page.evaluate(() => scrollY);
  await page.mouse.wheel(0, 100);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before);
});
