// Measures the default method: how soon it reaches a precision on two workers, at what cost in events, and how
// often it doubts a sound run.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { nodeHost } from "../cli/host.ts";
import { EXAMPLES } from "../examples/index.ts";
import { webShop } from "../examples/web-shop.ts";
import { mapConcurrently } from "../experiment/replications/concurrency.ts";
import type { RunReport } from "../experiment/results/results.ts";
import { planStudy, simulate } from "../experiment/run.ts";
import { readModel } from "../formats/read.ts";
import { ModelError } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { reusingThreads } from "../testing/reuse-threads.ts";
import { printRow, repeat, spread } from "./measure.ts";
import { type BenchNet, CORPUS, CORPUS_NETS, forEachNet } from "./nets.ts";
import type { Platform } from "./platform.ts";

const SEEDS = { events: 20, notes: 50 };

/** Each with a precision that takes one worker a few seconds. */
const NETS: readonly (readonly [BenchNet, number])[] = [
  [CORPUS_NETS[0], 0.015],
  [CORPUS_NETS[1], 0.007],
  [{ name: "Web shop", until: 0, build: webShop }, 0.02],
];

function forEachPrecision(
  measure: (name: string, model: Model, precision: number) => Promise<void>,
): Promise<void> {
  return forEachNet(
    NETS.map(([net]) => net),
    (net, model) => {
      const elements = model.elements.filter(({ type }) => type !== "experiment");
      const precision = NETS.find(([each]) => each === net)?.[1] ?? 0;
      return measure(
        `${net.name} to ${+(100 * precision).toFixed(2)}%`,
        { ...model, elements },
        precision,
      );
    },
  );
}

function eventsOf({ firings, completions }: RunReport): number {
  return firings + completions;
}

export function benchPooledSpeed(platform: Platform): Promise<void> {
  console.log(`\nThe time to a precision, one worker against two, ${platform.name}`);
  return forEachPrecision(async (name, model, precision) => {
    const pairs = await repeat(async () => [
      await platform.run(model, { precision, workers: 1 }),
      await platform.run(model, { precision, workers: 2 }),
    ]);
    printRow(
      name,
      spread(
        pairs.map(([one, two]) => one.seconds / two.seconds),
        "x",
      ),
      spread(
        pairs.map(([one]) => one.seconds),
        " s",
        1,
      ),
    );
  });
}

export async function benchPooledEvents(): Promise<void> {
  console.log(
    `\nThe events that pooled runs need, against batch means, over ${SEEDS.events} seeds`,
  );
  const host = reusingThreads(nodeHost());
  await forEachPrecision(async (name, model, precision) => {
    const sums: number[] = [];
    for (const method of ["pooled", "batch-means"] as const) {
      const events = await mapConcurrently(0, SEEDS.events, host.cores, async (seed) =>
        eventsOf(
          (await simulate(model, host, { method, precision, seed: seed + 1, workers: 1 })).run,
        ),
      );
      sums.push(events.reduce((sum, each) => sum + each));
    }
    printRow(name, `${(sums[0] / sums[1]).toFixed(2)}x`);
  });
  host.close();
}

function soundModels(): [string, () => Model][] {
  const folders = ["qpme", "greatspn", "pnml"]
    .map((folder) => join(CORPUS, folder))
    .filter(existsSync);
  return [
    ...EXAMPLES.map(({ name, build }): [string, () => Model] => [name, build]),
    ...folders.flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /\.(qpe|PNPRO|pnml|xml)$/.test(name))
        .map((name): [string, () => Model] => [
          name,
          () => readModel(readFileSync(join(folder, name))).model,
        ]),
    ),
  ];
}

/** Each model runs as its own experiment says. A run that is split gives the same bits, so it takes one worker. */
export async function benchNotes(): Promise<void> {
  console.log(`\nRuns of the examples and the corpus that end with a note, of ${SEEDS.notes}`);
  const host = reusingThreads(nodeHost());
  for (const [name, build] of soundModels()) {
    try {
      const model = build();
      const { method } = planStudy(model, {}).settings;
      const notes = await mapConcurrently(0, SEEDS.notes, host.cores, async (seed) => {
        const settings = { method, seed: seed + 1, workers: 1, protocol: "serial" } as const;
        return (await simulate(model, host, settings)).notes ?? [];
      });
      const noted = notes.filter((own) => own.length > 0);
      printRow(name, String(noted.length), noted[0]?.[0].slice(0, 100) ?? "");
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      printRow(name, "cannot be run");
    }
  }
  host.close();
}
