import type { Fate } from "../analysis/markov/distributions.ts";
import { type SolveOptions, solveNet } from "../analysis/markov/solve.ts";
import type { Prepared } from "../compile/prepare.ts";
import type {
  Estimate,
  PlaceResult,
  ResultTables,
  RunReport,
} from "../experiment/results/results.ts";
import { NONE } from "../model/flat/types.ts";
import type { Problem } from "../model/problem.ts";

/** What `petriloom solve --json` prints. Every half-width is 0. */
export interface ExactResults extends ResultTables {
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

function exactly(mean: number): Estimate {
  return { mean, halfWidth: 0 };
}

export function solve({ compiled, warnings }: Prepared, options: SolveOptions = {}): Solved {
  const { net, layout } = compiled;
  const { at } = options;
  const started = performance.now();
  const { tangible, vanishing, fate, ...averages } = solveNet(compiled, options);
  const leftOut: Problem[] = net.probes.map(({ name, element }) => ({
    severity: "warning",
    message: `Probe ${name} follows single tokens, so only a simulation can measure it.`,
    element,
  }));
  const measures = net.measures.flatMap(({ name, element }, index) => {
    if (Number.isFinite(averages.measures[index]))
      return { name, value: exactly(averages.measures[index]) };
    const message = `Measure ${name} comes to ${averages.measures[index]}, so it is left out. It may divide by 0.`;
    leftOut.push({ severity: "warning", message, element });
    return [];
  });
  const places = net.places.flatMap(({ name, queue }, place) =>
    (queue === NONE ? (["place"] as const) : (["queue", "depository"] as const)).flatMap((part) =>
      layout.holdings[place].map((holding): PlaceResult => {
        const slot = part === "queue" ? holding.queued : holding.tokens;
        const [tokens, departures] = [averages.tokens[slot], averages.departures[slot]];
        return {
          name,
          part,
          colour: net.colours[holding.colour]?.name ?? null,
          meanTokens: exactly(tokens),
          throughput: exactly(departures),
          // Little's law holds in the long run only.
          meanResidence: at === undefined && departures > 0 ? exactly(tokens / departures) : null,
        };
      }),
    ),
  );
  const isDead = fate !== undefined && fate.deadlockProbability > 1 - 1e-9;
  const results: ExactResults = {
    places,
    transitions: net.transitions.map(({ name }, index) => ({
      name,
      throughput: exactly(averages.throughput[index]),
    })),
    queues: net.queues.map(({ name }, index) => ({
      name,
      utilisation: exactly(averages.utilisation[index]),
    })),
    probes: net.probes.map(({ name }) => ({ name, colour: null, meanResidence: null })),
    measures,
    states: { tangible, vanishing },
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
