import type { Expr, Law } from "../types.ts";
import { deterministic, triangular, uniform } from "./bounded.ts";
import type { LawDefinition } from "./definition.ts";
import { exponential, truncatedExponential } from "./exponential.ts";
import { erlang, gamma } from "./gamma.ts";
import { empirical, hyperExponential } from "./mixture.ts";
import { logNormal, normal } from "./normal.ts";
import { pareto, weibull } from "./power.ts";

export const LAWS: ReadonlyMap<string, LawDefinition> = new Map(
  [
    exponential,
    deterministic,
    uniform,
    erlang,
    gamma,
    normal,
    logNormal,
    weibull,
    triangular,
    pareto,
    hyperExponential,
    empirical,
    truncatedExponential,
  ].map((law) => [law.kind, law]),
);

/** For kinds that have been checked against the registry. */
export function lawNamed(kind: string): LawDefinition {
  const law = LAWS.get(kind);
  if (!law) throw new Error(`Unknown law ${kind}`);
  return law;
}

export function exponentialLaw(rate: Expr | number): Law {
  return { kind: exponential.kind, args: { rate: String(rate) } };
}

export function deterministicLaw(value: Expr | number): Law {
  return { kind: deterministic.kind, args: { value: String(value) } };
}
