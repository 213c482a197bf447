import type { Approximation } from "../analysis/markov/averages.ts";
import { RESOLUTION } from "../analysis/markov/distribution.ts";
import { type SolveOptions, solveNet } from "../analysis/markov/solve.ts";
import type { Fate } from "../analysis/markov/steady-state.ts";
import type { Prepared } from "../compile/prepare.ts";
import { explainNoTiming, prepare } from "../compile/prepare.ts";
import type {
  Estimate,
  PlaceResult,
  ResultTables,
  RunReport,
} from "../experiment/results/results.ts";
import { NONE } from "../model/flat/types.ts";
import type { Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";

/** Its half-width is 0. */
export interface ExactValue extends Estimate, Approximation {}

interface ExactPlace extends PlaceResult {
  readonly meanTokens: ExactValue;
  readonly throughput: ExactValue;
  readonly meanResidence: ExactValue | null;
}

/** What `petriloom solve --json` prints. */
export interface ExactResults extends ResultTables {
  readonly places: readonly ExactPlace[];
  readonly transitions: readonly { name: string; throughput: ExactValue }[];
  readonly queues: readonly { name: string; utilisation: ExactValue; infiniteServers?: true }[];
  readonly measures: readonly { name: string; value: ExactValue }[];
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

export interface Solved {
  readonly results: ExactResults;
  readonly warnings: readonly Problem[];
}

/** A value that its error exceeds is noise, and is given as 0. */
function exactly({ mean, error }: Approximation): ExactValue {
  return Math.abs(mean) > error
    ? { mean, halfWidth: 0, error }
    : { mean: 0, halfWidth: 0, error: error + Math.abs(mean) };
}

/** By Little's law. */
function residence(tokens: Approximation, departures: Approximation): ExactValue | null {
  if (departures.mean <= 2 * departures.error) return null;
  const mean = tokens.mean / departures.mean;
  const error = (tokens.error + mean * departures.error) / (departures.mean - departures.error);
  return exactly({ mean, error });
}

export function solve({ compiled, warnings }: Prepared, options: SolveOptions = {}): Solved {
  const { net, layout } = compiled;
  const { at } = options;
  const started = performance.now();
  const { tangible, vanishing, fate, relativeError, ...averages } = solveNet(compiled, options);
  const leftOut: Problem[] = net.probes.map(({ name, element }) => ({
    severity: "warning",
    message: `Probe ${name} follows single tokens, so only a simulation can measure it.`,
    element,
  }));
  const measures = net.measures.flatMap(({ name, element }, index) => {
    const { mean, error } = averages.measures[index];
    const warn = (text: string): void => {
      leftOut.push({ severity: "warning", message: `Measure ${name} ${text}`, element });
    };
    if (!Number.isFinite(mean + error)) {
      warn(`comes to ${mean + error}, so it is left out. It may divide by 0.`);
      return [];
    }
    if (error > Math.max(1e-3, 1e3 * relativeError) * Math.abs(mean) + 2 * RESOLUTION) {
      warn(
        "is too small against the numbers it comes from for many digits to be certain. If it is a difference, state it directly: P{#A == 0}, not 1 - P{#A > 0}.",
      );
    }
    return { name, value: exactly({ mean, error }) };
  });
  const places = net.places.flatMap(({ name, queue }, place) =>
    (queue === NONE ? (["place"] as const) : (["queue", "depository"] as const)).flatMap((part) =>
      layout.holdings[place].map((holding): ExactPlace => {
        const slot = part === "queue" ? holding.queued : holding.tokens;
        const [tokens, departures] = [averages.tokens[slot], averages.departures[slot]];
        return {
          name,
          part,
          colour: net.colours[holding.colour]?.name ?? null,
          meanTokens: exactly(tokens),
          throughput: exactly(departures),
          // Little's law holds in the long run only.
          meanResidence: at === undefined ? residence(tokens, departures) : null,
        };
      }),
    ),
  );
  const isDead = fate !== undefined && fate.deadlockProbability > 1 - 1e-9 - relativeError;
  const results: ExactResults = {
    places,
    transitions: net.transitions.map(({ name }, index) => ({
      name,
      throughput: exactly(averages.throughput[index]),
    })),
    queues: net.queues.map(({ name, servers }, index) => ({
      name,
      ...(servers === Infinity && { infiniteServers: true as const }),
      utilisation: exactly(averages.utilisation[index]),
    })),
    probes: net.probes.map(({ name }) => ({ name, colour: null, meanResidence: null })),
    measures,
    states: { tangible, vanishing },
    relativeError,
    at,
    fate,
    run: {
      protocol: "exact",
      workers: 1,
      firings: 0,
      completions: 0,
      seconds: (performance.now() - started) / 1000,
      ended: at !== undefined ? "until" : isDead ? "deadlock" : "precision",
    },
  };
  return { results, warnings: [...warnings, ...leftOut] };
}

export function solveModel(
  model: Model,
  set?: ReadonlyMap<string, number>,
  options?: SolveOptions,
): Solved {
  try {
    return solve(prepare(model, set), options);
  } catch (error) {
    throw explainNoTiming(model, set, error);
  }
}
