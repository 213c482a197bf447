import type { Approximation } from "../analysis/markov/averages.ts";
import type { Fate } from "../analysis/markov/steady-state.ts";
import type {
  Estimate,
  PlaceResult,
  ResultTables,
  RunReport,
} from "../experiment/results/results.ts";

/** Its half-width is 0. */
export interface ExactValue extends Estimate, Approximation {}

export interface ExactPlace extends PlaceResult {
  readonly meanTokens: ExactValue;
  readonly throughput: ExactValue;
  readonly meanResidence: ExactValue | null;
}

export interface ExactTables extends ResultTables {
  readonly places: readonly ExactPlace[];
  readonly transitions: readonly { name: string; throughput: ExactValue }[];
  readonly queues: readonly { name: string; utilisation: ExactValue; infiniteServers?: true }[];
  readonly measures: readonly { name: string; value: ExactValue }[];
}

export interface ExactPassage {
  /** That the condition ever holds, or has held by the time `at`. */
  readonly probability: ExactValue;
  /** Given that it does. */
  readonly meanTime: ExactValue | null;
}

/** What `petriloom solve --json` prints. Under a sweep the tables are empty, and `sweep` has them by point. */
export interface ExactResults extends ExactTables {
  readonly toCondition?: ExactPassage;
  readonly transient?: readonly (ExactTables & { time: number })[];
  readonly sweep?: readonly (Omit<ExactResults, "run"> & { parameters: Record<string, number> })[];
  /** Of the probabilities of the markings, and of the numbers in `fate`. */
  readonly relativeError: number;
  readonly states: { readonly tangible: number; readonly vanishing: number };
  /** The time of a transient solution; the long run has a `fate` instead. */
  readonly at?: number;
  readonly fate?: Fate;
  readonly run: Pick<
    RunReport,
    "protocol" | "workers" | "firings" | "completions" | "seconds" | "ended"
  >;
}

export const NO_TABLES = { places: [], transitions: [], queues: [], probes: [], measures: [] };
