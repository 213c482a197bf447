// Measures events per second on one worker, on two, and under the automatic choice.

import { spawn } from "node:child_process";
import { mesh } from "../examples/mesh.ts";
import { proposeClusters } from "../experiment/plan/propose-clusters.ts";
import type { RunReport } from "../experiment/results/results.ts";
import { Draft } from "../model/draft.ts";
import { reclustered } from "../model/edits/clusters.ts";
import type { Model, RunSettings } from "../model/types.ts";
import { shuffled } from "../testing/shuffle.ts";
import { eventsPerSecond, IS_SHORT, median, printRow, repeat, spread } from "./measure.ts";
import {
  AT_OWN_LEVELS,
  CORPUS_NETS,
  CYCLE,
  FMS,
  forEachNet,
  ISLANDS,
  LANES,
  MESH_10_000,
  MESH_128,
  MESH_1024,
} from "./nets.ts";
import type { Platform } from "./platform.ts";

/** Each run is set against a yardstick run made just before it. */
export async function benchOneWorker(platform: Platform): Promise<void> {
  console.log(`\nOne worker, ${platform.name}`);
  const rates = new Map<string, number>();
  await forEachNet(
    [...CORPUS_NETS, ...AT_OWN_LEVELS, CYCLE, MESH_128, MESH_1024, MESH_10_000],
    async ({ name, until, peer }, model) => {
      const runs = await repeat(async () => ({
        y: await platform.yardstick(),
        rate: eventsPerSecond(
          await platform.run(model, { until, warmup: until / 10, protocol: "serial" }),
        ),
      }));
      const inY = runs.map(({ y, rate }) => rate / y);
      rates.set(name, median(inY));
      printRow(
        name,
        spread(inY, " Y"),
        `${(median(runs.map(({ rate }) => rate)) / 1e6).toFixed(1)} M events/s`,
        peer ? `${(median(inY) / peer.rate).toFixed(1)}x ${peer.name}` : "",
      );
    },
  );
  const [small, ...large] = [MESH_128, MESH_1024, MESH_10_000].map(
    ({ name }) => rates.get(name) ?? Number.NaN,
  );
  printRow(
    "Mesh 1,024 and 10,000 against 128",
    ...large.map((rate) => `${(rate / small).toFixed(2)}x`),
  );
}

export interface Pairs {
  readonly speedUps: number[];
  /** The last of the second runs. */
  readonly run: RunReport;
}

/** Each run is set against one of the base that is made just before it. */
async function pairs(
  platform: Platform,
  base: readonly [Model, RunSettings],
  other: readonly [Model, RunSettings],
  times?: number,
): Promise<Pairs> {
  const runs = await repeat(
    async () => [await platform.run(...base), await platform.run(...other)],
    times,
  );
  return {
    speedUps: runs.map(([first, second]) => eventsPerSecond(second) / eventsPerSecond(first)),
    run: runs[runs.length - 1][1],
  };
}

export function againstSerial(
  platform: Platform,
  model: Model,
  settings: RunSettings,
  times?: number,
): Promise<Pairs> {
  return pairs(
    platform,
    [model, { ...settings, protocol: "serial" }],
    [model, { workers: 2, ...settings }],
    times,
  );
}

export function windowFigures({ run }: Pairs): string[] {
  const working = median(run.shares.map((share) => share.working));
  return [
    `${Math.round((run.firings + run.completions) / run.windows)} events per window`,
    `${Math.round(100 * working)}% working`,
  ];
}

/** While both cores simulate none is left to optimise the code, which costs a short run dearly. */
export const LONGER = 4;

export async function benchTwoWorkers(platform: Platform): Promise<void> {
  console.log(`\nTwo workers against the serial run, ${platform.name}`);
  await forEachNet([MESH_128, MESH_1024, LANES], async ({ name, until }, model) => {
    const found = await againstSerial(platform, model, {
      until: LONGER * until,
      protocol: "window",
    });
    printRow(name, spread(found.speedUps, "x"), ...windowFigures(found));
    if (IS_SHORT) return;
    const short = await againstSerial(platform, model, { until, protocol: "window" }, 3);
    printRow("  a quarter as long", spread(short.speedUps, "x"));
  });
  await forEachNet(IS_SHORT ? [] : [FMS], async ({ name, until }, model) => {
    const settings = { until: until / 2, replications: 16 };
    const { speedUps } = await pairs(
      platform,
      [model, { ...settings, workers: 1 }],
      [model, { ...settings, workers: 2 }],
    );
    printRow(`${name}, 16 replications`, spread(speedUps, "x"));
  });
}

/** Runs `measure` while another program keeps a core busy. */
async function besideBusyCore<T>(measure: () => Promise<T>): Promise<T> {
  const program = spawn(process.execPath, ["--eval", "for (;;);"], { stdio: "ignore" });
  try {
    return await measure();
  } finally {
    program.kill();
  }
}

export async function benchAuto(platform: Platform): Promise<void> {
  console.log(`\nThe automatic choice against the serial run, ${platform.name}`);
  const lengths = IS_SHORT ? [1] : [1 / 4, 1, LONGER];
  printRow(
    "Length, in times the usual",
    ...lengths.flatMap((times) => [`${times}`, "beside a busy core"]),
  );
  const splittable = [MESH_128, MESH_1024, LANES, ISLANDS];
  await forEachNet(
    IS_SHORT ? splittable : [...CORPUS_NETS, CYCLE, ...splittable],
    async ({ name, until }, model) => {
      const figures: string[] = [];
      for (const times of lengths) {
        const measure = async (): Promise<string> =>
          spread(
            (await againstSerial(platform, model, { until: times * until, protocol: "auto" }))
              .speedUps,
            "x",
          );
        figures.push(await measure(), await besideBusyCore(measure));
      }
      printRow(name, ...figures);
    },
  );
}

export async function benchClustering(platform: Platform): Promise<void> {
  console.log(`\nAutomatic clustering, ${platform.name}`);
  const draft = new Draft(shuffled(mesh({ size: 1024 })));
  draft.apply(reclustered(draft, proposeClusters(draft.toModel(), 2).lps));
  const settings = { until: MESH_1024.until, protocol: "window" } as const;
  const byHand = new Draft(mesh({ size: 1024 }));
  byHand.apply({ put: byHand.all("lp").map((lp, at) => ({ ...lp, processor: at < 512 ? 1 : 2 })) });
  const { speedUps } = await pairs(
    platform,
    [byHand.toModel(), settings],
    [draft.toModel(), settings],
  );
  printRow("Shuffled mesh 1,024, clustered", spread(speedUps, "x"), "of the one made by hand");
}
