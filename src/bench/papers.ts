// Measures speed-ups on the models of Nicol and Roy and of Walter, and projects them to more workers.

import { nodeHost } from "../cli/host.ts";
import { producerConsumer } from "../examples/producer-consumer.ts";
import { DesignPoint } from "../experiment/plan/design-point.ts";
import { overridden } from "../experiment/settings/settings.ts";
import { type Model, STATS_LEVELS, type StatsLevel } from "../model/types.ts";
import { COSTS, predictedSpeedUp, tryWindows } from "../parallel/window/trial-run.ts";
import { reusingThreads } from "../testing/reuse-threads.ts";
import { median, printRow, repeat, spread } from "./measure.ts";
import { generate, LANES, MESH_128, MESH_1024 } from "./nets.ts";
import { node, nodeOn, type Platform } from "./platform.ts";
import { againstSerial, windowFigures } from "./speed.ts";

const TIMES = 3;
const EVENTS = 5e6;
const TRIAL_STEPS = 1e6;
const CORES = [4, 8, 16, 32, 64];

function pointOf(model: Model, workers: number): DesignPoint {
  return new DesignPoint(
    model,
    0,
    new Map(),
    overridden({}, { protocol: "window" }),
    () => workers,
  );
}

async function row(
  platform: Platform,
  label: string,
  model: Model,
  stats?: StatsLevel,
): Promise<void> {
  const until = pointOf(model, 1).timeFor(stats && stats > 1 ? EVENTS / 2 : EVENTS, 0);
  const found = await againstSerial(platform, model, { until, stats, protocol: "window" }, TIMES);
  printRow(label, spread(found.speedUps, "x"), ...windowFigures(found));
}

/** The runs are short, so they reuse their threads, whose code is then optimised already. */
export async function benchPapers(): Promise<void> {
  const host = reusingThreads(nodeHost());
  const platform = nodeOn(host);
  console.log(`\nNicol and Roy's models on two workers (medians of ${TIMES})`);
  for (const kind of ["mesh", "memory-ring", "pipeline"])
    for (const size of [16, 32, 64, 128])
      await row(platform, `${kind} ${size}`, generate(kind, size));
  console.log(`\nWalter's lanes on two workers (medians of ${TIMES})`);
  for (const length of [5, 10, 25, 50, 100])
    await row(platform, `6 lanes of ${length}`, generate("lanes", 6, length));
  for (const count of [2, 4, 8, 16])
    await row(platform, `${count} lanes of 50`, generate("lanes", count, 50));
  for (const stats of STATS_LEVELS)
    await row(platform, `6 lanes of 50, level ${stats}`, generate("lanes", 6, 50), stats);
  host.close();
}

/** Each window's busiest worker is counted in one thread; a barrier of N workers is taken to cost log2 N of two. */
export async function benchProjection(): Promise<void> {
  const empty = await repeat(
    () => node.run(producerConsumer(), { until: 1e6, protocol: "window", workers: 2 }),
    TIMES,
  );
  const window = median(empty.map(({ seconds, windows }) => seconds / windows));
  console.log(
    `\nA projection, not a measurement: speed-up on ${CORES.join(", ")} cores, at ${(1e6 * window).toFixed(2)} µs per stage of a barrier`,
  );
  for (const { name, until, build } of [MESH_128, MESH_1024, LANES]) {
    const model = build() as Model;
    const serial = await node.run(model, { until, protocol: "serial" });
    const projected = CORES.map((cores) => {
      const { compiled, placement: plan } = pointOf(model, cores);
      const trial = tryWindows(
        { tables: compiled.tables, seed: { seed: 1, replication: 0 }, plan },
        TRIAL_STEPS,
      );
      const step = serial.seconds / ((trial.steps * until) / trial.time);
      return `${predictedSpeedUp(trial, cores, { ...COSTS, stage: window / step }).toFixed(1)}x`.padEnd(
        8,
      );
    });
    printRow(name, projected.join(""));
  }
}
