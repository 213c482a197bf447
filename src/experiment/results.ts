import type { Estimates } from "../stats/estimates.ts";
import type { Row } from "./rows.ts";

/** `halfWidth` is null where no interval can be given. */
export interface Estimate {
  readonly mean: number;
  readonly halfWidth: number | null;
}

export interface PlaceResult {
  readonly name: string;
  readonly part: "place" | "queue" | "depository";
  readonly colour: string | null;
  readonly meanTokens: Estimate | null;
  /** Departures per unit of time. */
  readonly throughput: Estimate | null;
  readonly meanResidence: Estimate | null;
}

export interface Deadlock {
  readonly time: number;
  /** The places that hold tokens. */
  readonly marking: readonly { name: string; colour: string | null; tokens: number }[];
}

/** All that may differ between two runs of one seed. */
export interface RunReport {
  readonly protocol: string;
  readonly workers: number;
  readonly firings: number;
  readonly completions: number;
  /** Wall time of simulating, without start-up, loading and pauses. */
  readonly seconds: number;
  /** Only the page can stop a run. */
  readonly ended: "until" | "precision" | "deadlock" | "stopped";
  readonly windows: number;
  /** By worker: the fractions of its time. */
  readonly shares: readonly { working: number; waiting: number; messaging: number }[];
}

export interface ResultTables {
  readonly places: readonly PlaceResult[];
  readonly transitions: readonly { name: string; throughput: Estimate }[];
  readonly queues: readonly { name: string; utilisation: Estimate | null }[];
  readonly probes: readonly {
    name: string;
    colour: string | null;
    meanResidence: Estimate | null;
  }[];
  readonly measures: readonly { name: string; value: Estimate }[];
}

/** What `petriloom run --json` prints. */
export interface Results extends ResultTables {
  /** The settings that repeat the run. */
  readonly experiment: { seed: number; until: number; warmup: number; confidence: number };
  readonly deadlock?: Deadlock;
  readonly run: RunReport;
}

export function estimateAt(
  { mean, halfWidth }: Estimates,
  quantity: number | undefined,
): Estimate | null {
  if (quantity === undefined || Number.isNaN(mean[quantity])) return null;
  return {
    mean: mean[quantity],
    halfWidth: Number.isNaN(halfWidth[quantity]) ? null : halfWidth[quantity],
  };
}

export function resultTables(rows: readonly Row[], estimates: Estimates): ResultTables {
  const at = (quantity: number | undefined): Estimate | null => estimateAt(estimates, quantity);
  return {
    places: rows.flatMap(({ name, kind, colour, meanTokens, throughput, meanResidence }) =>
      kind === "transition" || kind === "servers"
        ? []
        : {
            name,
            part: kind,
            colour,
            meanTokens: at(meanTokens),
            throughput: at(throughput),
            meanResidence: at(meanResidence),
          },
    ),
    transitions: rows
      .filter(({ kind }) => kind === "transition")
      .map(({ name, throughput }) => ({
        name,
        throughput: at(throughput) ?? { mean: 0, halfWidth: null },
      })),
    queues: rows
      .filter(({ kind }) => kind === "servers")
      .map(({ name, utilisation }) => ({ name, utilisation: at(utilisation) })),
    probes: [],
    measures: [],
  };
}
