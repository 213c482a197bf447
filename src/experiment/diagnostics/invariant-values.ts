// What the P-semiflows and the reachable markings of a small net prove: bounds, dead transitions, and that an
// expression has one value in every marking that lasts.

import { Components } from "../../analysis/graph.ts";
import { explore } from "../../analysis/space/explore.ts";
import { isVanishing } from "../../analysis/space/state-space.ts";
import { untimedRules } from "../../analysis/space/untimed.ts";
import { boundsFrom, constantOf, semiflowsOf } from "../../analysis/structure/semiflows.ts";
import { unfold } from "../../analysis/structure/unfolding.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import type { SlotFormula } from "../../compile/tables.ts";
import { evaluator, leavesOf } from "../../expression/formula.ts";
import { NONE } from "../../model/flat/types.ts";
import { ModelError } from "../../model/problem.ts";

const MOST_MARKINGS = 20_000;
const MOST_COMBINATIONS = 100_000;
/** The semiflows of a net with more slots take too long to find. */
const MOST_SLOTS = 5000;

/** A P-semiflow: the weighted sum of the counts is at most `total`, and equal to it if `isExact`. */
interface Invariant {
  readonly weights: ReadonlyMap<number, number>;
  readonly total: number;
  readonly isExact: boolean;
}

interface Limits {
  /** By slot. Infinity where nothing bounds it. */
  readonly most: Float64Array;
  readonly invariants: readonly Invariant[];
}

interface Reachable {
  /** Those that last, as counts by slot. */
  readonly markings: readonly Int32Array[];
  /** The slots that count the firings of the transitions that can fire. */
  readonly counters: ReadonlySet<number>;
  /** How many sets of markings there are that the net never leaves. */
  readonly closedClasses: number;
}

const limits = new WeakMap<CompiledNet, Limits>();
const spaces = new WeakMap<CompiledNet, Reachable | undefined>();

/** What capacities and P-semiflows allow. */
export function limitsOf(compiled: CompiledNet): Limits {
  const known = limits.get(compiled) ?? findLimits(compiled);
  limits.set(compiled, known);
  return known;
}

function findLimits(compiled: CompiledNet): Limits {
  const { layout } = compiled;
  const most = new Float64Array(layout.count).fill(Infinity);
  if (layout.count > MOST_SLOTS) return { most, invariants: [] };
  const unfolding = unfold(compiled.net);
  const flows = semiflowsOf(unfolding).ofPlaces ?? [];
  const slotsOf = layout.holdings
    .flat()
    .map(({ tokens, queued }) => (queued === NONE ? [tokens] : [tokens, queued]));
  boundsFrom(unfolding, flows).forEach((bound, cell) => {
    for (const slot of slotsOf[cell]) most[slot] = Math.min(bound, unfolding.cells[cell].capacity);
  });
  const isExact = compiled.net.transitions.every(({ kind }) => kind !== "three-phase");
  const invariants = flows.map((flow) => ({
    weights: new Map(
      flow.flatMap(([cell, weight]) => slotsOf[cell].map((slot) => [slot, weight] as const)),
    ),
    total: Number(constantOf(unfolding, flow)),
    isExact,
  }));
  return { most, invariants };
}

/** Undefined unless the markings are few, and no tokens are ever in a queue or a firing. */
export function reachableIn(compiled: CompiledNet): Reachable | undefined {
  if (!spaces.has(compiled)) spaces.set(compiled, findReachable(compiled));
  return spaces.get(compiled);
}

function findReachable(compiled: CompiledNet): Reachable | undefined {
  const { layout } = compiled;
  if (layout.count > MOST_SLOTS || layout.busy.length > 0) return undefined;
  const { net } = compiled;
  if (net.transitions.some(({ kind }) => kind === "three-phase")) return undefined;
  try {
    const rules = untimedRules(net, true);
    const space = explore(rules, false, {
      maxMarkings: Math.min(MOST_MARKINGS, 4e6 / layout.count),
    });
    if (!space.isComplete) return undefined;
    const [own, untimed] = [layout, rules.compiled.layout].map(({ holdings }) => holdings.flat());
    const found: Int32Array[] = [];
    for (let index = 0; index < space.store.count; index++) {
      if (isVanishing(space, index)) continue;
      space.store.read(index, rules.marking);
      const marking = new Int32Array(layout.count);
      for (const [at, { tokens }] of own.entries())
        marking[tokens] = rules.marking[untimed[at].tokens];
      found.push(marking);
    }
    const counters = new Set(
      Array.from(new Set(space.step), (step) => layout.firings[rules.steps[step].transition]),
    );
    const components = new Components(space);
    let closedClasses = 0;
    for (let at = 0; at < components.count; at++) if (components.isClosed(at)) closedClasses++;
    return { markings: found, counters, closedClasses };
  } catch (error) {
    // Without time the net may come to a marking in which an expression fails.
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** `fixed` gives the count of a slot that is known never to change. */
export function isAlways(
  compiled: CompiledNet,
  formula: SlotFormula,
  value: number,
  fixed: (slot: number) => number | undefined,
): boolean {
  let marking: Int32Array = new Int32Array(compiled.layout.count);
  const evaluate = evaluator(formula, (slot) => () => marking[slot]);
  const holds = (): boolean => Math.abs(evaluate() - value) <= 1e-9 * Math.abs(value);
  const slots = new Set(leavesOf(formula));
  const free = [...slots].filter((slot) => fixed(slot) === undefined);
  for (const slot of slots) marking[slot] = fixed(slot) ?? 0;
  if (free.length === 0) return holds();

  const { most, invariants } = limitsOf(compiled);
  const isAllowed = ({ weights, total, isExact }: Invariant): boolean => {
    const sum = [...slots].reduce(
      (part, slot) => part + (weights.get(slot) ?? 0) * marking[slot],
      0,
    );
    const isWhole =
      isExact && [...weights.keys()].every((slot) => slots.has(slot) || fixed(slot) === 0);
    return isWhole ? sum === total : sum <= total;
  };
  const holdsFrom = (at: number): boolean => {
    if (at === free.length) return holds() || !invariants.every(isAllowed);
    for (let count = 0; count <= most[free[at]]; count++) {
      marking[free[at]] = count;
      if (!holdsFrom(at + 1)) return false;
    }
    return true;
  };
  if (
    free.reduce((product, slot) => product * (most[slot] + 1), 1) <= MOST_COMBINATIONS &&
    holdsFrom(0)
  )
    return true;

  const isSo = (each: Int32Array): boolean => {
    marking = each;
    return holds();
  };
  return reachableIn(compiled)?.markings.every(isSo) ?? false;
}
