import type { CompiledNet } from "../compile/compile.ts";
import { Total } from "../kernel/kernel.ts";
import { countedServers } from "../kernel/link.ts";
import { type Named, NONE } from "../model/flat/types.ts";
import type { Quantities } from "../stats/estimates.ts";

export const COLUMNS = ["meanTokens", "throughput", "meanResidence", "utilisation"] as const;
export type Column = (typeof COLUMNS)[number];

/** One line of the results. A column holds the index of its quantity, if the line has one. */
export interface Row extends Named, Partial<Record<Column, number>> {
  /** `queue` is the queue as one place sees it; `servers` is the whole queue. */
  readonly kind: "place" | "queue" | "depository" | "transition" | "servers";
  readonly colour: string | null;
}

export function areaOf(slot: number): number {
  return slot * Total.size + Total.area;
}

export function departuresOf(slot: number): number {
  return slot * Total.size + Total.departures;
}

export function resultRows({ net, layout }: CompiledNet): { rows: Row[]; quantities: Quantities } {
  const numerator: number[] = [];
  const denominator: number[] = [];
  const scale: number[] = [];
  const quantity = (above: number, below = NONE, factor = 1): number => {
    denominator.push(below);
    scale.push(factor);
    return numerator.push(above) - 1;
  };
  const rows: Row[] = [];

  net.places.forEach(({ name, path, element, queue }, place) => {
    for (const kind of queue === NONE ? (["place"] as const) : (["queue", "depository"] as const)) {
      for (const holding of layout.holdings[place]) {
        const slot = kind === "queue" ? holding.queued : holding.tokens;
        rows.push({
          name,
          path,
          element,
          kind,
          colour: net.colours[holding.colour]?.name ?? null,
          meanTokens: quantity(areaOf(slot)),
          throughput: quantity(departuresOf(slot)),
          // Little's law: the token-time spent there, per token that left.
          meanResidence: quantity(areaOf(slot), departuresOf(slot)),
        });
      }
    }
  });
  net.transitions.forEach(({ name, path, element }, transition) => {
    const throughput = quantity(departuresOf(layout.firings[transition]));
    rows.push({ name, path, element, kind: "transition", colour: null, throughput });
  });
  net.queues.forEach(({ name, path, element, servers }, queue) => {
    const utilisation = quantity(areaOf(layout.busy[queue]), NONE, 1 / countedServers(servers));
    rows.push({ name, path, element, kind: "servers", colour: null, utilisation });
  });

  const quantities = {
    numerator: Int32Array.from(numerator),
    denominator: Int32Array.from(denominator),
    scale: Float64Array.from(scale),
  };
  return { rows, quantities };
}

/** Events are firings, and completed services in queueing places. */
export function countEvents(
  { layout }: CompiledNet,
  totals: Float64Array,
): { firings: number; completions: number } {
  let firings = 0;
  let completions = 0;
  for (const slot of layout.firings) firings += totals[departuresOf(slot)];
  for (const holdings of layout.holdings) {
    for (const { queued } of holdings)
      if (queued !== NONE) completions += totals[departuresOf(queued)];
  }
  return { firings, completions };
}
