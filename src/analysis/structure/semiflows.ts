import { addTo, minimalSemiflows, type Sparse } from "./farkas.ts";
import type { Unfolding } from "./unfolding.ts";

/** Pairs of a cell or a binding and its weight, in the order of the net. */
export type Semiflow = readonly (readonly [index: number, weight: number])[];

/** Both are null over the limit. */
export interface Semiflows {
  readonly ofPlaces: readonly Semiflow[] | null;
  readonly ofTransitions: readonly Semiflow[] | null;
}

/**
 * A multiplicity that depends on the marking is an unknown. It gets a column of its own, so that a
 * P-semiflow holds whatever its value, and a mode whose effect varies is in no T-semiflow.
 */
export function semiflowsOf({ cells, bindings }: Unfolding): Semiflows {
  const byCell = cells.map(() => new Map<number, bigint>());
  let columns = bindings.length;
  const byBinding = bindings.map(({ input, output }, index) => {
    const effects = new Map<string, Map<number, bigint>>();
    for (const [arcs, sign] of [
      [input, -1n],
      [output, 1n],
    ] as const) {
      for (const [cell, count] of arcs) {
        const unknown = typeof count === "number" ? "" : JSON.stringify(count);
        const effect = effects.get(unknown) ?? new Map();
        effects.set(unknown, effect);
        addTo(effect, cell, sign * BigInt(typeof count === "number" ? count : 1));
      }
    }
    const row = new Map(effects.get(""));
    for (const [unknown, effect] of effects) {
      const column = unknown ? columns++ : index;
      for (const [cell, value] of effect) byCell[cell].set(column, value);
      if (unknown && effect.size > 0) row.set(cells.length + index, 1n);
    }
    return row;
  });
  return { ofPlaces: solved(byCell), ofTransitions: solved(byBinding) };
}

function solved(matrix: readonly Sparse[]): Semiflow[] | null {
  const flows = minimalSemiflows(matrix)?.map((flow) =>
    [...flow].map(([index, weight]) => [index, Number(weight)] as const).sort(([a], [b]) => a - b),
  );
  if (!flows?.every((flow) => flow.every(([, weight]) => Number.isSafeInteger(weight))))
    return null;
  return flows.sort((a, b) => {
    const at = a.findIndex(([index], position) => index !== b[position][0]);
    return at < 0 ? 0 : a[at][0] - b[at][0];
  });
}

/** The weighted sum of tokens that a P-semiflow keeps. */
export function constantOf({ cells }: Unfolding, flow: Semiflow): bigint {
  return flow.reduce(
    (total, [cell, weight]) => total + BigInt(weight) * BigInt(cells[cell].initial),
    0n,
  );
}

/** By cell: the least bound that a P-semiflow gives, or Infinity if none covers it. */
export function boundsFrom(unfolding: Unfolding, flows: readonly Semiflow[]): number[] {
  const bounds = unfolding.cells.map(() => Infinity);
  for (const flow of flows) {
    const constant = constantOf(unfolding, flow);
    for (const [cell, weight] of flow)
      bounds[cell] = Math.min(bounds[cell], Number(constant / BigInt(weight)));
  }
  return bounds;
}
