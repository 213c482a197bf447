import type { ExactResults } from "../exact/results.ts";
import type { Model } from "../model/types.ts";
import { rated, ring } from "../testing/exact.ts";
import { modelOf, place, transition } from "../testing/net.ts";
import { solved } from "../testing/solved.ts";
import { withSite } from "./app.ts";
import { median, printRow, repeat, spread } from "./measure.ts";
import { measureCommand } from "./memory.ts";

/** Ten unequal servers in a ring: 10 jobs give 92,378 markings, and 15 give 1,307,504. */
const RATES = [1, 1.9, 1.3, 1.6, 1.1, 2, 1.4, 1.7, 1.2, 1.5];
const [FEW_JOBS, MANY_JOBS] = [10, 15];
const TIMES = 3;

export async function benchAnalysis(): Promise<void> {
  console.log(`\nExact solution of a closed ring of ${RATES.length} queues (medians of ${TIMES})`);
  const medians: number[] = [];
  for (const jobs of [FEW_JOBS, MANY_JOBS]) {
    const { model, throughput } = ring(RATES, jobs);
    const solutions = await repeat(async () => solved(model), TIMES);
    const [{ states, transitions, relativeError }] = solutions;
    const each = solutions.map(({ run }) => (1e6 * run.seconds) / states.tangible);
    medians.push(median(each));
    printRow(
      `${states.tangible.toLocaleString("en")} markings`,
      spread(each, " µs each", 1),
      `error ${Math.abs(transitions[0].throughput.mean / throughput - 1).toExponential(0)}, bound ${relativeError.toExponential(0)}`,
    );
  }
  printRow("Time per marking, large to small", `${(medians[1] / medians[0]).toFixed(2)}x`);
  printRow("Peak memory of the process", `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
}

/** Ciardo and Tilgner's four cells with so many cards each: 5 give 2,546,432 markings. */
function kanban(cards: number): Model {
  const passing = [0.84, 0.98, 0.91, 0.77];
  const redoing = [0.36, 0.42, 0.39, 0.33];
  return modelOf(
    ...[1, 2, 3, 4].flatMap((cell, at) => [
      [
        place(`cards${cell}`, cards),
        place(`work${cell}`),
        place(`back${cell}`),
        place(`out${cell}`),
      ],
      transition(`ok${cell}`, rated(passing[at]), `work${cell} -> out${cell}`),
      transition(`redo${cell}`, rated(redoing[at]), `work${cell} -> back${cell}`),
      transition(`return${cell}`, rated(0.3), `back${cell} -> work${cell}`),
    ]),
    transition("enter", rated(1), "cards1 -> work1"),
    transition("fork", rated(0.4), "out1 + cards2 + cards3 -> cards1 + work2 + work3"),
    transition("join", rated(0.5), "out2 + out3 + cards4 -> cards2 + cards3 + work4"),
    transition("leave", rated(0.9), "out4 -> cards4"),
  );
}

/** Hermanns, Meyer-Kayser and Siegle's Coxian queue before an exponential one, each with so much room. */
function tandem(room: number): Model {
  return modelOf(
    [
      place("first", 0, { capacity: String(room) }),
      place("second", 0, { capacity: String(room) }),
      place("early", 1),
      place("late"),
    ],
    transition("arrive", rated(4 * room), "-> first"),
    transition("pass", rated(1.8), "first + early -> second + early"),
    transition("turn", rated(0.2), "first + early -> first + late"),
    transition("end", rated(2), "first + late -> second + early"),
    transition("leave", rated(4), "second ->"),
  );
}

const LITERATURE = {
  "Kanban, 4 cards": kanban(4),
  "Kanban, 5 cards": kanban(5),
  "Tandem, room for 255": tandem(255),
  "Tandem, room for 511": tandem(511),
};

/** Each by the command, as a process of its own, and the largest in the page too. */
export async function benchLiterature(): Promise<void> {
  console.log("\nExact solution of nets from the literature (one run each)");
  for (const [name, model] of Object.entries(LITERATURE)) {
    const { megabytes, output } = await measureCommand(model, "solve", "--json");
    const { states, run }: ExactResults = JSON.parse(output);
    const each = (total: number): number => total / states.tangible;
    printRow(
      name,
      `${states.tangible.toLocaleString("en")} markings`,
      `${each(1e6 * run.seconds).toFixed(1)} µs each`,
      `${each(2 ** 20 * megabytes).toFixed(0)} bytes each`,
    );
  }
  await withSite(async (site) => {
    const { page } = await site.open({ ...kanban(5), name: "Kanban" });
    await page.keyboard.press("ControlOrMeta+k");
    await page.keyboard.type("Solve exactly\n");
    const start = performance.now();
    await page.getByRole("status", { name: "The Markov chain" }).waitFor({ timeout: 600_000 });
    printRow(
      "Kanban, 5 cards, in the page",
      `${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
  });
}
