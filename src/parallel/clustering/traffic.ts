// Turns a pilot run's firing counts into the weighted graph of regions that is partitioned.

import type { CompiledNet } from "../../compile/compile.ts";
import { modeLookahead } from "../../compile/lookahead.ts";
import { Total } from "../../kernel/kernel.ts";
import { type Graph, graphOf } from "./graph.ts";

/** What a pilot run has measured. */
export interface Activity {
  /** The kernel's sums over it, and its length. */
  readonly totals: Float64Array;
  readonly time: number;
}

/** With this many events in its lookahead, cutting an arc costs twice its messages; with fewer, more. */
const EVENTS_PER_GOOD_WINDOW = 200;

/** Calls back for each output arc that leads from one region to another. */
export function forEachCrossing(
  { net, regions }: CompiledNet,
  visit: (from: number, to: number, lookahead: number, transition: number) => void,
): void {
  net.transitions.forEach((transition, index) => {
    const from = regions.ofNode[net.places.length + index];
    for (const mode of transition.modes) {
      const lookahead = modeLookahead(transition, mode);
      for (const { place } of mode.output) {
        if (regions.ofNode[place] !== from) visit(from, regions.ofNode[place], lookahead, index);
      }
    }
  });
}

export function departuresIn({ totals }: Activity, slot: number): number {
  return totals[slot * Total.size + Total.departures];
}

/** The regions, loaded by their changes of marking, and bound by their traffic, the more the less lookahead it has. */
export function trafficOf(compiled: CompiledNet, activity: Activity): Graph {
  const { net, tables, regions, layout } = compiled;
  const load = new Float64Array(regions.count);
  tables.slotRegion.forEach((region, slot) => {
    load[region] += 1 + departuresIn(activity, slot);
  });
  const rate =
    layout.firings.reduce((sum, slot) => sum + departuresIn(activity, slot), 0) / activity.time ||
    0;
  return graphOf(load, (visit) =>
    forEachCrossing(compiled, (from, to, lookahead, transition) => {
      const messages =
        (1 + departuresIn(activity, layout.firings[transition])) /
        net.transitions[transition].modes.length;
      visit(from, to, messages * (1 + EVENTS_PER_GOOD_WINDOW / (1 + rate * lookahead)));
    }),
  );
}
