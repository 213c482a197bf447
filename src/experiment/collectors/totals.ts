// Where the kernel's own sums lie among a reading's totals.

import type { CompiledNet } from "../../compile/compile.ts";
import { Total } from "../../kernel/kernel.ts";

export function areaOf(slot: number): number {
  return slot * Total.size + Total.area;
}

export function departuresOf(slot: number): number {
  return slot * Total.size + Total.departures;
}

export interface EventCounts {
  readonly firings: number;
  readonly completions: number;
}

/** The slots whose departures are events. */
export interface CountedSlots {
  readonly layout: Pick<CompiledNet["layout"], "firings" | "queued">;
}

/** Events are firings, and completed services in queueing places. */
export function countEvents({ layout }: CountedSlots, totals: Float64Array): EventCounts {
  let firings = 0;
  let completions = 0;
  for (const slot of layout.firings) firings += totals[departuresOf(slot)];
  for (const slot of layout.queued) completions += totals[departuresOf(slot)];
  return { firings, completions };
}

export function sumEvents(counts: Iterable<EventCounts>): EventCounts {
  const sum = { firings: 0, completions: 0 };
  for (const { firings, completions } of counts) {
    sum.firings += firings;
    sum.completions += completions;
  }
  return sum;
}
