import { expect, test } from "@playwright/test";
import { PN1, rated, ring } from "../src/testing/exact.ts";
import { law, place, race, transition } from "../src/testing/net.ts";
import { click, openModel, pixels } from "./support/board.ts";
import { enter } from "./support/shell.ts";

const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
const exactRow = (page, name) =>
  page.getByRole("table", { name: "Exact values" }).getByRole("row", { name });
const OVERLAY = 2;

async function analyse(page, elements, positions = {}) {
  const placed = elements.flat().map((element) => {
    const [x, y] = positions[element.id] ?? [];
    return x === undefined ? element : { ...element, x, y };
  });
  await openModel(page, placed);
  await page.getByRole("radio", { name: "Analyse" }).click();
}

async function explore(page) {
  await page.getByRole("tab", { name: "Reachability" }).click();
  await button(page, "Explore").click();
}

/** Choosing it changes what is painted over the net. */
async function choose(page, choice) {
  const before = await pixels(page, OVERLAY);
  await choice.click();
  await expect(choice).toHaveAttribute("aria-pressed", "true");
  await expect.poll(() => pixels(page, OVERLAY)).not.toEqual(before);
}

const PN1_AT = {
  p5: [0, 40],
  t5: [100, 40],
  p1: [200, 40],
  t1: [300, 40],
  p3: [400, 40],
  t3: [500, -40],
  p7: [400, 130],
  p6: [0, 220],
  t6: [100, 220],
  p2: [200, 220],
  t2: [300, 220],
  p4: [400, 220],
  t4: [500, 300],
};

test("PN1 shows its semiflows, bounds, regions and the relations of a transition", async ({
  page,
}) => {
  await analyse(page, PN1.elements, PN1_AT);
  await expect(page.getByText("Class: general")).toBeVisible();
  await choose(page, button(page, "p1 + 2 p3 + p5 = 4"));
  await choose(page, button(page, "t1 + t3 + 2 t5"));
  await page.getByText("Place bounds").click();
  await expect(
    page.getByRole("tabpanel", { name: "Structure" }).getByRole("row", { name: "p3 ≤ 2" }),
  ).toBeVisible();
  await page.getByText("Minimum regions").click();
  await choose(page, button(page, "R1 p1, p2, p7, t1 and t2"));
  await click(page, PN1_AT.t2);
  await expect(button(page, "Mutual exclusion: t4 and t6")).toBeVisible();
  await choose(page, button(page, "Structural conflict: t1"));

  await explore(page);
  await expect(button(page, "M25")).toBeInViewport();
  await button(page, "Fit the graph").click();
  await expect(button(page, "M25")).not.toBeInViewport();
});

const QUEUE = [
  place("Q", 0, { capacity: "3" }),
  transition("arrive", rated(0.5), "-> Q"),
  transition("serve", rated(1), "Q ->"),
];
const QUEUE_AT = { arrive: [100, 100], Q: [200, 100], serve: [300, 100] };

test("the exact solution stands beside a simulation, and follows time and edits", async ({
  page,
}) => {
  await analyse(page, QUEUE, QUEUE_AT);
  await page.getByRole("tab", { name: "Exact solution" }).click();
  await expect(page.getByRole("status", { name: "The Markov chain" })).toContainText("4 tangible");
  await button(page, "Simulate to compare").click();
  await expect(exactRow(page, "Q Mean tokens")).toContainText(/0\.7333333\s*0\.7\d+ ± 0\.0/, {
    timeout: 30_000,
  });

  await enter(page, "At time", "0");
  await button(page, "Solve").click();
  await expect(exactRow(page, "arrive Throughput")).toHaveText(/Throughput\s*0\.5$/);

  await click(page, QUEUE_AT.serve);
  await page.keyboard.press("Delete");
  await expect(exactRow(page, "serve Throughput")).toHaveCount(0);
  await expect(page.getByText("1 place, 1 transition, 1 arc")).toBeVisible();
});

test("a deadlock comes with its sequence, and a small graph is drawn", async ({ page }) => {
  await analyse(
    page,
    [
      [place("X", 1), place("Y", 1), place("HasX"), place("<b>")],
      transition("takeX", rated(1), "X -> HasX"),
      transition("takeY", rated(1), "Y -> <b>"),
      transition("end", rated(1), "HasX + Y -> X + Y"),
    ],
    {
      X: [0, 0],
      takeX: [100, 0],
      HasX: [200, 0],
      end: [100, 80],
      Y: [0, 160],
      takeY: [100, 160],
      "<b>": [200, 160],
    },
  );
  await explore(page);
  await expect(page.getByRole("list", { name: "Verdicts" }).getByRole("listitem")).toHaveText([
    /Yes: 1 deadlock$/,
    /Bounded by 1 token$/,
    /Not live$/,
    /Not reversible$/,
  ]);
  const markings = page.getByRole("figure", { name: "Reachability graph" }).getByRole("button");
  await expect(markings).toHaveText(["X + Y", "Y + HasX", "X + <b>", "HasX + <b>"]);
  await choose(page, markings.nth(1));
  await choose(page, button(page, /^Firing takeX, takeY leaves HasX \+ <b>/));
});

test("a marked graph shows its critical cycle, and is pointed to simulation", async ({ page }) => {
  const fixed = (value) => race(law("deterministic", { value }), "inf");
  await analyse(
    page,
    [
      [place("A", 2), place("B")],
      transition("go", fixed(3), "A -> B"),
      transition("back", fixed(4), "B -> A"),
    ],
    { A: [0, 80], go: [100, 0], B: [200, 80], back: [100, 160] },
  );
  await choose(page, button(page, /^Cycle time 3\.5: a delay of 7 for 2 tokens/));
  await page.getByRole("tab", { name: "Exact solution" }).click();
  await expect(page.getByRole("alert")).toContainText(
    "Transition go has several delays under way in the marking 2 A",
  );
  await button(page, "Simulate").click();
  await expect(page.getByRole("table", { name: "Results", exact: true })).toBeVisible();
});

test("an unbounded net names its place, and a long exploration can be cancelled", async ({
  page,
}) => {
  await analyse(page, [place("Q"), transition("arrive", rated(1), "-> Q")], QUEUE_AT);
  await explore(page);
  await expect(page.getByRole("status", { name: "The state space" })).toContainText("unbounded: Q");
  await choose(page, button(page, "Each turn of arrive adds Q."));

  await analyse(page, ring(Array(10).fill(1), 30).model.elements);
  await explore(page);
  await expect(page.getByText(/^Exploring: [\d,]+ markings/)).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText("It was cancelled.")).toBeVisible();
  await expect
    .poll(() => page.workers().filter((each) => each.url().includes("analyser")))
    .toHaveLength(1);
});
