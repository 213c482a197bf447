// Measures how often confidence intervals cover the exact value.

import { nodeHost } from "../cli/host.ts";
import { mapConcurrently } from "../experiment/replications/concurrency.ts";
import { simulate } from "../experiment/run.ts";
import type { Model, RunSettings } from "../model/types.ts";
import { mm1 } from "../testing/net.ts";
import { reusingThreads } from "../testing/reuse-threads.ts";
import { solved } from "../testing/solved.ts";
import { printRow } from "./measure.ts";
import { FMS } from "./nets.ts";

const SEEDS = 1000;
const METHODS = ["batch-means", "replications", "regenerative"] as const;

interface Subject {
  readonly name: string;
  readonly model: Model;
  readonly place: string;
  readonly exact: number;
  /** Of a run of fixed length; replications share it out. */
  readonly until: number;
}

function subjects(): Subject[] {
  const queue = (load: number, until: number): Subject => ({
    name: `M/M/1 at ${load}`,
    model: mm1(load),
    place: "Desk",
    exact: load / (1 - load),
    until,
  });
  const model = FMS.build();
  const exact =
    model && solved(model).places.find(({ name }) => name === "Pallets")?.meanTokens?.mean;
  return [
    queue(0.5, 1e5),
    queue(0.9, 4e5),
    queue(0.95, 1.6e6),
    ...(model && exact ? [{ name: FMS.name, model, place: "Pallets", exact, until: 1e5 }] : []),
  ];
}

/** Of runs with no settings at all, or else of the other methods. */
export async function benchCoverage(ofDefault: boolean): Promise<void> {
  console.log(
    `\nHow often a 95% interval of the mean tokens holds the exact value, over ${SEEDS} seeds`,
  );
  printRow("", "fixed length", "no settings");
  const host = reusingThreads(nodeHost());
  const coverage = async (
    { model, place, exact }: Subject,
    settings: RunSettings,
  ): Promise<string> => {
    const hits = await mapConcurrently(0, SEEDS, host.cores, async (seed) => {
      const { places } = await simulate(model, host, { ...settings, seed: seed + 1, workers: 1 });
      const { mean = Number.NaN, halfWidth = null } =
        places.find(({ name }) => name === place)?.meanTokens ?? {};
      return halfWidth !== null && Math.abs(mean - exact) <= halfWidth;
    });
    return `${((100 * hits.filter(Boolean).length) / SEEDS).toFixed(1)}%`;
  };
  for (const subject of subjects()) {
    if (ofDefault) printRow(`${subject.name}, the default`, "", await coverage(subject, {}));
    for (const method of ofDefault ? [] : METHODS) {
      const fixed =
        method === "replications"
          ? { until: subject.until / 4, replications: 8 }
          : { until: subject.until };
      printRow(
        `${subject.name}, ${method}`,
        await coverage(subject, { method, ...fixed }),
        await coverage(subject, { method }),
      );
    }
  }
  host.close();
}
