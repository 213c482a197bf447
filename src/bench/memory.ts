import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { webShop } from "../examples/web-shop.ts";
import { writeNative } from "../formats/native/write.ts";
import { Game } from "../game/game.ts";
import type { Model } from "../model/types.ts";
import { IS_SHORT, printRow } from "./measure.ts";
import { generate } from "./nets.ts";

const COMMAND = fileURLToPath(new URL("../../node/petriloom.js", import.meta.url));
const REPORT = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

/** The peak memory in MB, the seconds and the output of the command, as a process of its own. */
export async function measureCommand(
  model: Model,
  command: string,
  ...flags: (string | number)[]
): Promise<{ megabytes: number; seconds: number; output: string }> {
  const folder = await mkdtemp(join(tmpdir(), "petriloom-"));
  const path = join(folder, "net.petri.json");
  try {
    await writeFile(path, writeNative(model));
    const start = performance.now();
    const { stdout, stderr } = await promisify(execFile)(
      process.execPath,
      ["--import", REPORT, COMMAND, command, path, ...flags.map(String)],
      { maxBuffer: 2 ** 30 },
    );
    return {
      megabytes: Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024),
      seconds: (performance.now() - start) / 1000,
      output: stdout,
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** A ring of so many cells, each a stretch of the cycle of ten nodes. */
function ringOfCells(cells: number): Model {
  const inner = generate("cycle", 5).elements.flatMap((each) =>
    each.type === "place" || each.type === "transition" || each.type === "arc"
      ? { ...each, subnet: "cell" }
      : [],
  );
  const closing = inner.findLast((each) => each.type === "arc" && each.kind === "output");
  if (closing?.type !== "arc") throw new Error("The cycle has no arcs");
  const { kind, place, transition } = closing;
  const array = {
    shape: "ring",
    columns: String(cells),
    links: [{ kind, place, transition, toward: "east" }],
  } as const;
  return {
    name: "Ring",
    description: "",
    elements: [
      ...generate("cycle", 5).elements.filter(({ type }) => type === "parameter"),
      { type: "subnet", id: "cell", name: "Cell", ports: [place, transition] },
      ...inner.filter((each) => each !== closing),
      { type: "instance", id: "ring", name: "ring", definition: "cell", x: 0, y: 0, array },
    ],
  };
}

export async function benchMillion(): Promise<void> {
  console.log("\nA million nodes, as an array");
  const model = ringOfCells(100_000);
  for (const flags of IS_SHORT ? [[]] : [[], ["--protocol", "window", "--workers", 2]]) {
    const { megabytes, seconds } = await measureCommand(
      model,
      "run",
      "--until",
      1,
      "--json",
      ...flags,
    );
    printRow(
      flags.length > 0 ? "Split" : "One worker",
      `${megabytes} MB`,
      `${seconds.toFixed(0)} s in all`,
    );
  }
}

export async function benchMemory(): Promise<void> {
  console.log("\nPeak memory of the command");
  for (const [label, model, until, flags] of [
    ["Web shop, level 4", webShop(), 2e4, ["--stats", 4]],
    [
      "Islands 32x32, time-warp",
      generate("islands", 32, 32),
      2e4,
      ["--protocol", "time-warp", "--workers", 2],
    ],
  ] as const) {
    const [short, long] = [
      await measureCommand(model, "run", "--until", until, ...flags),
      await measureCommand(model, "run", "--until", 10 * until, ...flags),
    ];
    printRow(
      label,
      `${short.megabytes} MB`,
      `${long.megabytes} MB ten times as long`,
      `${(long.megabytes / short.megabytes).toFixed(2)}x`,
    );
  }

  console.log("\nThe token game's snapshots, and the time to rewind to the middle");
  for (const [name, model] of [
    ["Web shop", webShop()],
    ["mesh 128", generate("mesh", 128)],
  ] as const) {
    const game = new Game(model, { timed: true });
    for (const event of [1e6, 1e7, 1e8]) {
      game.advance({ event });
      const start = performance.now();
      game.seek(event / 2);
      printRow(
        `${name}, ${event.toLocaleString("en")} events`,
        `${(game.history.bytes / 2 ** 20).toFixed(1)} MB`,
        `${Math.round(performance.now() - start)} ms`,
      );
      game.seek(event);
    }
  }
}
