import { expect, test } from "@playwright/test";
import { enter, find, inspector, openWorkshop, saved, WORKSHOP } from "./support/shell.ts";

test("a place gets tokens, a capacity, a shared queue and a service time per colour", async ({
  page,
}) => {
  await openWorkshop(page);
  const panel = inspector(page);
  await find(page, "broken");
  await panel.getByRole("button", { name: "One token more" }).click();
  await panel.getByText("Capacity and order").click();
  await enter(panel, "Capacity", "9");
  await panel.getByLabel("Departure order").selectOption("fifo");
  await panel.getByLabel("Kind").selectOption("queueing");
  await panel.getByLabel("Discipline").selectOption("PRIO");
  await enter(panel, "Servers", "2");
  await panel.getByLabel("Sharing").selectOption({ label: "New shared queue" });
  await enter(panel, "Queue name", "bench");
  await panel.getByText("Coloured tokens").click();
  await panel.getByRole("button", { name: "Add colour" }).click();
  await page.getByRole("menuitem", { name: "New colour" }).click();
  const row = panel.getByRole("group", { name: "Colour colour1" });
  await enter(row, "Tokens of colour1", "4");
  await row.getByRole("button", { name: "More settings" }).click();
  await enter(row, "Priority", "7");
  await row.getByLabel("A service time of its own").check();
  await enter(row, "Rate", "5");

  const { broken, bench, colour1 } = await saved(page);
  expect(bench).toMatchObject({ type: "queue", discipline: "PRIO", servers: "2" });
  expect(broken).toMatchObject({
    capacity: "9",
    departure: "fifo",
    queueing: { queue: { shared: bench.id } },
    tokens: [
      { initial: "1" },
      { colour: colour1.id, initial: "4", priority: 7, service: { args: { rate: "5" } } },
    ],
  });
});

test("a law shows its density and mean, and understands a decimal comma", async ({ page }) => {
  await openWorkshop(page);
  const panel = inspector(page);
  await find(page, "mend");
  await enter(panel, "Rate", "0,25");
  await expect(panel.getByText("Mean 4", { exact: true })).toBeVisible();
  await panel.getByLabel("Rate").fill("1,500");
  await expect(panel.getByText("Write 1.500 or 1500")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(panel.getByLabel("Rate")).toHaveValue("0.25");

  await panel.getByLabel("Law", { exact: true }).selectOption("uniform");
  await enter(panel, "Minimum", "3");
  await expect(panel.getByText("The maximum must be the larger.").first()).toBeVisible();
  await panel.getByLabel("Law", { exact: true }).selectOption("empirical");
  await panel.getByRole("button", { name: "Add row" }).click();
  await enter(panel, "Value 3", "7");
  await enter(panel, "Shift", "10");
  await expect(panel.getByText("Mean 13", { exact: true })).toBeVisible();
  await expect(panel.getByRole("img", { name: "Density of the empirical law" })).toBeVisible();
  await panel.getByLabel("Memory").selectOption("age");
  await enter(panel, "Servers", "inf");
  expect((await saved(page)).mend.timing).toEqual({
    kind: "race",
    memory: "age",
    servers: "inf",
    delay: {
      kind: "empirical",
      shift: "10",
      args: { values: ["0.5", "1.5", "7"], weights: ["1", "1", "1"] },
    },
  });
});

test("modes have their own weights and their own column of the incidence grid", async ({
  page,
}) => {
  await openWorkshop(page);
  const panel = inspector(page);
  await find(page, "mend");
  await panel.getByLabel("Timing").selectOption("three-phase");
  await panel.getByLabel("Firings wait in a queue").check();
  await panel.getByLabel("Discipline").selectOption("RR");
  await enter(panel, "Time slice", "0.1");
  await panel.getByText("Modes", { exact: true }).click();
  await panel.getByRole("button", { name: "Add mode" }).click();
  const second = panel.getByRole("group", { name: "Mode mode2" });
  await expect(second.getByLabel("Mode name")).toBeFocused();
  await enter(second, "Weight", "3");
  await enter(second, "Mode name", "pair");
  await enter(panel, "From broken, plain, pair", "2");

  const model = await saved(page);
  const [single, pair] = model.mend.modes;
  expect(pair).toMatchObject({ name: "pair", weight: "3" });
  expect(model.mend.timing.queue).toEqual({ discipline: "RR", quantum: "0.1" });
  expect(model["broken-mend"].terms).toEqual([
    { mode: single.id, count: "1" },
    { mode: pair.id, count: "2" },
  ]);
});

test("an expression completes names and marks its error, which the problems list leads back to", async ({
  page,
}) => {
  await openWorkshop(page);
  const panel = inspector(page);
  await find(page, "mend");
  await panel.getByText("Condition").click();
  await panel.getByLabel("Guard").pressSequentially("#br");
  await expect(page.getByRole("listbox", { name: "Completions" })).toContainText("broken");
  await page.keyboard.press("Enter");
  await page.keyboard.type(" > limit");
  await page.keyboard.press("Enter");
  await expect(panel.getByLabel("Guard")).toHaveValue("#broken > limit");
  await expect(panel.locator("mark")).toHaveText("limit");

  await find(page, "working");
  await page.getByRole("tab", { name: "Problems" }).click();
  await page.getByRole("link", { name: "There is no parameter limit" }).click();
  await expect(panel.getByLabel("Name", { exact: true })).toHaveValue("mend");

  await panel.getByRole("button", { name: "Back to the model" }).click();
  await panel.getByRole("button", { name: "Add parameter" }).click();
  await page.keyboard.type("limit\n");
  await page.getByRole("tab", { name: "Problems" }).click();
  await expect(page.getByText("No problems found")).toBeVisible();
});

test("renaming rewrites expressions, in one undo step, also inside a subnet", async ({ page }) => {
  await openWorkshop(page);
  const panel = inspector(page);
  await enter(panel, "Parameter name", "decay");
  await find(page, "working");
  await enter(panel, "Name", "broken");
  await expect(panel.getByText("Another place is named broken.")).toBeVisible();
  await enter(panel, "Name", "in use");
  await find(page, "fail");
  await expect(panel.getByLabel("Rate")).toHaveValue('decay * #"in use"');
  await page.keyboard.press("ControlOrMeta+z");
  await expect(panel.getByLabel("Rate")).toHaveValue("decay * #working");
  await page.getByRole("button", { name: "Redo" }).click();
  await expect(panel.getByLabel("Rate")).toHaveValue('decay * #"in use"');

  await find(page, "spares");
  await expect(panel.getByText("= 4")).toBeVisible();
  await panel.getByRole("button", { name: "Back to the model" }).click();
  await expect(panel.getByText("Parameters of Store")).toBeVisible();
  await enter(panel.getByRole("group", { name: "Parameter stock" }), "Parameter name", "supply");
  expect((await saved(page)).spares.tokens).toEqual([{ initial: "supply" }]);
});

test("layers take the selection, hide, lock and give their elements back", async ({ page }) => {
  await openWorkshop(page);
  await find(page, "mend");
  await page.getByRole("tab", { name: "Layers" }).click();
  await page.getByRole("button", { name: "New layer from the selection" }).click();
  await page.keyboard.type("Repair\n");
  await find(page, "broken");
  await page.getByRole("tab", { name: "Layers" }).click();
  const layer = page.getByRole("group", { name: "Layer Repair" });
  await layer.getByRole("button", { name: "Move the selection here" }).click();
  await expect(layer).toContainText("2 elements");
  await layer.getByRole("button", { name: "Lock" }).click();
  await layer.getByRole("button", { name: "Hide" }).click();
  const { Repair, mend, broken } = await saved(page);
  expect(Repair).toMatchObject({ hidden: true, locked: true });
  expect([mend.layer, broken.layer]).toEqual([Repair.id, Repair.id]);
  await layer.getByRole("button", { name: "Remove" }).click();
  expect((await saved(page)).mend).not.toHaveProperty("layer");
});

test("the palette does commands, the sheet lists their keys, and the theme lasts", async ({
  page,
}) => {
  await openWorkshop(page);
  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.type("dark");
  await page.keyboard.press("Enter");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText(
    "Find by name",
  );
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("several nodes are edited at once, in one undo step", async ({ page }) => {
  const panel = inspector(page);
  const lp = {
    type: "lp",
    id: "floor",
    name: "floor",
    members: ["working", "broken", "fail", "mend"],
  };
  await openWorkshop(page, { ...WORKSHOP, elements: [...WORKSHOP.elements, lp] });
  await page.keyboard.press("ControlOrMeta+f");
  await page.keyboard.type("floor");
  await page.getByRole("option", { name: "floor" }).click();
  await expect(panel.getByLabel("Tokens", { exact: true })).toHaveAttribute("placeholder", "Mixed");
  await enter(panel, "Tokens", "5");
  await panel.getByRole("radio", { name: "2 transitions" }).click();
  await enter(panel, "Rate", "8");
  const rates = ({ fail, mend }) => [fail, mend].map(({ timing }) => timing.delay.args.rate);
  const model = await saved(page);
  expect([model.working.tokens, model.broken.tokens]).toEqual([
    [{ initial: "5" }],
    [{ initial: "5" }],
  ]);
  expect(rates(model)).toEqual(["8", "8"]);
  await page.keyboard.press("ControlOrMeta+z");
  expect(rates(await saved(page))).toEqual(["wear * #working", "2"]);
});

test("an arc gets another multiplicity, kind and shape", async ({ page }) => {
  const panel = inspector(page);
  const elements = WORKSHOP.elements.map((each) =>
    each.id === "working-fail" ? { ...each, terms: [{ count: "-1" }] } : each,
  );
  await openWorkshop(page, { ...WORKSHOP, elements });
  await page.getByRole("tab", { name: "Problems" }).click();
  await page.getByRole("link", { name: "multiplicity -1" }).click();
  await expect(panel.getByRole("heading", { name: "working → fail" })).toBeVisible();
  await enter(panel, "Multiplicity", "2");
  await panel.getByLabel("Kind").selectOption("inhibitor");
  await panel.getByLabel("Smooth curve").check();
  expect((await saved(page))["working-fail"]).toMatchObject({
    kind: "inhibitor",
    terms: [{ count: "2" }],
    spline: true,
  });
});

test("a panel that fails leaves the model and the rest of the page", async ({ page }) => {
  await openWorkshop(page);
  await find(page, "mend");
  await page.evaluate(() => {
    Number.prototype.toPrecision = () => {
      throw new Error("Out of digits.");
    };
  });
  await enter(inspector(page), "Rate", "3");
  await expect(page.getByRole("alert")).toHaveText("This panel failed: Out of digits.");
  expect((await saved(page)).mend.timing.delay.args.rate).toBe("3");
});
