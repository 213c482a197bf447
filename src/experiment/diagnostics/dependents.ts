// A doubt about a population holds for the probes that pass through its place and the measures that count it.

import { leavesOf } from "../../expression/formula.ts";
import { areaOf } from "../collectors/totals.ts";
import type { ResultLayout } from "../results/layout.ts";
import { type Doubt, populationQuantities } from "./doubt.ts";
import { slotOfTotal } from "./slot-activity.ts";

function probeQuantities(
  { rows, collectorPlan }: ResultLayout,
  slots: ReadonlySet<number>,
): number[] {
  const indexes = collectorPlan.probes.flatMap(({ stops }) => {
    const isTimed = ({ entry, exit, stampOn, readOn }: (typeof stops)[number]): boolean =>
      stampOn !== "exit" && readOn !== "entry" && (slots.has(entry) || slots.has(exit));
    return stops.some(isTimed) ? stops.flatMap(({ times }) => times?.row ?? []) : [];
  });
  return populationQuantities(rows, indexes);
}

function measureQuantities(
  { rows, quantities, collectorPlan }: ResultLayout,
  slots: ReadonlySet<number>,
): number[] {
  const totals = new Set([
    ...Array.from(slots, areaOf),
    ...collectorPlan.integrals.flatMap(({ at, value }) =>
      leavesOf(value).some((slot) => slots.has(slot)) ? at : [],
    ),
  ]);
  return rows.flatMap(({ value = -1 }) =>
    leavesOf(quantities.formulas.get(value) ?? 0).some((leaf) =>
      totals.has(quantities.numerator[leaf]),
    )
      ? value
      : [],
  );
}

export function withDependents(layout: ResultLayout, doubt: Doubt): Doubt {
  const withheld = new Set(doubt.withheld);
  const slots = new Set(
    layout.rows.flatMap(({ meanTokens = -1 }) =>
      withheld.has(meanTokens) ? slotOfTotal(layout.quantities.numerator[meanTokens]) : [],
    ),
  );
  if (slots.size === 0) return doubt;
  return {
    ...doubt,
    withheld: [...withheld, ...probeQuantities(layout, slots), ...measureQuantities(layout, slots)],
  };
}
