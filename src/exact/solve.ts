import type { Approximation, Averages } from "../analysis/markov/averages.ts";
import { RESOLUTION } from "../analysis/markov/distribution.ts";
import { firstPassage } from "../analysis/markov/first-passage.ts";
import { NotSolvableError } from "../analysis/markov/not-solvable.ts";
import { type Solution, type SolveOptions, solveNet } from "../analysis/markov/solve.ts";
import type { CompiledNet } from "../compile/compile.ts";
import type { Prepared } from "../compile/prepare.ts";
import { explainNoTiming, prepare } from "../compile/prepare.ts";
import { type Conclusion, FLEETING_CONDITION } from "../experiment/results/findings.ts";
import { NONE, type Value } from "../model/flat/types.ts";
import type { Problem } from "../model/problem.ts";
import { ModelError } from "../model/problem.ts";
import type { Expr, Model } from "../model/types.ts";
import type { ExactPassage, ExactPlace, ExactResults, ExactTables, ExactValue } from "./results.ts";
import { NO_TABLES } from "./results.ts";
import { conclusionOf } from "./rows.ts";

export interface Solved {
  readonly results: ExactResults;
  readonly warnings: readonly Problem[];
  readonly shown?: Pick<Conclusion, "rows" | "findings">;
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

/** `leftOut` gains what there is to say of the measures. */
function tablesOf(
  { net, layout }: CompiledNet,
  averages: Averages,
  at: number | undefined,
  relativeError: number,
  leftOut: Problem[],
): ExactTables {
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
  return {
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
  };
}

function passageOf(
  compiled: CompiledNet,
  condition: Value,
  options: SolveOptions,
  notes: Problem[],
): ExactPassage {
  const { probability, meanTime, isOnlyFleeting } = firstPassage(compiled, condition, options);
  if (isOnlyFleeting) notes.push({ severity: "warning", message: FLEETING_CONDITION });
  else if (!meanTime && probability.mean > 0)
    notes.push({
      severity: "warning",
      message:
        "The mean time to the condition cannot be worked out here. A transient run estimates it.",
    });
  return { probability: exactly(probability), meanTime: meanTime ? exactly(meanTime) : null };
}

/** With a condition, which `prepare` is given, the rest is left out if it cannot be solved. */
export function solve({ compiled, warnings }: Prepared, options: SolveOptions = {}): Solved {
  const { net } = compiled;
  const { at } = options;
  const started = performance.now();
  const leftOut: Problem[] = net.probes.map(({ name, element }) => ({
    severity: "warning",
    message: `Probe ${name} follows single tokens, so only a simulation can measure it.`,
    element,
  }));
  const toCondition =
    net.condition === undefined ? undefined : passageOf(compiled, net.condition, options, leftOut);
  let solution: Solution | undefined;
  try {
    solution = solveNet(compiled, options);
  } catch (error) {
    if (!(toCondition && error instanceof NotSolvableError)) throw error;
    leftOut.push({
      severity: "warning",
      message: `Only the condition is solved. ${error.message}`,
    });
  }
  const { tangible = 0, vanishing = 0, fate, relativeError = 0, course } = solution ?? {};
  const isDead = fate !== undefined && fate.deadlockProbability > 1 - 1e-9 - relativeError;
  const results: ExactResults = {
    ...(solution ? tablesOf(compiled, solution, at, relativeError, leftOut) : NO_TABLES),
    states: { tangible, vanishing },
    relativeError,
    at,
    fate,
    toCondition,
    transient: course?.map(({ time, ...averages }) => ({
      time,
      ...tablesOf(compiled, averages, time, relativeError, []),
    })),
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

export interface Question extends SolveOptions {
  readonly condition?: Expr;
}

/** With the results as a table and a chart take them, if `asRows` is set. */
export function solveModel(
  model: Model,
  set?: ReadonlyMap<string, number>,
  question: Question & { asRows?: boolean } = {},
): Solved {
  try {
    const prepared = prepare(model, set, question.condition);
    const solved = solve(prepared, question);
    return question.asRows
      ? { ...solved, shown: conclusionOf(prepared.compiled, solved.results) }
      : solved;
  } catch (error) {
    throw explainNoTiming(model, set, error);
  }
}

/** An error loses its fields on the way from a worker, so a model's problems are returned as a value. */
export function solvePoint(
  model: Model,
  set: ReadonlyMap<string, number>,
  question: Question,
): Solved | { problems: readonly Problem[] } {
  try {
    return solveModel(model, set, { ...question, asRows: true });
  } catch (error) {
    if (error instanceof ModelError) return { problems: error.problems };
    throw error;
  }
}
