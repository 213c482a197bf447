import { expect, test } from "@playwright/test";
import { lawOf } from "../src/model/laws/index.ts";
import { place, race, transition } from "../src/testing/net.ts";
import {
  button,
  choose,
  click,
  downloadOf,
  drag,
  lasso,
  openModel,
  pressKey,
} from "./support/board.ts";
import { find, inspector } from "./support/shell.ts";

const geometric = race(lawOf("geometric", "0.5", "1"));
const at = (x, y = 200) => ({ x, y });

test("an untimed net is corrected in mid-game, and an exported trace is played", async ({
  page,
}) => {
  await openModel(page, [
    place("A", 1, at(100)),
    transition("go", geometric, "A -> B", at(250)),
    place("B", 0, at(400)),
    transition("back", geometric, "B ->", at(250, 320)),
  ]);
  await find(page, "go");
  await expect(inspector(page).getByLabel("Law", { exact: true })).toHaveValue("geometric");
  await choose(page, "Play");
  await choose(page, "Untimed");
  const enabled = page.getByRole("region", { name: "Enabled transitions" });
  const trace = page.getByRole("table", { name: "Trace" });
  await expect(enabled).toContainText("go");
  await click(page, [250, 200]);
  await expect(enabled).toContainText("back");
  await pressKey(page, "a");
  await drag(page, [250, 320], [100, 200]);
  await expect(page.getByText("The game goes on from its present marking.")).toBeVisible();
  await expect(trace.getByRole("row")).toHaveCount(0);
  await expect(enabled).toContainText("back");
  await pressKey(page, "ArrowRight");
  await expect(enabled).toContainText("go");

  await choose(page, "Timed");
  for (let step = 0; step < 3; step++) await pressKey(page, "ArrowRight");
  await expect(trace.getByRole("row")).toHaveCount(3);
  const lines = await trace.getByRole("row").allTextContents();
  const text = await downloadOf(page, () => button(page, "Export the trace as CSV").click());
  await choose(page, "Untimed");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Open a trace and play it").click(),
  ]);
  await chooser.setFiles({
    name: "trace.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(text, "latin1"),
  });
  await expect(trace.getByRole("row").first()).toHaveText(lines[0]);
  await expect(trace.getByRole("row").nth(2)).toHaveText(lines[2]);
});

test("a conflict between two instances is cut, and one of races says why it cannot be", async ({
  page,
}) => {
  const net = (timing) => [
    place("Shared", 1, at(400)),
    { type: "subnet", id: "user", name: "User", ports: ["use"] },
    { ...transition("use", timing, "->")[0], subnet: "user" },
    ...[
      ["a", 100],
      ["b", 600],
    ].flatMap(([id, x]) => [
      { type: "instance", id, name: id, ...at(x), definition: "user" },
      ...["input", "output"].map((kind) => ({
        type: "arc",
        id: id + kind,
        kind,
        place: "Shared",
        transition: `${id}/use`,
      })),
    ]),
  ];
  const prompt = page.getByRole("alert", { name: "The lasso cuts a region" });
  for (const [kind, name] of [
    ["race", "Races"],
    ["three-phase", "Queues"],
  ]) {
    await openModel(
      page,
      net({
        kind,
        delay: geometric.delay,
        ...(kind !== "race" && { queue: { discipline: "PS" } }),
      }),
      name,
    );
    await pressKey(page, "l");
    await lasso(page, [490, 130], [690, 270]);
    await expect(prompt).toContainText(
      kind === "race" ? "a.use is a race" : "two processors can settle",
    );
  }
  await button(page, "Assign priorities and cut").click();
  await expect(prompt).toBeHidden();
  await find(page, "b");
  await expect(inspector(page)).toContainText("usePriority");
});
