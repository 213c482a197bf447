import type { Expr, Law } from "../types.ts";
import { beta } from "./beta.ts";
import { deterministic, triangular, uniform } from "./bounded.ts";
import { breitWigner, breitWignerSquare } from "./breit-wigner.ts";
import type { LawDefinition } from "./definition.ts";
import { exponential, truncatedExponential } from "./exponential.ts";
import { exponentialPower } from "./exponential-power.ts";
import { erlang, gamma } from "./gamma.ts";
import { geometric } from "./geometric.ts";
import { histogram } from "./histogram.ts";
import { hyperbolic } from "./hyperbolic.ts";
import { logarithmic } from "./logarithmic.ts";
import { empirical, hyperExponential } from "./mixture.ts";
import { logNormal, normal } from "./normal.ts";
import { pareto, weibull } from "./power.ts";
import { studentT } from "./student.ts";
import { periodic, replay } from "./trace.ts";
import { vonMises } from "./von-mises.ts";

export const LAWS: ReadonlyMap<string, LawDefinition> = new Map(
  [
    exponential,
    deterministic,
    uniform,
    geometric,
    erlang,
    gamma,
    normal,
    logNormal,
    weibull,
    triangular,
    pareto,
    hyperExponential,
    empirical,
    histogram,
    periodic,
    replay,
    truncatedExponential,
    beta,
    logarithmic,
    studentT,
    vonMises,
    exponentialPower,
    hyperbolic,
    breitWigner,
    breitWignerSquare,
  ].map((law) => [law.kind, law]),
);

/** For kinds that have been checked against the registry. */
export function lawNamed(kind: string): LawDefinition {
  const law = LAWS.get(kind);
  if (!law) throw new Error(`Unknown law ${kind}`);
  return law;
}

/** Whether its next delay depends on how many it has given. */
export function isSequential(law: { readonly kind: string } | undefined): boolean {
  return law !== undefined && lawNamed(law.kind).inTurn !== undefined;
}

/** The arguments come in the order of the law's fields. */
export function lawOf(kind: string, ...args: Law["args"][string][]): Law {
  return {
    kind,
    args: Object.fromEntries(lawNamed(kind).fields.map(({ name }, at) => [name, args[at]])),
  };
}

export function exponentialLaw(rate: Expr | number): Law {
  return { kind: exponential.kind, args: { rate: String(rate) } };
}

export function deterministicLaw(value: Expr | number): Law {
  return { kind: deterministic.kind, args: { value: String(value) } };
}
