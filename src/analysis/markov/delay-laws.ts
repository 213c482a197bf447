// What the exact solver makes of a delay law: exponential phases, or a general delay.

import type { FlatLaw } from "../../model/flat/types.ts";
import { lawNamed } from "../../model/laws/index.ts";
import type { ErrorSubject, GeneralDelay } from "../space/firing-rules.ts";
import {
  eventsInExponential,
  eventsInFixed,
  eventsInUniform,
  mixtureOf,
  sumOf,
} from "./event-counts.ts";
import { NotSolvableError } from "./not-solvable.ts";

/** A phase of a Coxian law. After it the delay ends, or goes on to the next, at these rates. */
export interface Phase {
  readonly ending: number;
  readonly goingOn: number;
}

export const MOST_PHASES = 1000;

/** A hyper-exponential law as phases in a row, from the fastest to the slowest (Cumani, 1982). */
function coxianOf(rates: readonly number[], weights: readonly number[]): Phase[] {
  let left = rates
    .map((rate, at) => ({ rate, weight: weights[at] }))
    .filter(({ weight }) => weight > 0);
  const phases: Phase[] = [];
  while (left.length > 0) {
    const fastest = Math.max(...left.map(({ rate }) => rate));
    const total = left.reduce((sum, { weight }) => sum + weight, 0);
    const ending = left.reduce((sum, { rate, weight }) => sum + rate * weight, 0) / total;
    left = left
      .map(({ rate, weight }) => ({ rate, weight: (weight / total) * (fastest - rate) }))
      .filter(({ weight }) => weight > 0);
    phases.push({ ending, goingOn: left.reduce((sum, { weight }) => sum + weight, 0) });
  }
  return phases;
}

/** The arguments of a law of lists are its first list, and then its weights. */
function halves(args: readonly number[]): [number[], number[]] {
  return [args.slice(0, args.length / 2), args.slice(args.length / 2)];
}

function generalOf(kind: string, args: readonly number[]): GeneralDelay["eventsIn"] | undefined {
  const [a, b] = args;
  if (kind === "deterministic") return (rate) => eventsInFixed(rate * a);
  if (kind === "uniform")
    return (rate) => sumOf(eventsInFixed(rate * a), eventsInUniform(rate * (b - a)));
  if (kind === "exponential") return (rate) => eventsInExponential(rate / a);
  if (kind !== "empirical") return undefined;
  const [values, weights] = halves(args);
  return (rate) =>
    mixtureOf(
      values.map((value) => eventsInFixed(rate * value)),
      weights,
    );
}

/** For a delay that is drawn once, and so cannot follow the marking. Throws if it is neither. */
export function analysedLaw(
  law: FlatLaw,
  { title, element }: ErrorSubject,
): Phase[] | Pick<GeneralDelay, "eventsIn" | "mean"> {
  const { kind, shift } = law;
  const args = law.args.filter((arg) => typeof arg === "number");
  const refusal = (cause: string): NotSolvableError =>
    new NotSolvableError(`${title} ${cause}`, element);
  if (args.length < law.args.length || typeof shift !== "number")
    throw refusal(
      `takes its ${kind === "exponential" ? "rate" : "delay"} from the marking at the start of a delay, which a Markov chain forgets.`,
    );
  if (shift === 0 && kind === "exponential") return [{ ending: args[0], goingOn: 0 }];
  if (shift === 0 && kind === "hyper-exponential") return coxianOf(...halves(args));
  if (shift === 0 && kind === "erlang") {
    const [stages, rate] = args;
    if (stages > MOST_PHASES)
      throw refusal(`has more than ${MOST_PHASES} stages. A fixed delay is close to that.`);
    return Array.from({ length: stages }, (_, at) =>
      at + 1 < stages ? { ending: 0, goingOn: rate } : { ending: rate, goingOn: 0 },
    );
  }
  const definition = lawNamed(kind);
  const unshifted = generalOf(kind, args);
  if (!unshifted)
    throw refusal(
      `has the delay law ${definition.label}${shift ? " with a shift" : ""}. An exact solution needs exponential, Erlang, hyper-exponential, deterministic, uniform or empirical delays.`,
    );
  const mean = shift + definition.mean(args);
  if (!(mean > 0)) throw refusal("has a delay of 0. Make it immediate.");
  return { mean, eventsIn: (rate) => sumOf(eventsInFixed(rate * shift), unshifted(rate)) };
}
