// The results as the command, the API and the page give them.

import type { Overhead, TimeSpent } from "../../parallel/protocol.ts";
import type { Estimates } from "../../stats/estimates.ts";
import {
  type Bin,
  countDistribution,
  histogram,
  percentile,
  type Tally,
} from "../../stats/tally.ts";
import type { EventCounts } from "../collectors/totals.ts";
import type { Settings } from "../settings/settings.ts";
import type { Conclusion, Deadlock, Ending, Estimate, Marking, Passage } from "./findings.ts";
import { estimateOf } from "./findings.ts";
import type { Column, Row } from "./layout.ts";

export type { Estimate };

export const PERCENTILES = [50, 90, 95, 99] as const;

/** The usual percentiles, and those that its probe asks for. */
export function percentsOf({ percentiles = [] }: Pick<Row, "percentiles">): number[] {
  return [...new Set([...PERCENTILES, ...percentiles])].sort((a, b) => a - b);
}

/** From statistics level 3; the percentiles and the histogram from level 4. */
export interface ResidenceDetails {
  readonly residenceDeviation?: Estimate | null;
  readonly minResidence?: number;
  readonly maxResidence?: number;
  readonly percentiles?: Readonly<Record<string, number>>;
  readonly histogram?: readonly Bin[];
}

/** A mean is null if it was not collected. The optional fields come with a statistics level. */
export interface PlaceResult extends ResidenceDetails {
  readonly name: string;
  readonly part: "place" | "queue" | "depository";
  readonly colour: string | null;
  readonly meanTokens: Estimate | null;
  /** Departures per unit of time. */
  readonly throughput: Estimate | null;
  readonly meanResidence: Estimate | null;
  readonly arrivalRate?: Estimate | null;
  /** The part of the time with a token of this colour there, and with one of any colour. */
  readonly occupancy?: Estimate | null;
  readonly placeOccupancy?: Estimate | null;
  /** Of the queue's servers, by this place's tokens of all colours. */
  readonly utilisation?: Estimate | null;
  readonly minTokens?: number;
  readonly maxTokens?: number;
  readonly tokenDistribution?: readonly Bin[];
  /** Present if its population keeps growing. Its means then have no interval. */
  readonly unsteady?: true;
}

export interface ProbeResult extends ResidenceDetails {
  readonly name: string;
  readonly colour: string | null;
  readonly meanResidence: Estimate | null;
  /** By percent, those that the probe asks for. */
  readonly percentileEstimates?: Readonly<Record<string, Estimate | null>>;
}

/** All that may differ between two runs of one seed. */
export interface RunReport extends EventCounts, Readonly<Overhead> {
  readonly protocol: string;
  readonly workers: number;
  /** Wall time of simulating, without start-up, loading and pauses. */
  readonly seconds: number;
  readonly ended: Ending;
  readonly migrations: number;
  /** By worker: the fractions of its time. */
  readonly shares: readonly Readonly<TimeSpent>[];
  /** After a resume: the events that the checkpoint brought. The seconds and the overhead leave them out. */
  readonly resumedEvents?: number;
  /** Under `auto`: how long it ran on fewer workers, to try them or since they were faster. */
  readonly secondsOnFewerWorkers?: number;
}

/** The events that were simulated in its seconds. */
export function timedEvents(run: Pick<RunReport, keyof EventCounts | "resumedEvents">): number {
  return run.firings + run.completions - (run.resumedEvents ?? 0);
}

export interface ResultTables {
  readonly places: readonly PlaceResult[];
  readonly transitions: readonly { name: string; throughput: Estimate }[];
  readonly queues: readonly {
    name: string;
    utilisation: Estimate | null;
    /** It has a server for every job, so its utilisation is only the share of time with any job there. */
    infiniteServers?: true;
  }[];
  readonly probes: readonly ProbeResult[];
  /** A value that is undefined, such as 0/0, has the mean NaN, which JSON writes as null. */
  readonly measures: readonly { name: string; value: Estimate }[];
}

/** The results at one choice of parameter values. */
export interface PointResults extends ResultTables {
  /** What the run came to. With replications or pooled `runs`, `until` is the length of each. */
  readonly span?: {
    until: number;
    warmup: number;
    replications?: number;
    runs?: number;
    ended: Ending;
  };
  readonly notes?: readonly string[];
  readonly deadlock?: Deadlock;
  readonly regeneration?: Marking;
  readonly transient?: readonly (ResultTables & { time: number })[];
  readonly toCondition?: Passage;
  readonly toDeadlock?: Passage;
}

/** What `petriloom run --json` prints. Under a sweep the tables are empty, and `sweep` has them by point. */
export interface Results extends PointResults {
  readonly sweep?: readonly (PointResults & { parameters: Record<string, number> })[];
  /** What it takes to repeat the experiment. */
  readonly experiment: Omit<Settings, "workers" | "protocol" | "split"> & {
    set: Record<string, number>;
    version: string;
  };
  readonly run: RunReport;
}

export function estimateAt(
  { mean, halfWidth, bounds }: Estimates,
  quantity: number | undefined,
): Estimate | null {
  if (quantity === undefined || Number.isNaN(mean[quantity] ?? Number.NaN)) return null;
  return estimateOf(mean[quantity], halfWidth[quantity], bounds?.get(quantity));
}

function residenceDetails(row: Row, tally: Tally | undefined): ResidenceDetails {
  if (!tally || tally.min > tally.max) return {};
  const extremes = { minResidence: tally.min, maxResidence: tally.max };
  if (tally.weights.size === 0) return extremes;
  const percentiles = Object.fromEntries(
    percentsOf(row).map((percent) => [percent, percentile(tally, percent / 100)]),
  );
  return { ...extremes, percentiles, histogram: histogram(tally) };
}

function tokenDetails(tally: Tally | undefined): Partial<PlaceResult> {
  if (!tally || tally.min > tally.max) return {};
  return {
    minTokens: tally.min,
    maxTokens: tally.max,
    tokenDistribution: countDistribution(tally),
  };
}

const OPTIONAL: readonly Column[] = [
  "arrivalRate",
  "occupancy",
  "placeOccupancy",
  "utilisation",
  "residenceDeviation",
];

export function resultTables(
  rows: readonly Row[],
  estimates: Estimates,
  tallies: ReadonlyMap<number, Tally> = new Map(),
  unsteady: readonly number[] = [],
): ResultTables {
  const at = (quantity: number | undefined): Estimate | null => estimateAt(estimates, quantity);
  const always = (quantity: number | undefined): Estimate =>
    at(quantity) ?? { mean: Number.NaN, halfWidth: null };
  const details = (row: Row): Partial<PlaceResult> => ({
    ...Object.fromEntries(
      OPTIONAL.filter((column) => column in row).map((column) => [column, at(row[column])]),
    ),
    ...tokenDetails(tallies.get(row.tokenTally ?? -1)),
    ...residenceDetails(row, tallies.get(row.timeTally ?? -1)),
  });
  const growing = new Set(unsteady);
  const of = (kind: Row["kind"]): Row[] => rows.filter((row) => row.kind === kind);
  return {
    places: rows.flatMap((row, index): PlaceResult | [] => {
      const { name, kind: part, colour } = row;
      if (part !== "place" && part !== "queue" && part !== "depository") return [];
      const means = {
        meanTokens: at(row.meanTokens),
        throughput: at(row.throughput),
        meanResidence: at(row.meanResidence),
      };
      return {
        name,
        part,
        colour,
        ...means,
        ...details(row),
        ...(growing.has(index) && { unsteady: true }),
      };
    }),
    transitions: of("transition").map(({ name, throughput }) => ({
      name,
      throughput: always(throughput),
    })),
    queues: of("servers").map(({ name, utilisation, users }) => ({
      name,
      utilisation: at(utilisation),
      ...(users?.length === 0 && { infiniteServers: true as const }),
    })),
    probes: of("probe").map((row) => ({
      name: row.name,
      colour: row.colour,
      meanResidence: at(row.meanResidence),
      ...(row.percentiles?.length && {
        percentileEstimates: Object.fromEntries(
          row.percentiles.map((percent) => [percent, at(row[`p${percent}`])]),
        ),
      }),
      ...details(row),
    })),
    measures: of("measure").map(({ name, value }) => ({ name, value: always(value) })),
  };
}

export function pointResults({ rows, findings }: Conclusion): PointResults {
  const { estimates, tallies, unsteady, until, warmup, replications, ended, transient } = findings;
  const { runs, notes, deadlock, regeneration, toCondition, toDeadlock } = findings;
  return {
    ...resultTables(rows, estimates, tallies, unsteady),
    span: { until, warmup, replications, runs, ended },
    notes,
    deadlock,
    regeneration,
    transient: transient?.times.map((time, at) => ({
      time,
      ...resultTables(rows, transient.estimates[at]),
    })),
    toCondition,
    toDeadlock,
  };
}
