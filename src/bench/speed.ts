import { eventsPerSecond, median, printRow, repeat, spread } from "./measure.ts";
import { type BenchNet, CORPUS_NETS, generated } from "./nets.ts";
import type { Platform } from "./platform.ts";

const ONE_WORKER: readonly BenchNet[] = [
  ...CORPUS_NETS,
  generated("cycle", 1000, 30_000),
  generated("mesh", 128, 80_000),
  generated("mesh", 10_000, 500),
];

const TWO_WORKERS: readonly BenchNet[] = [
  generated("mesh", 128, 80_000),
  generated("mesh", 1024, 10_000),
];

/** Each run is set against a yardstick run made just before it. */
export async function benchOneWorker(platform: Platform): Promise<void> {
  console.log(`One worker, ${platform.name}`);
  for (const { name, until, build } of ONE_WORKER) {
    const model = build();
    if (!model) {
      printRow(name, "skipped: set PETRILOOM_CORPUS");
      continue;
    }
    const runs = await repeat(async () => ({
      y: await platform.yardstick(),
      rate: eventsPerSecond(
        await platform.run(model, { until, warmup: until / 10, protocol: "serial" }),
      ),
    }));
    const millions = (values: number[]): string => (median(values) / 1e6).toFixed(1);
    printRow(
      name,
      spread(
        runs.map(({ y, rate }) => rate / y),
        " Y",
      ),
      `${millions(runs.map(({ rate }) => rate))} M events/s`,
      `Y = ${millions(runs.map(({ y }) => y))} M/s`,
    );
  }
}

/** Each run is set against a serial run made just before it. */
export async function benchTwoWorkers(platform: Platform): Promise<void> {
  console.log(`Two workers against the serial run, ${platform.name}`);
  for (const { name, until, build } of TWO_WORKERS) {
    const model = build();
    if (!model) continue;
    const runs = await repeat(async () => ({
      serial: await platform.run(model, { until, protocol: "serial" }),
      split: await platform.run(model, { until, protocol: "window", workers: 2 }),
    }));
    const { split } = runs[0];
    const working = median(runs.flatMap((run) => run.split.shares.map((share) => share.working)));
    printRow(
      name,
      spread(
        runs.map((run) => run.serial.seconds / run.split.seconds),
        "x",
      ),
      `${Math.round((split.firings + split.completions) / split.windows)} events per window`,
      `${Math.round(100 * working)}% working`,
    );
  }
}
