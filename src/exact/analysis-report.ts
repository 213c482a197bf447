import type { Behaviour, Firing, Tokens } from "../analysis/space/behaviour.ts";
import type { Invariant, Structure } from "../analysis/structure/structure.ts";
import type { Check } from "./properties.ts";

type ByName = Record<string, number>;

/** What `petriloom analyse --json` prints. */
export interface Analysis {
  readonly counts: Structure["counts"];
  /** Null over the limit. */
  readonly pSemiflows: readonly ByName[] | null;
  readonly tSemiflows: readonly ByName[] | null;
  readonly regions: readonly { places: string[]; transitions: string[] }[];
  readonly classes: Structure["classes"];
  /** Null where neither a P-semiflow nor a capacity gives one. */
  readonly bounds: Record<string, number | null>;
  readonly conservative: boolean | null;
  /** `time` is null if the cycle has no tokens. */
  readonly criticalCycle?: { time: number | null; nodes: string[] };
  readonly reachability?: Reachability;
  readonly checks?: readonly (Omit<Check, "trace"> & { trace: string[] | null })[];
}

/** A null is left open by a net that is unbounded or over the limit. */
interface Reachability {
  readonly markings: number | null;
  readonly deadlock: boolean | null;
  readonly firings?: number;
  readonly deadMarkings?: number;
  readonly bounds?: ByName;
  readonly deadTransitions?: string[];
  readonly live?: boolean;
  readonly reversible?: boolean;
  readonly nearestDeadlock?: { marking: ByName; sequence: string[] };
  readonly unbounded?: { gain: ByName; prefix: string[]; cycle: string[] };
}

export function names(parts: readonly Pick<Firing, "name">[]): string[] {
  return parts.map(({ name }) => name);
}

function byName(tokens: readonly Tokens[]): ByName {
  return Object.fromEntries(tokens.map((each) => [each.name, each.tokens]));
}

function weights(flows: readonly Invariant[] | null): ByName[] | null {
  return (
    flows?.map(({ terms }) => Object.fromEntries(terms.map((t) => [t.name, t.weight]))) ?? null
  );
}

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export function analysisOf(
  structure: Structure,
  behaviour?: Behaviour,
  checks?: readonly Check[],
): Analysis {
  const { counts, pSemiflows, tSemiflows, regions, classes, bounds, cycle } = structure;
  return {
    counts,
    pSemiflows: weights(pSemiflows),
    tSemiflows: weights(tSemiflows),
    regions: regions.map((each) => ({
      places: names(each.places),
      transitions: names(each.transitions),
    })),
    classes,
    bounds: Object.fromEntries(bounds.map(({ name, bound }) => [name, finite(bound)])),
    conservative: pSemiflows && structure.uncoveredPlaces.length === 0,
    criticalCycle: cycle && { time: finite(cycle.time), nodes: names(cycle.nodes) },
    reachability: behaviour && reachabilityOf(behaviour),
    checks: checks?.map((check) => ({ ...check, trace: check.trace && names(check.trace) })),
  };
}

function reachabilityOf(behaviour: Behaviour): Reachability {
  const { markings, firings, deadMarkings, verdicts, unbounded } = behaviour;
  const nearest = behaviour.deadlocks.at(0);
  return {
    markings: verdicts ? markings : null,
    deadlock: deadMarkings > 0 || (verdicts ? false : null),
    ...(verdicts && {
      firings,
      deadMarkings,
      bounds: byName(verdicts.bounds),
      deadTransitions: names(verdicts.dead),
      live: verdicts.live,
      reversible: verdicts.reversible,
    }),
    nearestDeadlock: nearest && {
      marking: byName(nearest.marking),
      sequence: names(nearest.sequence),
    },
    unbounded: unbounded && {
      gain: byName(unbounded.places),
      prefix: names(unbounded.prefix),
      cycle: names(unbounded.cycle),
    },
  };
}
